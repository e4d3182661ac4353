#include "scene/metering.h"

/* The scene is metered in a fixed wide view, so that a picture's brightness does not depend on its
 * size. */
gobo_result gobo__meter_scene(const gobo_scene *scene, float *exposure)
{
    gobo_frame frame = gobo_get_scene_frame(scene, 1280, 720);
    float progress;
    gobo_result result = gobo_prepare_bounce(scene->renderer, &frame, INFINITY, &progress);
    return result ? result : gobo_measure_exposure(scene->renderer, &frame, exposure);
}
