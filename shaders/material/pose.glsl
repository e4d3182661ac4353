// Morph targets and linear blend skinning.
//
// A pose in the table is a header, three rows for each joint, and each morph target that has a
// weight. The header is: how far on those targets are, how many, the texels for each of their
// vertices, and the joints. The first pose is all zero, and changes nothing.
//
// A mesh is MORPHED if it has a table of its own, u_morphs. That holds its targets, and then the
// weights of any vertex that has more than four. Such a vertex keeps three in its attributes. Its
// fourth joint is -1 less the place of the rest, and its fourth weight counts their texels, each of
// which is a joint, its weight, another joint and its weight.
#include "common/variant.glsl"
#include "layouts/objects.h"

uniform usampler2D u_poses;

struct MeshVertex {
    vec3 position, normal;
    vec4 tangent;
};

vec4 pose_texel(usampler2D table, int index)
{
    ivec2 texel = ivec2(index & (POSE_TEXELS_IN_ROW - 1), uint(index) / uint(POSE_TEXELS_IN_ROW));
    return uintBitsToFloat(texelFetch(table, texel, 0));
}

#ifdef MORPHED
uniform usampler2D u_morphs;

void morph(inout MeshVertex vertex, int index, usampler2D poses, int pose)
{
    const int MOST_TARGETS = 1 << 16; // should the table be some other texture
    ivec3 header = ivec3(pose_texel(poses, pose));
    for (int i = 0; i < min(header.y, MOST_TARGETS); i++) {
        vec2 target = pose_texel(poses, pose + header.x + i).xy; // its first vertex, and weight
        int first = (int(target.x) + index) * header.z;
        vertex.position += pose_texel(u_morphs, first).xyz * target.y;
        if (header.z > 1)
            vertex.normal += pose_texel(u_morphs, first + 1).xyz * target.y;
        if (header.z > 2)
            vertex.tangent.xyz += pose_texel(u_morphs, first + 2).xyz * target.y;
    }
}
#endif

#ifdef SKINNED
layout(location = ATTRIBUTE_JOINTS) in vec4 a_joints;
layout(location = ATTRIBUTE_WEIGHTS) in vec4 a_weights; // from the largest

mat3x4 joint_rows(usampler2D poses, int pose, float joint)
{
    int first = pose + 1 + 3 * int(joint);
    return mat3x4(pose_texel(poses, first), pose_texel(poses, first + 1),
                  pose_texel(poses, first + 2));
}

void skin(inout MeshVertex vertex, usampler2D poses, int pose)
{
#ifdef MORPHED
    pose = pose_texel(poses, pose).w > 0.0 ? pose : 0;
#endif
    if (pose == 0)
        return;
    mat3x4 rows = mat3x4(0.0);
    vec4 joints = a_joints, weights = a_weights;
    do { // most vertices have one or two
        rows += joint_rows(poses, pose, joints.x) * weights.x;
        joints = joints.yzwx, weights = vec4(weights.yzw, 0.0);
    } while (weights.x > 0.0 && joints.x >= 0.0);
#ifdef MORPHED
    int listed = a_joints.w < 0.0 ? int(a_weights.w) : 0;
    for (int i = 0; i < listed; i++) {
        vec4 pair = pose_texel(u_morphs, int(-a_joints.w) - 1 + i);
        rows += joint_rows(poses, pose, pair.x) * pair.y + joint_rows(poses, pose, pair.z) * pair.w;
    }
#endif
    vec3 x = rows[0].xyz, y = rows[1].xyz, z = rows[2].xyz;
    // Where a joint flattens the mesh, the determinant is only rounding, and no mirror.
    float rounding = 1e-6 * dot(abs(x), abs(y.yzx * z.zxy) + abs(y.zxy * z.yzx));
    float handedness = dot(x, cross(y, z)) < -rounding ? -1.0 : 1.0;
    vertex.position = vec4(vertex.position, 1.0) * rows;
    vertex.normal = vertex.normal * mat3(cross(y, z), cross(z, x), cross(x, y)) * handedness;
    vertex.tangent = vec4(vertex.tangent.xyz * mat3(x, y, z), vertex.tangent.w * handedness);
}
#endif
