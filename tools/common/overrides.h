/* The settings of a frame that both the demo and the command let a user change. */
#ifndef GOBO_COMMON_OVERRIDES_H
#define GOBO_COMMON_OVERRIDES_H

#include <gobo/scene.h>

enum { UNSET = -1, MEASURED = -2 };

/* The library's values, or UNSET to keep the scene's. */
typedef struct Overrides {
    int view, path, pixel_lights, geometry, beam_quality;
    int quality, anti_aliasing, reflections; /* the others win over the first */
    int bounce_light;
    float ambient_occlusion;
    float exposure;                 /* or MEASURED */
    const char *animation, *camera; /* of a bare model; or NULL */
    int srgb_colors;                /* likewise; 0 or 1 */
    bool timed;
    double time; /* seconds */
} Overrides;

#define NO_OVERRIDES                                                                               \
    ((Overrides){UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET,             \
                 .exposure = UNSET})

/* Names for the library's enums, in their order. Each list ends with NULL. */
extern const char *const path_names[], *const geometry_names[], *const quality_names[];
extern const char *const anti_aliasing_names[];

/* `option` is one of those, as in --pixel-lights. Prints what is wrong with `text`. */
bool parse_override(const char *option, const char *text, Overrides *overrides);
void apply_overrides(const Overrides *overrides, gobo_frame *frame);
/* A bare model is shown at its best, unless the quality is low. */
gobo_scene_options bare_model_options(const Overrides *overrides);
/* After loading with those. With `plays`, or a time, a bare model takes its first animation if it
 * was given none. A scene file's models are moved on by the time. Prints what is wrong. */
bool apply_animation(const Overrides *overrides, bool plays, gobo_scene *scene);
void apply_bare_model_quality(const Overrides *overrides, gobo_frame *frame);
void print_exposure(float measured);
void print_view_names(void); /* a line of --help */

#endif
