#include "frame/view/surroundings.h"

#include "light/sh.h"

static void add_sun(Surroundings *around, const SkySun *sun, float intensity)
{
    float cosine = around->reflected[0][0], sine = around->reflected[0][1];
    vec3s way = sun->direction;
    const float turned[3] = {way.x * cosine + way.z * sine, way.y, way.z * cosine - way.x * sine};
    for (int k = 0; k < 3; k++) {
        around->ambient[SUN_DIRECTION_ROW + k][3] = turned[k];
        around->ambient[SUN_LIGHT_ROW + k][3] = sun->irradiance.raw[k] * intensity / GLM_PIf;
    }
}

static Surroundings under_sky(const gobo_frame *frame, const Sky *sky, float turn, float intensity)
{
    Surroundings around = {
        .reflected = {{cosf(turn), sinf(turn), sky ? intensity * sky->scale : 0}}, .sky = sky};
    gobo_sh sum = frame->sh ? *frame->sh : (gobo_sh){0};
    gobo_sh_add_ambient(&sum, frame->ambient);
    gobo__sh_polynomial(&sum, around.ambient);
    for (int k = 0; k < 3; k++)
        around.reflected[1][k] = max_of(around.ambient[0][k], 0);
    if (sky) {
        gobo__sh_add_turned(&sum, &sky->sh, turn, intensity);
        gobo__sh_polynomial(&sum, around.ambient);
        add_sun(&around, &sky->sun, intensity);
    }
    return around;
}

Surroundings gobo__frame_surroundings(const gobo_frame *frame, const Sky *sky)
{
    return under_sky(frame, sky, frame->sky_rotation, frame->sky_intensity);
}

Surroundings gobo__own_surroundings(const gobo_frame *frame, const gobo_sh *probe, const Sky *sky)
{
    Surroundings around = {.reflected = {{1, 0, sky ? sky->scale : 0}}, .sky = sky};
    if (probe)
        gobo__sh_polynomial(probe, around.ambient);
    else
        around = under_sky(frame, sky, 0, 1);
    around.ambient[0][3] = 1;
    return around;
}
