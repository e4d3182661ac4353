/* gobo for a raylib 6 game: its camera, meshes, materials, models, poses and shaders as gobo's.
 * Copy this one file. With a window open:
 *
 *     static Lighting lighting;
 *     InitLighting(&lighting);
 *     LitModel lit = LoadLitModel(&lighting, model);
 *     gobo_light lamp = gobo_default_light(GOBO_LIGHT_POINT);
 *     while (!WindowShouldClose()) {
 *         BeginDrawing();
 *         DrawLitModel(&lighting, lit, MatrixIdentity(), WHITE);
 *         gobo_frame frame = GetLitFrame(&lighting, camera);
 *         frame.lights = &lamp, frame.light_count = 1;
 *         RenderLitFrame(&lighting, &frame);
 *         EndLighting(&lighting);
 *         EndDrawing();
 *     }
 */
#ifndef GOBO_RAYLIB_H
#define GOBO_RAYLIB_H

#include <gobo/gobo.h>
#include <math.h>
#include <raylib.h>
#include <raymath.h>
#include <rlgl.h>
#include <stdio.h>
#include <string.h>

#ifndef MAX_LIT_DRAWS
#define MAX_LIT_DRAWS 8192 /* meshes in a frame */
#endif
#ifndef MAX_LIT_JOINTS
#define MAX_LIT_JOINTS 16384 /* of all its poses */
#endif

/* Too large for a stack. */
typedef struct Lighting {
    gobo_renderer *renderer;
    gobo_draw draws[MAX_LIT_DRAWS];
    float16 joints[MAX_LIT_JOINTS];
    size_t draw_count, joint_count;
} Lighting;

/* A Color that a game writes is sRGB, but raylib copies a glTF file's linear ones as they are. */
typedef enum LitColors { LIT_COLORS_SRGB, LIT_COLORS_LINEAR } LitColors;

enum { LIT_MAPS = 5 }; /* of a material */

/* The model stays yours, and must outlive this: its textures and its pose are read from it. */
typedef struct LitModel {
    Model model;
    gobo_mesh *meshes;
    gobo_material *materials;
    gobo_texture *textures; /* LIT_MAPS for each material */
} LitModel;

static inline void LogLighting(gobo_log_level level, gobo_result code, const char *message,
                               void *user)
{
    (void)code, (void)user;
    TraceLog(level == GOBO_LOG_INFO ? LOG_INFO : LOG_WARNING, "GOBO: %s", message);
}

static inline bool InitLighting(Lighting *lighting)
{
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = rlGetProcAddress;
    desc.hooks.log = LogLighting;
    lighting->draw_count = lighting->joint_count = 0;
    return gobo_create_renderer(&desc, &lighting->renderer) == GOBO_OK;
}

/* Call it before CloseWindow(). It frees all meshes and materials on the GPU. */
static inline void CloseLighting(Lighting *lighting)
{
    gobo_destroy_renderer(lighting->renderer);
}

static inline void StoreVector(float to[3], Vector3 from)
{
    to[0] = from.x, to[1] = from.y, to[2] = from.z;
}

/* raylib's colours are sRGB, and gobo's linear. */
static inline void StoreColor(float to[3], Color color)
{
    const unsigned char parts[] = {color.r, color.g, color.b};
    for (int i = 0; i < 3; i++) {
        float value = (float)parts[i] / 255;
        to[i] = value <= 0.04045f ? value / 12.92f : powf((value + 0.055f) / 1.055f, 2.4f);
    }
}

static inline void StoreMaterialColor(float to[3], Color color, LitColors colors)
{
    if (colors == LIT_COLORS_SRGB)
        StoreColor(to, color);
    else
        StoreVector(to,
                    (Vector3){(float)color.r / 255, (float)color.g / 255, (float)color.b / 255});
}

/* A Matrix lies in memory row by row, and gobo's matrices column by column. */
static inline Matrix MatrixFromGobo(const float m[16])
{
    float rows[16];
    for (int i = 0; i < 16; i++)
        rows[i] = m[i % 4 * 4 + i / 4];
    Matrix matrix;
    memcpy(&matrix, rows, sizeof matrix);
    return matrix;
}

static inline gobo_mesh LoadLitMesh(Lighting *lighting, Mesh mesh)
{
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = (size_t)mesh.vertexCount;
    desc.positions.data = mesh.vertices, desc.normals.data = mesh.normals,
    desc.tangents.data = mesh.tangents;
    desc.uvs[0].data = mesh.texcoords, desc.uvs[1].data = mesh.texcoords2;
    desc.typed.colors = (gobo_typed_stream){mesh.colors, 0, GOBO_UNORM8}; /* linear, as in glTF */
    desc.joints = (gobo_typed_stream){mesh.boneIndices, 0, GOBO_UINT8};
    desc.weights.data = mesh.boneWeights;
    desc.indices = mesh.indices,
    desc.index_count = mesh.indices ? 3 * (size_t)mesh.triangleCount : 0,
    desc.index_size = sizeof *mesh.indices;
    gobo_mesh made;
    gobo_create_mesh(lighting->renderer, &desc, &made);
    return made;
}

