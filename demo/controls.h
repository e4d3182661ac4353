/* The keyboard and the mouse. */
#ifndef GOBO_DEMO_CONTROLS_H
#define GOBO_DEMO_CONTROLS_H

#include "maths.h"
#include "options.h"

typedef struct Controls {
    Settings settings;
    bool paused, hide_overlay, show_light_costs, quit;
    bool wants_screenshot, wants_home; /* for one frame */
    vec2s look;                        /* radians right and down, for one frame */
} Controls;

typedef enum KeyHelpLine {
    KEY_FLY,
    KEY_LOOK,
    KEY_HOME,
    KEY_LIGHTS,
    KEY_SHADOWS,
    KEY_PROFILES,
    KEY_BEAMS,
    KEY_EFFECTS,
    KEY_SOFT,
    KEY_AREA,
    KEY_REFLECTIONS,
    KEY_ANTI_ALIASING,
    KEY_BOUNCE_LIGHT,
    KEY_OCCLUSION,
    KEY_BEAM_QUALITY,
    KEY_PATH,
    KEY_PIXEL_LIGHTS,
    KEY_GEOMETRY,
    KEY_VIEW,
    KEY_LIGHT_COSTS,
    KEY_PAUSE,
    KEY_SCREENSHOT,
    KEY_OVERLAY,
    KEY_QUIT,
    KEY_HELP_COUNT
} KeyHelpLine;

typedef struct KeyHelp {
    const char *keys, *action;
} KeyHelp;

extern const KeyHelp KEY_HELP[KEY_HELP_COUNT];

/* 0 for none, 1 for the sky's, and 2 for the scene's too. */
static inline int reach_of_reflections(const gobo_frame *frame)
{
    return frame->reflections * (1 + frame->scene_reflections);
}

/* Takes SDL's events. `shown` is the last frame, whose settings the keys step on from. */
void read_controls(Controls *controls, const gobo_frame *shown);
/* `speed` is in metres a second. */
void fly_camera(const Controls *controls, float speed, float seconds, gobo_camera *camera);

#endif
