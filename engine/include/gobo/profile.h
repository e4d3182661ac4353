/* Part of gobo.h: timers, statistics, and each light's cost. */
#ifndef GOBO_PROFILE_API_H
#define GOBO_PROFILE_API_H

#include "frame.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum gobo_pass {
    GOBO_PASS_SHADOWS,
    GOBO_PASS_GBUFFER,
    GOBO_PASS_LIGHT_CULLING,
    GOBO_PASS_LIGHTS,
    GOBO_PASS_IES_LIGHTS,
    GOBO_PASS_FORWARD_BASE,
    GOBO_PASS_FORWARD_LIGHTS,
    GOBO_PASS_SKY,
    GOBO_PASS_TRANSPARENT,
    GOBO_PASS_BEAMS,
    GOBO_PASS_OUTPUT,
    GOBO_PASS_FOG,
    GOBO_PASS_COOKIES, /* copying cookies for the light grid, and for area lights */
    GOBO_PASS_DECALS,
    GOBO_PASS_CUSTOM_OPAQUE,
    GOBO_PASS_CUSTOM_HDR,
    GOBO_PASS_EDGES,
    GOBO_PASS_OCCLUSION,
    /* Bounce light on the G-buffer; or ambient light, after decals or occlusion. */
    GOBO_PASS_INDIRECT,
    GOBO_PASS_HAZE, /* only in a frame with haze_absorbs */
    GOBO_PASS_BLOOM,
    GOBO_PASS_OWN_SHADING, /* the G-buffer's pixels whose materials have a shader */
    GOBO_PASS_PROBES,      /* all passes of the faces that are drawn */
    GOBO_PASS_MIRRORS,     /* all passes of the mirrors' images */
    GOBO_PASS_REFLECTIONS, /* of the scene, on the G-buffer */
    GOBO_PASS_MOTION,
    GOBO_PASS_TEMPORAL,
    GOBO_PASS_COUNT
} gobo_pass;

#define GOBO_MAX_PASSES 32 /* room for later passes */

typedef struct gobo_stats {
    /* Of the last gobo_render(). */
    uint64_t frame;    /* counts renders, from 1 */
    gobo_path path;    /* the one taken */
    double cpu_ms;     /* the whole call, the driver's share included */
    double prepare_ms; /* gobo's own share: checking, culling, sorting, ranking and packing */
    size_t draw_calls; /* shadow_draw_calls included */
    size_t lights_visible, lights_skipped;
    size_t draws_visible, draws_skipped;
    size_t beams;
    size_t shadows;           /* visible lights that have one */
    size_t shadows_shrunk;    /* of those, with a smaller map than their size on screen deserves */
    size_t shadows_faded;     /* visible lights whose shadow is fading or gone for lack of room */
    size_t shadow_maps_drawn; /* redrawn spot maps, cube faces and cascades */
    size_t shadow_draw_calls;

    /* Of the newest render that the GPU has finished: a few frames old, so that nothing waits. */
    uint64_t gpu_frame;             /* which render; 0 until there is one, or with no timers */
    double gpu_ms[GOBO_MAX_PASSES]; /* by gobo_pass; 0 for one that did not run */
    uint64_t light_fragments;       /* shaded by deferred lights; OpenGL ES cannot count them */

    /* What the renderer holds now. */
    size_t gpu_bytes;    /* all of its GPU memory */
    size_t target_bytes; /* G-buffer, HDR and the other targets that grow with the screen */
    size_t light_bytes;  /* buffers that grow with the lights */
    size_t shadow_bytes;
    size_t programs;     /* shader variants compiled */
    size_t cookie_bytes; /* the light grid's copy of cookies and profiles */

    /* Of the last gobo_render(); 0 when it built no light grid. */
    size_t grid_entries;   /* the lengths of its froxels' lists, summed */
    size_t cookies_shrunk; /* cookies and profiles that the grid holds at a lower resolution */

    size_t soft_lights,
        area_lights;         /* visible in the last gobo_render(), with a radius or a size */
    int samples;             /* shaded for each pixel of the last view: 1 or 4 */
    size_t reflection_bytes; /* held now: the skies' prefiltered copies */

    /* Of the last gobo_render(). */
    /* Of lights_visible: shadowed lamps that light nothing that the view shows. */
    size_t lights_hidden;
    size_t shadows_waiting;    /* of `shadows`, those whose new size has been put off */
    size_t moving_shadow_maps; /* of shadow_maps_drawn, those that kept their still casters */
    size_t shadow_triangles, moving_shadow_triangles; /* drawn into maps; custom draws apart */

    size_t programs_loaded; /* of `programs`, those that came from the program cache */

    /* Of the last gobo_render(). */
    size_t callbacks;      /* calls of custom draws, those for shadows included */
    size_t poses_uploaded; /* poses that no recent view had sent to the GPU already */
    double bounce_ms;      /* of cpu_ms, on bounce light */
    size_t bounce_rays;    /* cast to find what bounce light's surfaces see */

    /* Of bounce light, as it is now. */
    float bounce_progress;                    /* from 0, up to 1 once bounce light is shown */
    bool bounce_settled;                      /* it has caught up with every change */
    float bounce_spacing, bounce_far_spacing; /* metres; the second is 0 if all cells are fine */
    size_t bounce_regions, bounce_patches;
    size_t bounce_bytes; /* the CPU's and the GPU's */

    /* Of the last gobo_render(), if it had a shadow: the casters that have changed since the view
     * before, and those that are new since then. A caster that is meant to stand still and is
     * counted here has shadows redrawn for nothing. */
    size_t casters_moved, casters_arrived;

    double gpu_upload_ms; /* Of gpu_frame: uploading its lights and draws, before the first pass. */

    /* Of the last gobo_render(). Its draw calls and shadow maps count those of these views too. */
    size_t probe_faces_drawn;
    size_t mirrors_drawn, mirror_pixels; /* images, at every depth */
    /* Of scene reflections, as they are now. */
    size_t probes;
    bool probes_settled; /* none is waiting to be placed, drawn or faded */
    size_t probe_bytes;
    size_t mirror_bytes; /* of target_bytes */
    /* Of the last gobo_render(). */
    /* More frames of the same would not change the picture. True with no temporal anti-aliasing. */
    bool temporal_settled;
    size_t moving_draws;  /* in view, that were drawn again for their motion vectors */
    size_t history_bytes; /* held now, of target_bytes: the pictures that temporal keeps */
} gobo_stats;