/* raylib makes no mip levels by itself, and without them a texture sparkles. */
static inline gobo_gl_texture DescribeTexture(Texture2D *texture, bool srgb)
{
    if (texture->mipmaps <= 1)
        GenTextureMipmaps(texture);
    gobo_gl_texture source = gobo_default_gl_texture(texture->id, texture->width, texture->height);
    source.mipmapped = texture->mipmaps > 1;
    source.srgb = srgb;
    return source;
}

static inline bool HasTexture(MaterialMap map)
{
    return map.texture.id != 0 && map.texture.id != rlGetTextureIdDefault();
}

/* Empty where it has none, or where raylib cannot read it back, as when it is compressed. */
static inline Image LoadMapImage(MaterialMap map)
{
    Image none = {0};
    return HasTexture(map) ? LoadImageFromTexture(map.texture) : none;
}

/* The red of its texel at (x, y) in an image of another size. An empty one is white. */
static inline unsigned char GetMapValue(Image image, int x, int y, int width, int height)
{
    return image.data ? GetImageColor(image, x * image.width / width, y * image.height / height).r
                      : 255;
}

/* raylib splits glTF's map into two grey textures, and gobo reads the two from one. */
static inline gobo_texture LoadMetallicRoughness(Lighting *lighting, const MaterialMap *maps)
{
    Image metal = LoadMapImage(maps[MATERIAL_MAP_METALNESS]),
          rough = LoadMapImage(maps[MATERIAL_MAP_ROUGHNESS]);
    int width = metal.width > rough.width ? metal.width : rough.width,
        height = metal.height > rough.height ? metal.height : rough.height;
    Color *pixels = width ? MemAlloc((size_t)width * height * sizeof *pixels) : NULL;
    gobo_texture made = {0};
    if (pixels) {
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                pixels[y * width + x] = (Color){255, GetMapValue(rough, x, y, width, height),
                                                GetMapValue(metal, x, y, width, height), 255};
        gobo_image image = {width, height, GOBO_PIXELS_RGBA8, pixels};
        gobo_texture_options options = gobo_default_texture_options();
        options.srgb = false;
        gobo_create_texture(lighting->renderer, &image, &options, &made);
    }
    MemFree(pixels);
    UnloadImage(metal);
    UnloadImage(rough);
    return made;
}

/* raylib keeps no alpha mode, and blends everything by its alpha. Where that is all but on or off,
 * as in foliage, a mask looks the same, and also casts a shadow and needs no sorting. */
static inline gobo_alpha_mode GetAlphaMode(MaterialMap albedo)
{
    enum { MARGIN = 16 }; /* of alpha, within which a texel counts as clear or as solid */
    if (albedo.color.a < 255)
        return GOBO_ALPHA_BLEND;
    Image image = LoadMapImage(albedo);
    size_t clear = 0, partial = 0;
    for (int y = 0; y < image.height; y++)
        for (int x = 0; x < image.width; x++) {
            int alpha = GetImageColor(image, x, y).a;
            clear += alpha < MARGIN;
            partial += alpha >= MARGIN && alpha <= 255 - MARGIN;
        }
    UnloadImage(image);
    return partial > clear ? GOBO_ALPHA_BLEND : clear ? GOBO_ALPHA_MASK : GOBO_ALPHA_OPAQUE;
}

/* Fills `textures` with those that it makes, for the caller to destroy. A roughness of 0 with no
 * map, which is what raylib starts with, is taken for matte. */
