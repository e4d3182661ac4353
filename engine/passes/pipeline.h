/* What the passes share: the plan of the frame, and the GL objects that they draw with. */
#ifndef GOBO_PASSES_PIPELINE_H
#define GOBO_PASSES_PIPELINE_H

#include "frame/plan.h"
#include "gl/programs.h"
#include "gl/targets.h"
#include "gl/timers.h"
#include "gl/uploads.h"
#include "image/image.h"
#include "passes/audit.h"
#include "passes/bounce.h"
#include "passes/scene_reflections.h"
#include "passes/volume_meshes.h"

enum { FRAMEBUFFERS = 112 }; /* more than there are sets of attachments */

/* What the driver said of the last target. */
typedef struct OutputFacts {
    gobo_target target;
    bool encodes;      /* the driver encodes to sRGB, with no way to switch that off */
    bool whole_floats; /* 32-bit floats: anything narrower would turn bright light into infinity */
    bool multisampled;
} OutputFacts;

/* The light that is on its way to the target: the HDR image, or what a pass has made of that. */
typedef struct Picture {
    const Surface *surface;
    int size[2];
    float light_scale; /* its texels are radiance times this */
    bool has_energy; /* its colours are dimmed at bright edges, and alpha is their true peak channel
                      */
} Picture;

enum { BLOOM_LEVELS = 6 };

typedef struct Bloom {
    Surface rows; /* the picture, narrowed to the width of level 1 */
    Surface levels[BLOOM_LEVELS];
} Bloom;

/* What temporal anti-aliasing keeps for a view. The two of each are read and written by turns. */
typedef struct KeptPicture {
    Surface colors[2], notes[2];
    int latest;
    float light_scale;       /* as Picture's */
    float still_samples;     /* that each pixel has had, on average, since anything changed */
    uint64_t light_revision; /* the pipeline's, when it was drawn */
    float exposure;          /* that its samples were averaged under, to within half a stop */
    int washing_frames;      /* left of following a new one */
} KeptPicture;

typedef struct Pipeline {
    Device *device;
    Caches caches;
    Setup setup;
    World world;
    Plan plan;
    SamplerSet host_samplers; /* the samplers that some attached program reads */
    Programs programs;
    Targets targets;
    Timers timers;
    Framebuffer framebuffers[FRAMEBUFFERS];
    Surface light_table, detail_table, strip_table, fitted_strips, grid_table, pose_table;
    Surface hi_z, hi_z_level, shadow_atlas, shadow_tints, cookie_atlas, beams[2], occlusion[2];
    Surface beam_tints, beam_depth, beam_facing, beam_keys, beam_sums;
    Surface material_table;
    Surface glass_depth, frost[3]; /* see refraction.c */
    Surface thicknesses;           /* guessed for the surfaces that may hide ambient light */
    /* One texel that is never read, for when the atlas cannot be bound: a shadow sampler on any
     * other kind of texture is undefined behaviour, which NVIDIA's driver reports. */
    Surface no_shadows;
    Surface copy_table, small_relay; /* see shadow_copies.c */
    Stream stream, listed_indices;
    ARRAY(char) block_bytes; /* the frame's uniform block and its variants, to be uploaded */
    size_t block_offset, block_stride; /* in the stream */
    size_t staged_light_bytes; /* the most of the stream that the lights' tables have taken */
    VolumeMeshes volumes;
    BounceLight bounce;
    SceneReflections scene;
    Audit audit;
    const struct Call *call; /* while a callback runs */
    OutputFacts output;
    Picture picture;
    Bloom bloom;
    KeptPicture kept[GOBO_MAX_HISTORIES]; /* beside the histories */
    Surface mover_table;
    uint64_t
        light_revision;  /* counts changes to light that no plan knows of, such as bounce light's */
    float mip_bias;      /* of materials' maps; 0 in shadow maps, which views share */
    void *metered_light; /* as gobo__render() takes it */
    float light_scale;
    bool defers_indirect;           /* the geometry pass leaves indirect light for later */
    bool stores_indirect;           /* and says in Targets.indirect how much each pixel takes */
    bool defers_own_reflection;     /* and what its own sky sends it, for decals to change */
    const Material *bound_material; /* in the current program and samplers */
    gobo_stats stats;
    gobo_textures drawn; /* of the last frame; zero when it failed */
} Pipeline;

gobo_result gobo__create_pipeline(Pipeline *pipeline, gobo_renderer *renderer,
                                  const gobo_renderer_desc *desc);
void gobo__delete_pipeline(Pipeline *pipeline, bool context_alive);
gobo_textures gobo__textures_of(const Pipeline *pipeline);
/* Fills in the byte counts of the statistics, less the resources'. */
void gobo__count_bytes(const Pipeline *pipeline, gobo_stats *stats);

static inline float light_limit(const Pipeline *pipeline)
{
    return pipeline->plan.needs_float_sums && pipeline->targets.float_sums ? MAX_BRIGHTNESS
                                                                           : HALF_FLOAT_MAX;
}

#endif