GOBO_API gobo_result gobo_get_stats(gobo_renderer *renderer, gobo_stats *stats);
GOBO_API const char *gobo_pass_name(gobo_pass pass); /* "gbuffer"; NULL past the end */
GOBO_API gobo_pass gobo_pass_in_order(int place);    /* as they run; GOBO_PASS_COUNT past the end */

/* What one light cost in one render; all zero for a light that is out of view or hidden. A pixel
 * counts four times when it is supersampled. */
typedef struct gobo_light_cost {
    uint64_t pixels;      /* whose opaque surface lies within the light's range and cone */
    uint64_t beam_pixels; /* whose ray passes through the light's beam */
    size_t shadow_maps;   /* that it holds: a spot's map, a cube's faces or a sun's cascades */
    size_t shadow_maps_drawn, shadow_triangles; /* in this render */
    /* Drawn when its maps were last made whole: the cost of moving it. */
    size_t whole_shadow_triangles;
    /* An estimate: the times of the light, shadow and beam passes, shared out by `pixels`,
     * `shadow_triangles` and `beam_pixels`. 0 with no timers. */
    double gpu_ms;
} gobo_light_cost;

/* Draws the view as gobo_render() does, and fills in a cost for each of its lights. It waits for
 * the GPU and then counts on the CPU, which takes several frames' time: call it now and then. */
GOBO_API gobo_result gobo_measure_lights(gobo_renderer *renderer, const gobo_frame *frame,
                                         gobo_light_cost *costs);

#define GOBO_GPU_THREAD (-1)
#define GOBO_MAX_SPANS 1024 /* the most that gobo_take_spans() can give at once */

/* When one part of a render ran: a slice of a trace. Those of one thread nest. */
typedef struct gobo_span {
    const char *name; /* "gobo_render", "planning", "uploads", a pass's and so on; never freed */
    int thread;       /* as gobo_task was told it, or GOBO_GPU_THREAD */
    uint64_t frame;   /* as in gobo_stats.frame */
    /* On the clock of CLOCK_MONOTONIC, or QueryPerformanceCounter() on Windows. The GPU's spans are
     * on that clock too. */
    double start_ms, end_ms;
} gobo_span;

/* Gives each span once: the CPU's of the last render, and the GPU's of those among the last eight
 * that it has finished. Call it after each render. Spans past `capacity` are dropped. */
GOBO_API gobo_result gobo_take_spans(gobo_renderer *renderer, gobo_span *spans, size_t capacity,
                                     size_t *count);

#ifdef __cplusplus
}
#endif

#endif
