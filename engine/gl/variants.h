/* Every shader, and what tells its variants apart. */
#ifndef GOBO_GL_VARIANTS_H
#define GOBO_GL_VARIANTS_H

#include "layouts/layers.h"
#include "layouts/lights.h"

/* clang-format off */
/* Each shader's name, and the files of its vertex and fragment stages. */
#define SHADER_NAMES(X)                                                                            \
    X(GBUFFER, gbuffer, gbuffer)                                                                   \
    X(SHADOW, shadow, shadow)                                                                      \
    X(SHADOW_TINT, shadow, glass)                                                                  \
    X(DEPTH_COPY, depth_copy, depth_copy)                                                          \
    X(SUBPIXEL_PROBE, subpixel_probe, subpixel_probe)                                              \
    X(ATLAS_COPY, atlas_copy, atlas_copy)                                                          \
    X(FORWARD, forward, forward)                                                                   \
    X(TINT, gbuffer, tint)                                                                         \
    X(BEHIND_GLASS, fullscreen, behind_glass)                                                      \
    X(FROST, fullscreen, frost)                                                                    \
    X(REFRACT, gbuffer, refract)                                                                   \
    X(MERGE_DECALS, fullscreen, merge_decals)                                                      \
    X(INDIRECT, fullscreen, indirect)                                                              \
    X(DEPTH_ONLY, gbuffer, shadow)                                                                 \
    X(THICKNESS, fullscreen, thickness)                                                            \
    X(HORIZONS, fullscreen, horizons)                                                              \
    X(OCCLUSION_BLUR, fullscreen, occlusion_blur)                                                  \
    X(OCCLUSION_DENOISE, fullscreen, occlusion_denoise)                                            \
    X(OCCLUDE, fullscreen, occlude)                                                                \
    X(THUMBNAIL, fullscreen, thumbnail)                                                            \
    X(VIEW_DEPTHS, fullscreen, view_depths)                                                        \
    X(HI_Z, fullscreen, hi_z)                                                                      \
    X(FIT_STRIPS, fullscreen, fit_strips)                                                          \
    X(LIGHT, volume, light)                                                                        \
    X(ALL_LIGHTS, fullscreen, all_lights)                                                          \
    X(OWN_SHADING, fullscreen, own_shading)                                                        \
    X(FLAT_VOLUME, volume, flat)                                                                   \
    X(KEEP_VIEW, fullscreen, keep_view)                                                            \
    X(PROBE_BLUR, fullscreen, probe_blur)                                                          \
    X(FIND_GLOSSY, fullscreen, find_glossy)                                                        \
    X(TRACE, fullscreen, trace)                                                                    \
    X(TRACE_BLUR, fullscreen, trace_blur)                                                          \
    X(ADD_TRACES, fullscreen, add_traces)                                                          \
    X(FOG, fullscreen, fog)                                                                        \
    X(SKY, fullscreen, sky)                                                                        \
    X(SKY_COPY, face, sky_copy)                                                                    \
    X(GGX_PREFILTER, face, ggx_prefilter)                                                          \
    X(SH_PROJECTION, face, sh_projection)                                                          \
    X(FIND_EDGES, fullscreen, find_edges)                                                          \
    X(MLAA, fullscreen, mlaa)                                                                      \
    X(HAZE, fullscreen, haze)                                                                      \
    X(BEAM_CELLS, beam_table, beam_cells)                                                          \
    X(BEAM_SUMS, beam_table, beam_sums)                                                            \
    X(BEAM_LEVELS, beam_table, beam_levels)                                                        \
    X(BEAM_TABLED, beam, beam_tabled)                                                              \
    X(BEAM, beam, beam)                                                                            \
    X(BEAM_OCCLUDER, beam_occluder, beam_occluder)                                                 \
    X(BEAM_TINT, beam_occluder, beam_tint)                                                         \
    X(BEAM_CLEAR, fullscreen, beam_clear)                                                          \
    X(BEAM_FACING, fullscreen, beam_facing)                                                        \
    X(BEAM_BLUR, fullscreen, beam_blur)                                                            \
    X(BEAM_ADD, fullscreen, beam_add)                                                              \
    X(CAMERA_MOTION, camera_motion, camera_motion)                                                 \
    X(MOVER, mover, mover)                                                                         \
    X(OUTLINE, mover, outline)                                                                     \
    X(TEMPORAL_AVERAGE, temporal, average)                                                         \
    X(TEMPORAL_REPROJECT, temporal, reproject)                                                     \
    X(BLOOM_GATHER, fullscreen, bloom_gather)                                                      \
    X(BLOOM_BLUR, fullscreen, bloom_blur)                                                          \
    X(OUTPUT, fullscreen, output)

