#include "robot.h"

#include <raymath.h>
#include <stddef.h>

enum { BONES = 6, KEYFRAMES = 24 };

/* A box for each bone, which swings about the middle of its top. */
static const struct {
    Vector3 top, size;
    float swing; /* radians */
} LIMBS[BONES] = {
    {{0, 1.48f, 0}, {0.42f, 0.62f, 0.24f}, 0},
    {{0, 1.8f, 0}, {0.26f, 0.28f, 0.26f}, 0.05f},
    {{-0.12f, 0.86f, 0}, {0.16f, 0.86f, 0.18f}, 0.5f},
    {{0.12f, 0.86f, 0}, {0.16f, 0.86f, 0.18f}, -0.5f},
    {{-0.29f, 1.45f, 0}, {0.12f, 0.7f, 0.14f}, -0.6f},
    {{0.29f, 1.45f, 0}, {0.12f, 0.7f, 0.14f}, 0.6f},
};

static Mesh GenLimbs(void)
{
    Mesh cube = GenMeshCube(1, 1, 1);
    int corners = 3 * cube.triangleCount;
    Mesh mesh = {.vertexCount = BONES * corners,
                 .triangleCount = BONES * cube.triangleCount,
                 .boneCount = BONES};
    Vector3 *positions = MemAlloc(mesh.vertexCount * sizeof *positions);
    mesh.vertices = &positions->x;
    mesh.boneIndices = MemAlloc(4 * mesh.vertexCount);
    mesh.boneWeights = MemAlloc(mesh.vertexCount * sizeof(float[4]));
    for (ptrdiff_t i = 0; i < mesh.vertexCount; i++) {
        const float *corner = &cube.vertices[3 * (ptrdiff_t)cube.indices[i % corners]];
        ptrdiff_t bone = i / corners;
        Vector3 below_top = {corner[0], corner[1] - 0.5f, corner[2]};
        positions[i] = Vector3Add(LIMBS[bone].top, Vector3Multiply(below_top, LIMBS[bone].size));
        mesh.boneIndices[4 * i] = (unsigned char)bone;
        mesh.boneWeights[4 * i] = 1;
    }
    UnloadMesh(cube);
    return mesh;
}

Model GenRobot(void)
{
    Model robot = LoadModelFromMesh(GenLimbs());
    robot.materials[0].maps[MATERIAL_MAP_ROUGHNESS].value = 0.4f;
    robot.skeleton = (ModelSkeleton){BONES, MemAlloc(BONES * sizeof(BoneInfo)),
                                     MemAlloc(BONES * sizeof(Transform))};
    robot.currentPose = MemAlloc(BONES * sizeof(Transform));
    robot.boneMatrices = MemAlloc(BONES * sizeof(Matrix));
    for (int i = 0; i < BONES; i++) {
        robot.skeleton.bones[i].parent = i ? 0 : -1;
        robot.skeleton.bindPose[i] = (Transform){LIMBS[i].top, QuaternionIdentity(), Vector3One()};
        robot.boneMatrices[i] = MatrixIdentity();
    }
    return robot;
}

ModelAnimation GenRobotWalk(Model robot)
{
    ModelAnimation walk = {"walk", BONES, KEYFRAMES, MemAlloc(KEYFRAMES * sizeof(ModelAnimPose))};
    for (int key = 0; key < KEYFRAMES; key++) {
        Transform *pose = walk.keyframePoses[key] = MemAlloc(BONES * sizeof(Transform));
        for (int i = 0; i < BONES; i++) {
            pose[i] = robot.skeleton.bindPose[i];
            pose[i].rotation =
                QuaternionFromEuler(LIMBS[i].swing * sinf(2 * PI * (float)key / KEYFRAMES), 0, 0);
        }
    }
    return walk;
}
