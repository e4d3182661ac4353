/* What reflections of the scene keep from frame to frame, and the steps that fill it. */
#ifndef GOBO_PASSES_SCENE_REFLECTIONS_H
#define GOBO_PASSES_SCENE_REFLECTIONS_H

#include "frame/reflections/mirrors.h"
#include "frame/reflections/probes.h"
#include "frame/reflections/shown_lamps.h"
#include "gl/programs.h"
#include "gl/storage.h"
#include "layouts/frame.h"

/* A zeroed SceneReflections holds nothing. */
typedef struct SceneReflections {
    bool is_wanted;     /* the render asks for them, and has something glossy */
    uint64_t wanted_in; /* the last frame that wanted them */
    /* 1 + the last frame in which a view that is no overlay asked for them; and the same for a
     * glossy overlay. */
    uint64_t level_in, overlay_in;
    Box bounds; /* of all of the render's draws */
    Probes probes;
    ShownLamps lamps;
    MirrorSearch search;
    Mirrors mirrors; /* of the view that is being drawn */
    Surface probe_atlas, probe_relay;
    /* The first atlas is read by the host's view, the second by its mirrors' views, and so on. */
    Surface mirror_atlases[GOBO_MAX_MIRROR_DEPTH];
    uint64_t mirrored_in; /* the last frame that had a mirror in its world */
    Surface traces[2], trace_mask;
    Surface gbuffer_depth; /* the depth from before anything was drawn forward */
} SceneReflections;

struct Pipeline;

/* probes.c. All but the first two need the state of STATE_DRAW. */
int gobo__probe_capacity(const Device *device, size_t budget);
void gobo__describe_probes(const struct Pipeline *pipeline, FrameBlock *block);
gobo_result gobo__allocate_probes(struct Pipeline *pipeline);
/* Copies the view that has just been drawn into the atlas. */
void gobo__keep_probe_face(struct Pipeline *pipeline, ProbeFace face);
void gobo__blur_probe(struct Pipeline *pipeline, int probe);

/* mirrors.c. All but the first need the state of STATE_DRAW. */
void gobo__describe_mirrors(const struct Pipeline *pipeline, FrameBlock *block);
/* Sizes the atlas for the mirrors of the view that the setup describes. */
gobo_result gobo__allocate_mirrors(struct Pipeline *pipeline, const Mirrors *mirrors);
void gobo__keep_mirror_image(struct Pipeline *pipeline, const Mirror *mirror);

/* scene_reflections.c */
/* Copies the inner view that has just been drawn to `place` in an atlas. `features` is MIRROR for a
 * mirror, and none for a probe. */
void gobo__keep_inner_view(struct Pipeline *pipeline, Features features, const Surface *atlas,
                           Rect place);
void gobo__compile_inner_view(struct Pipeline *pipeline, Features features, bool has_lamps);
void gobo__set_shown_lamps(struct Pipeline *pipeline); /* in the current program */
void gobo__sample_scene_reflections(struct Pipeline *pipeline);
/* Gives back the memory that no frame has needed for long. Needs the state of STATE_DRAW. */
void gobo__tend_scene_reflections(struct Pipeline *pipeline);
void gobo__count_scene_reflections(const struct Pipeline *pipeline, gobo_stats *stats);
void gobo__drop_scene_reflections(struct Pipeline *pipeline, bool context_alive);

#endif
