#include "command/play.h"

#include "common/console.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* tools/bench/peers/playcanvas.mjs moves its scene by the same numbers. Rates are radians a step.
 */
static const float WALK_METRES = 2, WALK_RATE = 0.015f; /* up to 1.8 m/s */
static const float LOOK_RADIANS = 0.5f, LOOK_RATE = 0.05f;
static const float CIRCLE_METRES = 0.6f, CIRCLE_RATE = 0.04f;

static const float TORCH_DROP = 0.3f; /* metres below the eye, so that its shadows show */

static bool add_torch(Play *play, gobo_frame *frame)
{
    play->lights = calloc(frame->light_count + 1, sizeof *play->lights);
    if (!play->lights)
        return print_error("no memory for a torch");
    gobo_light *torch = &play->lights[frame->light_count++];
    *torch = gobo_default_light(GOBO_LIGHT_SPOT);
    torch->intensity = 50;
    torch->range = 20;
    torch->outer_angle = 0.5f;
    torch->shadow = true;
    frame->lights = play->lights;
    return true;
}

/* The scene's lights are copied at every step, since its animations move them. */
static void carry_torch(const Play *play, const gobo_camera *camera, size_t light_count)
{
    gobo_light *torch = &play->lights[light_count - 1];
    for (size_t i = 0; i + 1 < light_count; i++)
        play->lights[i] = play->own_lights[i];
    for (int k = 0; k < 3; k++) {
        torch->position[k] = camera->position[k] - TORCH_DROP * camera->up[k];
        torch->direction[k] = camera->target[k] - camera->position[k];
        torch->up[k] = camera->up[k];
    }
}

bool begin_play(Play *play, const Studio *studio, gobo_frame *frame)
{
    *play = (Play){studio->options, studio->scene, gobo_get_scene_info(studio->scene).camera,
                   frame->draws, .own_lights = frame->lights};
    if (play->options->torch && !add_torch(play, frame))
        return false;
    if ((size_t)play->options->movers > frame->draw_count)
        return print_error("--movers: %s has only %zu draws", play->options->input,
                           frame->draw_count);
    if (play->options->movers == 0)
        return true;
    play->draws = calloc(frame->draw_count, sizeof *play->draws);
    if (!play->draws)
        return print_error("no memory to move %zu draws", frame->draw_count);
    frame->draws = memcpy(play->draws, play->placed, frame->draw_count * sizeof *play->draws);
    return true;
}

/* The camera walks to and fro on the level, along the way that it first looks, and turns about the
 * vertical. */
static gobo_camera walk(gobo_camera camera, float step)
{
    float x = camera.target[0] - camera.position[0], z = camera.target[2] - camera.position[2];
    float heading = atan2f(z, x), ahead = WALK_METRES * sinf(WALK_RATE * step);
    float facing = heading + LOOK_RADIANS * sinf(LOOK_RATE * step);
    camera.position[0] += ahead * cosf(heading);
    camera.position[2] += ahead * sinf(heading);
    camera.target[0] = camera.position[0] + hypotf(x, z) * cosf(facing);
    camera.target[2] = camera.position[2] + hypotf(x, z) * sinf(facing);
    return camera;
}

bool play_step(const Play *play, int step, int ticks, gobo_frame *frame)
{
    gobo_advance_scene(play->scene, ticks / 60.0);
    if (play->draws && gobo_get_scene_info(play->scene).actor_count > 0)
        memcpy(play->draws, play->placed, frame->draw_count * sizeof *play->draws);
    for (int i = 0; play->draws && i < play->options->movers; i++) {
        size_t draw = frame->draw_count - 1 - (size_t)i;
        float angle = CIRCLE_RATE * (float)step + (float)i;
        const float *place = play->placed[draw].transform + 12;
        play->draws[draw].transform[12] = place[0] + CIRCLE_METRES * cosf(angle);
        play->draws[draw].transform[14] = place[2] + CIRCLE_METRES * sinf(angle);
    }
    gobo_camera camera = walk(play->start, (float)step);
    if (play->lights)
        carry_torch(play, play->options->walk ? &camera : &play->start, frame->light_count);
    return !play->options->walk || gobo_set_camera(frame, &camera) == GOBO_OK ||
           print_error("--walk: the camera of %s cannot be turned", play->options->input);
}

void end_play(Play *play)
{
    free(play->draws);
    free(play->lights);
}
