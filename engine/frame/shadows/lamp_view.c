#include "frame/shadows/lamp_view.h"

#include "frame/lights/kinds.h"

LampView gobo__lamp_view(const gobo_light *light, const CasterSet *casters)
{
    bool cube = gobo__shadow_trait(light) == TRAIT_SHADOW_CUBE;
    gobo_light spot = gobo__enclosing_spot(light);
    float tall = cube ? 1 : max_of(tanf(spot.outer_angle), 1e-4f);
    float wide = !cube && spot.aspect > 0 ? max_of(tall * spot.aspect, 1e-4f) : tall;
    /* Nothing behind a lens casts. A cube's faces cannot share its plane, so they clear its rim. */
    float least_near = max_of(gobo__enclosing_setback(light), cube ? light->lens_radius : 0);
    LampView lamp = {cube ? CUBE_FACES : 1,
                     {wide, tall},
                     least_near,
                     gobo__light_axes(&spot),
                     {.origin = vec3_of(spot.position),
                      .layers = light->shadow_layers,
                      .tinted = is_tinted(light, casters),
                      .reach = gobo__light_reach(&spot)}};
    lamp.map.reach_bounds = gobo__reach_bounds(&lamp.map.reach);
    return lamp;
}

/* The axes of cube_point() in cube.glsl. */
static LightAxes face_axes(LightAxes light, int face)
{
    float sign = face % 2 ? -1.0f : 1.0f;
    vec3s down = glms_vec3_negate(light.up);
    if (face < 2)
        return (LightAxes){glms_vec3_scale(light.forward, -sign), down,
                           glms_vec3_scale(light.right, sign)};
    if (face < 4)
        return (LightAxes){light.right, glms_vec3_scale(light.forward, sign),
                           glms_vec3_scale(light.up, sign)};
    return (LightAxes){glms_vec3_scale(light.right, sign), down,
                       glms_vec3_scale(light.forward, sign)};
}

/* Depth is 1 - near / z: no far plane, since casters out of range are left out anyway. */
void gobo__aim_face(LampView *lamp, const Shadow *shadow, int face)
{
    MapView *map = &lamp->map;
    Rect block = gobo__block_rect(shadow->first_tile, shadow->side);
    int width = face_width(lamp, shadow),
        height = lamp->faces > 1 ? shadow->side / 2 : shadow->side;
    int x = block.low[0] + face / 2 * width, y = block.low[1] + face % 2 * height;
    map->viewport = (Rect){{x, y}, {x + width, y + height}};
    map->axes = lamp->faces > 1 ? face_axes(lamp->axes, face) : lamp->axes;
    for (int i = 0; i < 2; i++)
        set_row(map->matrix, i, i ? map->axes.up : map->axes.right,
                1 / lamp->spread[i] * inner_part(rect_side(map->viewport, i)), 0);
    set_row(map->matrix, 2, map->axes.forward, 1, -2 * map->near_plane);
    set_row(map->matrix, 3, map->axes.forward, 1, 0);
    map->frustum = gobo__frustum_of(map->matrix);
}
