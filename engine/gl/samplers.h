/* What shaders sample. A pass says which texture a sampler stands for, and each program has units
 * of its own for those that it reads, which are bound when it draws. */
#ifndef GOBO_GL_SAMPLERS_H
#define GOBO_GL_SAMPLERS_H

#include "gl/glad.h"
#include <stdbool.h>

/* The samplers that change least come first, and so keep their units from program to program. The
 * last are in the order of LayerMap, and then of MaterialMap. */
/* clang-format off */
#define SAMPLER_NAMES(X)                                                                           \
    X(LIGHT_TABLE, light_table) X(DETAIL_TABLE, detail_table) X(GRID, grid)                        \
    X(COOKIE_ATLAS, cookie_atlas) X(SHADOW_ATLAS, shadow_atlas) X(SHADOW_DEPTHS, shadow_depths)    \
    X(SHADOW_TINTS, shadow_tints) X(POSES, poses) X(MORPHS, morphs) X(BOUNCE, bounce)              \
    X(OCCLUSION, occlusion) X(MATERIALS, materials)                                                \
    X(PROBES, probes) X(MIRRORS, mirrors) X(TRACES, traces) X(LIT, lit)                            \
    X(STRIPS, strips) X(ALBEDO, albedo) X(NORMALS, normals) X(DEPTH, depth) X(SOURCE, source)      \
    X(OCCLUDERS, occluders) X(OCCLUDER_TINTS, occluder_tints)                                      \
    X(COARSE_DEPTH, coarse_depth) X(EDGES, edges) X(BEAM_SUMS, beam_sums) X(BEAM_KEYS, beam_keys)  \
    X(BEAM_FACING, beam_facing) X(BLOOM, bloom) X(MOTION, motion) X(MOVERS, movers)                \
    X(HISTORY, history) X(SMOOTH_HISTORY, smooth_history) X(HISTORY_NOTES, history_notes)          \
    X(DECAL_ALBEDO, decal_albedo) X(DECAL_NORMALS, decal_normals) X(DECAL_GLOSS, decal_gloss)      \
    X(DECAL_OCCLUSION, decal_occlusion) X(SCENE_DEPTH, scene_depth) X(SCENE_ALBEDO, scene_albedo)  \
    X(SCENE_NORMALS, scene_normals) X(COOKIE, cookie) X(IES, ies) X(REFLECTED, reflected)          \
    X(SECOND_COOKIE, second_cookie) X(OUTLINES, outlines)                                          \
    X(GLASS_DEPTH, glass_depth) X(ODD_LEVELS, odd_levels) X(EVEN_LEVELS, even_levels)              \
    X(RAMP, ramp) X(CLEARCOAT_MAP, clearcoat_map) X(TRANSLUCENCY_MAP, translucency_map)            \
    X(SHEEN_MAP, sheen_map) X(THICKNESS_MAP, thickness_map)                                        \
    X(TRANSLUCENCY_COLOR_MAP, translucency_color_map) X(REFLECTANCE_MAP, reflectance_map)          \
    X(CLEARCOAT_NORMAL_MAP, clearcoat_normal_map)                                                  \
    X(CLEARCOAT_ROUGHNESS_MAP, clearcoat_roughness_map)                                            \
    X(REFLECTANCE_COLOR_MAP, reflectance_color_map) X(SHEEN_ROUGHNESS_MAP, sheen_roughness_map)    \
    X(BASE_MAP, base_map) X(NORMAL_MAP, normal_map)                                                \
    X(METALLIC_ROUGHNESS_MAP, metallic_roughness_map) X(EMISSIVE_MAP, emissive_map)                \
    X(OCCLUSION_MAP, occlusion_map) X(LIGHT_MAP, light_map)
/* clang-format on */

#define SAMPLER_VALUE(name, uniform) SAMPLER_##name,
typedef enum Sampler { SAMPLER_NAMES(SAMPLER_VALUE) SAMPLER_COUNT } Sampler;
#undef SAMPLER_VALUE

/* A bit for each sampler that a host's includes read. Those read no material's maps. */
typedef uint64_t SamplerSet;
_Static_assert(SAMPLER_RAMP <= 64, "a set has a bit for each of them");

static inline bool has_sampler(SamplerSet set, Sampler sampler)
{
    return set >> sampler & 1;
}

enum { TEXTURE_UNITS = 32 }; /* as many as every context has */
enum { UNIT_UPLOAD = 0 };

/* A 2D texture or a cube. Sampler 0 leaves the filtering to the texture's own parameters. */
typedef struct TextureBinding {
    GLenum target; /* 0 while nothing is known */
    GLuint name, sampler;
} TextureBinding;

/* The Sampler on each of a program's units. */
typedef struct SamplerUnits {
    uint8_t count, samplers[TEXTURE_UNITS];
} SamplerUnits;

struct Device;

/* These two need the program to be current. */
SamplerUnits gobo__assign_units(const Gl *gl, GLuint program);
/* Gives a host's includes their fixed units, and says which they read. */
SamplerSet gobo__assign_host_units(const Gl *gl, GLuint program, const char *prefix);

void gobo__set_texture(struct Device *device, Sampler sampler, TextureBinding texture);
/* Before a draw call. Binds only what has changed. */
void gobo__bind_samplers(struct Device *device, const SamplerUnits *units);
void gobo__bind_for_host(struct Device *device, Sampler sampler, TextureBinding texture);
/* Call it after code that may have bound or deleted textures. */
void gobo__forget_bindings(struct Device *device);

#endif
