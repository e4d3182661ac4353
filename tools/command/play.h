/* Moves a scene as a game would, one sixtieth of a second at a step. */
#ifndef GOBO_COMMAND_PLAY_H
#define GOBO_COMMAND_PLAY_H

#include "command/studio.h"

typedef struct Play {
    const Options *options;
    gobo_scene *scene;
    gobo_camera start;
    const gobo_draw *placed;      /* the scene's own */
    gobo_draw *draws;             /* which the frame is given instead */
    const gobo_light *own_lights; /* the scene's */
    gobo_light *lights;           /* those and the torch, when there is one */
} Play;

/* Prints what is wrong, if anything is. End it even then. */
bool begin_play(Play *play, const Studio *studio, gobo_frame *frame);
/* Animations move on by `ticks`, which may be negative; the camera and the movers go to `step`. */
bool play_step(const Play *play, int step, int ticks, gobo_frame *frame);
void end_play(Play *play);

#endif