static inline gobo_material LoadLitMaterialEx(Lighting *lighting, Material material,
                                              LitColors colors, gobo_texture textures[LIT_MAPS])
{
    MaterialMap *maps = material.maps, roughness = maps[MATERIAL_MAP_ROUGHNESS];
    gobo_material_desc desc = gobo_default_material_desc();
    StoreMaterialColor(desc.color, maps[MATERIAL_MAP_ALBEDO].color, colors);
    StoreMaterialColor(desc.emissive, maps[MATERIAL_MAP_EMISSION].color, colors);
    for (int i = 0; i < 3 && maps[MATERIAL_MAP_EMISSION].value > 0; i++)
        desc.emissive[i] *= maps[MATERIAL_MAP_EMISSION].value;
    desc.opacity = (float)maps[MATERIAL_MAP_ALBEDO].color.a / 255;
    desc.alpha_mode = GetAlphaMode(maps[MATERIAL_MAP_ALBEDO]);
    desc.metallic = maps[MATERIAL_MAP_METALNESS].value;
    desc.gloss = roughness.value > 0 || HasTexture(roughness) ? 1 - roughness.value : 0.2f;
    const int kinds[] = {MATERIAL_MAP_ALBEDO, MATERIAL_MAP_EMISSION, MATERIAL_MAP_NORMAL,
                         MATERIAL_MAP_OCCLUSION};
    gobo_map *places[] = {&desc.texture, &desc.emissive_map, &desc.normal_map, &desc.occlusion_map};
    for (int i = 0; i < 4; i++) {
        if (HasTexture(maps[kinds[i]])) {
            gobo_gl_texture source = DescribeTexture(&maps[kinds[i]].texture, i < 2);
            gobo_wrap_texture(lighting->renderer, &source, &places[i]->texture);
        }
        textures[i] = places[i]->texture;
    }
    textures[4] = desc.metallic_roughness_map.texture = LoadMetallicRoughness(lighting, maps);
    gobo_material made;
    gobo_create_material(lighting->renderer, &desc, &made);
    return made;
}

/* Converts a material that the game made. Its textures last until CloseLighting(). */
static inline gobo_material LoadLitMaterial(Lighting *lighting, Material material)
{
    gobo_texture textures[LIT_MAPS];
    return LoadLitMaterialEx(lighting, material, LIT_COLORS_SRGB, textures);
}

static inline gobo_cookie LoadLitCookie(Lighting *lighting, Texture2D *texture)
{
    gobo_gl_texture source = DescribeTexture(texture, true);
    gobo_cookie made;
    gobo_wrap_cookie(lighting->renderer, &source, GOBO_CHANNEL_RGB, &made);
    return made;
}

static inline LitModel LoadLitModelEx(Lighting *lighting, Model model, LitColors colors)
{
    LitModel lit = {model, MemAlloc(model.meshCount * sizeof(gobo_mesh)),
                    MemAlloc(model.materialCount * sizeof(gobo_material)),
                    MemAlloc(model.materialCount * sizeof(gobo_texture[LIT_MAPS]))};
    if (!lit.meshes || !lit.materials || !lit.textures)
        lit.model.meshCount = lit.model.materialCount = 0;
    for (int i = 0; i < lit.model.meshCount; i++)
        lit.meshes[i] = LoadLitMesh(lighting, model.meshes[i]);
    for (int i = 0; i < lit.model.materialCount; i++)
        lit.materials[i] = LoadLitMaterialEx(lighting, model.materials[i], colors,
                                             lit.textures + (size_t)i * LIT_MAPS);
    return lit;
}

/* LoadModel() puts a glTF file's materials after a default one. A generated model has that alone,
 * and an OBJ file's first material has a white normal map. LoadLitModelEx() takes your word. */
static inline LitModel LoadLitModel(Lighting *lighting, Model model)
{
    const MaterialMap *first = model.materialCount > 1 ? model.materials[0].maps : NULL;
    bool from_gltf = first && !HasTexture(first[MATERIAL_MAP_ALBEDO]) &&
                     memcmp(&first[MATERIAL_MAP_ALBEDO].color, &(Color){255, 255, 255, 255},
                            sizeof(Color)) == 0 &&
                     first[MATERIAL_MAP_NORMAL].color.a == 0;
    return LoadLitModelEx(lighting, model, from_gltf ? LIT_COLORS_LINEAR : LIT_COLORS_SRGB);
}

static inline void UnloadLitModel(Lighting *lighting, LitModel lit)
{
    for (int i = 0; i < lit.model.meshCount; i++)
        gobo_destroy_mesh(lighting->renderer, lit.meshes[i]);
    for (int i = 0; i < lit.model.materialCount; i++)
        gobo_destroy_material(lighting->renderer, lit.materials[i]);
    for (int i = 0; i < lit.model.materialCount * LIT_MAPS; i++)
        if (lit.textures[i].id)
            gobo_destroy_texture(lighting->renderer, lit.textures[i]);
    MemFree(lit.textures);
    MemFree(lit.meshes);
    MemFree(lit.materials);
}

/* Draws a model in the pose that UpdateModelAnimation() last gave it, so one model serves a crowd.
 * Gives the first of its draws, of which there is one for each mesh; or NULL when the frame is
 * full. */
