/* What one gobo_render() asks for, once its settings are checked. Every planner reads it. */
#ifndef GOBO_FRAME_VIEW_SETUP_H
#define GOBO_FRAME_VIEW_SETUP_H

#include "frame/view/air.h"
#include "frame/view/surroundings.h"
#include "frame/view/view.h"

typedef enum InnerKind { NOT_INNER, INNER_PROBE, INNER_MIRROR } InnerKind;

/* A view that gobo draws for itself, before one of the host's. Zero is the host's own. */
typedef struct InnerView {
    InnerKind kind;
    int depth;   /* how many mirrors it is seen through */
    int rows;    /* for a mirror: the height of the host's view, whose pixels it shares */
    vec3s focus; /* in the world: where a sun's shadows are finest */
} InnerView;

typedef struct Setup {
    gobo_renderer *renderer;
    const gobo_hooks *hooks;
    uint64_t render_number; /* from 1 */
    bool has_float_color;   /* the driver can draw to half floats */

    const gobo_frame *frame; /* valid only during the call that was given it */
    gobo_path lit_path;      /* the frame's path, if the driver can take it */
    gobo_path path;          /* lit_path, unless a debug view needs the other */
    Features shading;
    bool reflects_scene; /* the frame asks for scene reflections, and can have them */
    InnerView inner;
    gobo_anti_aliasing smoothing; /* the frame's, unless a debug view or the driver rules it out */
    bool writes_motion;
    Surroundings around;
    Air air;
    View view; /* the view as it is shaded: scaled and jittered */
    /* The view at a render_scale of 1, with no jitter. What outlasts a frame is sized and fitted by
     * it: targets and shadow maps. */
    View steady;
} Setup;

/* Checks the frame's own settings, and fills in everything from `frame` on. */
gobo_result gobo__accept_frame(Setup *setup, const gobo_frame *frame, bool can_defer);
/* Moves setup->view by `jitter`, in its own pixels. */
void gobo__jitter_view(Setup *setup, const float jitter[2]);

static inline bool shows_light(gobo_debug_view view)
{
    return view == GOBO_VIEW_LIT || view == GOBO_VIEW_VOLUMES;
}

/* Samples along a pixel's side. Debug views are never supersampled. */
static inline int samples_across(const gobo_frame *frame)
{
    return frame->anti_aliasing == GOBO_ANTI_ALIASING_SUPERSAMPLE && shows_light(frame->debug_view)
               ? 2
               : 1;
}

static inline bool is_temporal(const Setup *setup)
{
    return setup->smoothing == GOBO_ANTI_ALIASING_TEMPORAL;
}

static inline bool jitters(const Setup *setup)
{
    return is_temporal(setup) || (setup->frame->jitter && shows_light(setup->frame->debug_view));
}

/* The share of a pixel's side that textures and cookies are filtered for. Jittered samples are put
 * together at the target's size, so it is a pixel of that; and a little less, since putting them
 * together filters too. */
static inline float texture_footprint(const Setup *setup)
{
    return jitters(setup) ? 0.8f * setup->frame->render_scale : 1;
}

static inline float shaded_share(const gobo_frame *frame)
{
    return shows_light(frame->debug_view) ? frame->render_scale : 1;
}

static inline bool blooms(const gobo_frame *frame)
{
    return frame->bloom > 0 && shows_light(frame->debug_view);
}

/* Views that show the G-buffer or the light volumes' fragments, rather than light. */
static inline bool shows_gbuffer(gobo_debug_view view)
{
    return !shows_light(view) && view != GOBO_VIEW_TIERS;
}

static inline bool occludes(const gobo_frame *frame)
{
    return frame->ambient_occlusion > 0;
}

static inline Features indirect_features(const gobo_frame *frame)
{
    return WITH_IF(BOUNCE, frame->bounce_light) | WITH_IF(OCCLUSION, occludes(frame));
}

/* The height in pixels by which passes at a lower resolution choose their coarseness. */
static inline int picture_rows(const Setup *setup)
{
    return setup->inner.rows ? setup->inner.rows : setup->steady.size[1];
}

static inline bool defers_to_grid(const Setup *setup)
{
    return setup->path == GOBO_PATH_DEFERRED && setup->frame->light_geometry == GOBO_GEOMETRY_GRID;
}

static inline bool draws_volumes(const Setup *setup)
{
    return setup->path == GOBO_PATH_DEFERRED && !defers_to_grid(setup);
}

#endif