/* Each feature becomes a #define of the same name. The first CHOICE_BITS are defined as their bits:
 * see CHOOSES. */
#define FEATURE_NAMES(X)                                                                           \
    X(BASE_MAP) X(NORMAL_MAP) X(METALLIC_ROUGHNESS_MAP) X(LIGHT_MAP) X(SRGB_MAPS) X(ALPHA_MASK)    \
    X(ALPHA_BLEND) X(TRANSMISSION) X(TANGENTS) X(VERTEX_COLORS) X(MIRRORED_NORMALS) X(FOG)         \
    X(SHADING_PHONG) X(SHADING_BLINN) X(EMISSIVE_MAP) X(PER_VERTEX) X(SH_AMBIENT)                  \
    X(OCCLUSION_MAP) X(ALPHA_ADD) X(UNLIT) X(LIGHT_GRID) X(LOWER_TIERS) X(HIDDEN_SIDES)            \
    X(DEFERS_INDIRECT) X(OVERLAY) X(THROUGH_GLASS) X(VOLUME_MESH) X(FITTED) X(ABSORBS)             \
    X(FROM_LEVEL) X(BASE_PASS) X(FLAT_COLOR) X(REFLECTIONS) X(SKY_MAP) X(SMOOTH_GLOSS)             \
    X(CHOOSES) X(SKINNED) X(MORPHED) X(BOUNCE) X(OCCLUSION) X(DECALS)                              \
    X(UNEVEN_HAZE) X(CLOUDS) X(MULTISCATTER)                                                       \
    X(FULLSCREEN) X(STORED_INDIRECT) X(SCENE_REFLECTIONS) X(MIRROR)
/* clang-format on */

#define SHADER_VALUE(name, vertex, fragment) SHADER_##name,
typedef enum Shader { SHADER_NAMES(SHADER_VALUE) } Shader;
#undef SHADER_VALUE

#define FEATURE_BIT(name) FEATURE_BIT_##name,
enum { FEATURE_NAMES(FEATURE_BIT) FEATURE_COUNT };
#undef FEATURE_BIT

typedef uint64_t Features;
_Static_assert(FEATURE_COUNT < 64, "every feature has a bit, and sort keys have the last");
#define WITH(name) ((Features)1 << FEATURE_BIT_##name)
#define WITH_IF(name, condition) ((condition) ? WITH(name) : 0)
#define POSED (WITH(SKINNED) | WITH(MORPHED))

/* A variant that CHOOSES has the code of these features, and each draw says which it uses. */
enum { CHOICE_BITS = FEATURE_BIT_FOG + 1, CHOICES = (1 << CHOICE_BITS) - 1 };

typedef struct Variant {
    Shader shader;
    Features features;
    /* The low half is the macro TRAITS: the traits of its light, or of all lights that it may draw;
     * or its OutputTraits. The high half is its Layering, and the macro LAYERING. */
    uint64_t traits;
} Variant;

/* What a material's layers and its own shader add to a variant: see layouts/layers.h. */
typedef uint32_t Layering;

static inline Variant with_layering(Variant variant, Layering layering)
{
    variant.traits = (uint32_t)variant.traits | (uint64_t)layering << 32;
    return variant;
}

static inline Layering layering_of(Variant variant)
{
    return (Layering)(variant.traits >> 32);
}

#endif
