/* Stands in for the part of raylib that gobo_raylib.h uses, with the habits that matter to it:
 * matrices lie row by row, rlgl keeps its own on the CPU, and textures start with no mip levels. */
#ifndef GOBO_TESTS_RAYLIB_MOCK_H
#define GOBO_TESTS_RAYLIB_MOCK_H

#include "host.h"

#include <stdlib.h>

/* clang-format off */
typedef struct { float x, y, z; } Vector3;
typedef struct { float rows[16]; } Matrix;
typedef struct { float v[16]; } float16;
typedef struct { unsigned char r, g, b, a; } Color;
typedef struct { unsigned id; int width, height, mipmaps; } Texture2D;
typedef struct { void *data; int width, height; } Image;
typedef struct { unsigned id; } Shader;
typedef struct { Texture2D texture; Color color; float value; } MaterialMap;
typedef struct { MaterialMap *maps; } Material;
typedef struct { Vector3 position, target, up; float fovy; int projection; } Camera3D;
/* clang-format on */

typedef struct {
    int vertexCount, triangleCount;
    float *vertices, *normals, *tangents, *texcoords, *texcoords2, *boneWeights;
    unsigned char *colors, *boneIndices;
    unsigned short *indices;
} Mesh;

typedef struct {
    Matrix transform, *boneMatrices;
    int meshCount, materialCount, *meshMaterial;
    Mesh *meshes;
    Material *materials;
    struct {
        unsigned boneCount;
    } skeleton;
} Model;

enum { LOG_INFO, LOG_WARNING, CAMERA_ORTHOGRAPHIC };
enum {
    MATERIAL_MAP_ALBEDO,
    MATERIAL_MAP_METALNESS,
    MATERIAL_MAP_NORMAL,
    MATERIAL_MAP_ROUGHNESS,
    MATERIAL_MAP_OCCLUSION,
    MATERIAL_MAP_EMISSION,
    MATERIAL_MAPS
};

static struct {
    Matrix projection, modelview;
    int flushes, messages;
} rlgl;

#define DEG2RAD radians(1)
#define TraceLog(level, ...)                                                                       \
    ((void)(level), rlgl.messages++, snprintf(rig.note, sizeof rig.note, __VA_ARGS__))
#define MemAlloc(size) calloc(size, 1)
#define MemFree free
#define GetImageColor(image, x, y) (((const Color *)(image).data)[(y) * (image).width + (x)])
#define UnloadImage(image) free((image).data)
#define GetRenderWidth() WIDTH
#define GetRenderHeight() HEIGHT
#define rlGetProcAddress spy_get_proc_address
#define rlGetTextureIdDefault() 9999U
#define rlGetCullDistanceNear() 0.1
#define rlGetCullDistanceFar() 1000.0
#define rlDrawRenderBatchActive() (rlgl.flushes++)
#define rlGetMatrixProjection() rlgl.projection
#define rlGetMatrixModelview() rlgl.modelview
#define rlSetMatrixProjection(matrix) (rlgl.projection = (matrix))
#define rlSetMatrixModelview(matrix) (rlgl.modelview = (matrix))
#define LoadShaderFromMemory(vertex, fragment) ((Shader){link_program_text(vertex, fragment)})
#define BeginShaderMode(shader) glUseProgram((shader).id)
#define EndShaderMode() rlDrawRenderBatchActive()

/* The fixture gives each the #version line that suits its context. */
static inline GLuint link_program_text(const char *vertex, const char *fragment)
{
    return link_host_program("", strchr(vertex, '\n'), "", strchr(fragment, '\n'));
}

static inline void GenTextureMipmaps(Texture2D *texture)
{
    glBindTexture(GL_TEXTURE_2D, texture->id);
    glGenerateMipmap(GL_TEXTURE_2D);
    texture->mipmaps = 2;
}

static inline Image LoadImageFromTexture(Texture2D texture)
{
    Image image = {calloc((size_t)texture.width * texture.height, sizeof(Color)), texture.width,
                   texture.height};
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture.id, 0);
    glReadPixels(0, 0, image.width, image.height, GL_RGBA, GL_UNSIGNED_BYTE, image.data);
    glDeleteFramebuffers(1, &framebuffer);
    return image;
}

static inline Matrix MatrixTranslate(float x, float y, float z)
{
    return (Matrix){{1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z, 0, 0, 0, 1}};
}

static inline Matrix MatrixMultiply(Matrix first, Matrix then)
{
    Matrix product = {0};
    for (int i = 0; i < 64; i++)
        product.rows[i / 4] += then.rows[i / 16 * 4 + i % 4] * first.rows[i % 4 * 4 + i / 4 % 4];
    return product;
}

static inline float16 MatrixToFloatV(Matrix matrix)
{
    float16 columns;
    for (int i = 0; i < 16; i++)
        columns.v[i] = matrix.rows[i % 4 * 4 + i / 4];
    return columns;
}

#endif