static inline gobo_draw *DrawLitModel(Lighting *lighting, LitModel lit, Matrix transform,
                                      Color tint)
{
    Model model = lit.model;
    size_t bones = model.boneMatrices ? (size_t)model.skeleton.boneCount : 0;
    if (lighting->draw_count + model.meshCount > MAX_LIT_DRAWS ||
        lighting->joint_count + bones > MAX_LIT_JOINTS) {
        TraceLog(LOG_WARNING, "GOBO: a model is left out: raise MAX_LIT_DRAWS or MAX_LIT_JOINTS");
        return NULL;
    }
    float16 *joints = lighting->joints + lighting->joint_count;
    for (size_t i = 0; i < bones; i++)
        lighting->joints[lighting->joint_count++] = MatrixToFloatV(model.boneMatrices[i]);
    float16 placed = MatrixToFloatV(MatrixMultiply(model.transform, transform));
    gobo_draw *first = lighting->draws + lighting->draw_count;
    for (int i = 0; i < model.meshCount; i++) {
        gobo_draw *draw = &lighting->draws[lighting->draw_count++];
        *draw = gobo_default_draw(lit.meshes[i], lit.materials[model.meshMaterial[i]]);
        memcpy(draw->transform, placed.v, sizeof draw->transform);
        StoreColor(draw->tint, tint);
        draw->tint[3] = (float)tint.a / 255;
        draw->joints = bones ? joints->v : NULL, draw->joint_count = bones;
    }
    return first;
}

/* A frame for the window, with the draws so far. Its depth suits BeginMode3D() with the same
 * camera. */
static inline gobo_frame GetLitFrame(const Lighting *lighting, Camera3D camera)
{
    gobo_frame frame = gobo_default_frame(GetRenderWidth(), GetRenderHeight());
    gobo_camera lens = gobo_default_camera();
    StoreVector(lens.position, camera.position);
    StoreVector(lens.target, camera.target);
    StoreVector(lens.up, camera.up);
    lens.fov = camera.fovy * DEG2RAD;
    lens.ortho_height = camera.projection == CAMERA_ORTHOGRAPHIC ? camera.fovy : 0;
    lens.near_plane = (float)rlGetCullDistanceNear(),
    lens.far_plane = (float)rlGetCullDistanceFar();
    gobo_set_camera(&frame, &lens);
    frame.draws = lighting->draws, frame.draw_count = lighting->draw_count;
    return frame;
}

/* rlgl keeps its matrices on the CPU, where gobo cannot put back what a callback has changed. */
static inline gobo_result RenderLitFrame(Lighting *lighting, const gobo_frame *frame)
{
    rlDrawRenderBatchActive();
    Matrix projection = rlGetMatrixProjection(), modelview = rlGetMatrixModelview();
    gobo_result result = gobo_render(lighting->renderer, frame);
    rlSetMatrixProjection(projection);
    rlSetMatrixModelview(modelview);
    return result;
}

/* Call it after a frame's last view. */
static inline void EndLighting(Lighting *lighting)
{
    gobo_end_frame(lighting->renderer);
    lighting->draw_count = lighting->joint_count = 0;
}

/* Its fragment shader follows one of gobo's includes, and is given `position`, from the context's
 * origin, with raylib's `fragTexCoord` and `fragColor`. It suits shapes and rlBegin(). */
static inline Shader LoadLitShader(Lighting *lighting, gobo_glsl include, const char *fragment)
{
    static const char VERTEX[] =
        "#version 330\n"
        "in vec3 vertexPosition; in vec2 vertexTexCoord; in vec4 vertexColor;\n"
        "uniform mat4 matView, matProjection;\n"
        "out vec3 position; out vec2 fragTexCoord; out vec4 fragColor;\n"
        "void main() {\n"
        "    position = (matView * vec4(vertexPosition, 1.0)).xyz;\n"
        "    fragTexCoord = vertexTexCoord, fragColor = vertexColor;\n"
        "    gl_Position = matProjection * vec4(position, 1.0);\n"
        "}\n";
    static const char FORMAT[] = "#version 330\n%s\n"
                                 "in vec3 position; in vec2 fragTexCoord; in vec4 fragColor;\n%s";
    size_t size = sizeof FORMAT + strlen(gobo_get_glsl(include)) + strlen(fragment);
    char *text = MemAlloc((unsigned)size);
    if (text)
        snprintf(text, size, FORMAT, gobo_get_glsl(include), fragment);
    Shader shader = LoadShaderFromMemory(VERTEX, text);
    MemFree(text);
    gobo_attach_program(lighting->renderer, shader.id);
    return shader;
}

/* Call it in a callback: raylib's drawing then lands in gobo's view. */
static inline void BeginLitMode(const gobo_draw_context *context, Shader shader)
{
    rlSetMatrixProjection(MatrixFromGobo(context->view_projection));
    rlSetMatrixModelview(
        MatrixTranslate(-context->origin[0], -context->origin[1], -context->origin[2]));
    BeginShaderMode(shader);
}

static inline void EndLitMode(void)
{
    EndShaderMode(); /* which draws the batch */
}

#endif
