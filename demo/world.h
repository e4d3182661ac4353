/* What is on show: the nave, the concert, a model among moving lights, or a scene file as it is. */
#ifndef GOBO_DEMO_WORLD_H
#define GOBO_DEMO_WORLD_H

#include "concert/concert.h"
#include "live_scene.h"
#include "nave/effects.h"
#include "nave/nave.h"
#include "options.h"

typedef struct World {
    gobo_renderer *renderer;
    Patterns patterns;
    Show show; /* unless there is a scene */
    Nave nave;
    Concert concert;
    Effects effects;
    LiveScene live; /* its scene is NULL in a show */
    Cast cast;
    gobo_camera camera, home;
    float speed;         /* of flight, in metres a second */
    float played;        /* seconds by which the scene has been moved on */
    Overrides overrides; /* as the command line gave them */
} World;

/* Needs a current context. Failures are printed. */
bool open_world(const Options *options, gobo_program_cache cache, gobo_threads threads,
                World *world);
void close_world(World *world); /* a zeroed one is fine */
/* Follows saved files. The camera stays where it is, unless the file's own has moved. */
void refresh_world(World *world);
/* The frame points into the world, until the next call. */
bool stage_world(World *world, const Settings *settings, float seconds, gobo_target target,
                 gobo_frame *frame);

#endif
