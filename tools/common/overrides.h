/* The settings of a frame that both the demo and the command let a user change. */
#ifndef GOBO_COMMON_OVERRIDES_H
#define GOBO_COMMON_OVERRIDES_H

#include <gobo/scene.h>

enum { UNSET = -1, MEASURED = -2 };

/* The library's values, or UNSET to keep the scene's. */
typedef struct Overrides {
    int view, path, pixel_lights, geometry, beam_quality;
    int quality, anti_aliasing, reflections; /* the others win over the first */
    int bounce_light, scene_reflections;
    float ambient_occlusion;
    float exposure; /* or MEASURED */
    float render_scale, bloom;
    int tone_map, multiscatter, refraction;
    const char *animation, *camera; /* of a bare model; or NULL */
    int srgb_colors;                /* likewise; 0 or 1 */
    bool timed;
    double time; /* seconds */
} Overrides;

#define NO_OVERRIDES                                                                               \
    ((Overrides){UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET,                    \
                 .ambient_occlusion = UNSET, .exposure = UNSET, .render_scale = UNSET,             \
                 .bloom = UNSET, .tone_map = UNSET, .multiscatter = UNSET, .refraction = UNSET,    \
                 .scene_reflections = UNSET})

/* X(name, value, help), for tables of flags: those that change a frame, and how a model loads. */
#define FRAME_FLAGS(X)                                                                             \
    X("--view", "NAME", "a debug view, from the list below")                                       \
    X("--path", "NAME", "deferred or forward, in place of the scene's")                            \
    X("--pixel-lights", "N", "per-pixel lights for each object drawn forward, or all")             \
    X("--geometry", "NAME", "tiles, meshes or grid: how deferred lights find their pixels")        \
    X("--beam-quality", "NAME", "low, medium or high")                                             \
    X("--quality", "NAME", "low, medium, high or ultra: sets several of the others")               \
    X("--anti-aliasing", "NAME", "none, edges, supersample or temporal")                           \
    X("--reflections", "NAME", "on or off")                                                        \
    X("--scene-reflections", "NAME", "on or off: surfaces reflect each other too")                 \
    X("--multiscatter", "NAME", "on or off: rough metal keeps its energy")                         \
    X("--refraction", "NAME", "on or off: glass bends and blurs what is behind it")                \
    X("--bounce-light", "NAME", "on or off")                                                       \
    X("--occlusion", "METRES", "how far ambient occlusion reaches; 0 is off")                      \
    X("--render-scale", "N", "0.5 to 1: the share of the width and height that is shaded")         \
    X("--bloom", "N", "0 to 1: the share of light that is spread as a glow")                       \
    X("--tone-map", "NAME", "neutral, aces, agx or none")                                          \
    X("--exposure", "N", "multiplies the light on screen or in a .png; auto measures one")
#define MODEL_FLAGS(X)                                                                             \
    X("--animation", "NAME", "of a glTF model, by name or index")                                  \
    X("--time", "SECONDS", "into that, or its first; added to a scene file's times")               \
    X("--camera", "NAME", "of a glTF model, by name or index; none frames it")                     \
    X("--model-colors", "NAME", "of an OBJ or FBX model: linear, or srgb")
#define ONE_MORE_FLAG(name, value, help) +1 /* NOLINT(bugprone-macro-parentheses) */
enum { OVERRIDE_COUNT = 0 FRAME_FLAGS(ONE_MORE_FLAG) MODEL_FLAGS(ONE_MORE_FLAG) };

/* Names for the library's enums, in their order. Each list ends with NULL. */
extern const char *const path_names[], *const geometry_names[], *const beam_quality_names[];
extern const char *const anti_aliasing_names[], *const tone_map_names[];

/* `option` is one of those flags' names. Prints what is wrong with `text`. */
bool parse_override(const char *option, const char *text, Overrides *overrides);
void apply_overrides(const Overrides *overrides, gobo_frame *frame);
/* A bare model is shown at its best, unless the quality is low. */
gobo_scene_options bare_model_options(const Overrides *overrides);
/* Call it after loading with the overrides' options. With `plays`, or a time, a bare model takes
 * its first animation if it was given none. A scene file's models are moved on by the time. Prints
 * what is wrong. */
bool apply_animation(const Overrides *overrides, bool plays, gobo_scene *scene);
void apply_bare_model_quality(const Overrides *overrides, gobo_frame *frame);
void print_exposure(float measured);
void print_view_names(void); /* a line of --help */

#endif
