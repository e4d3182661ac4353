#include "nave/glow.h"

#include "nave/plan.h"

static const vec3s SCREEN_PLACE = {{-3.0f, 1.4f, -16.8f}}, SCREEN_FACING = {{0.5f, 0, 0.866f}};
static const vec2s SCREEN_SIZE = {{1.5f, 2.6f}};

#define SCREEN_GLOW 0.9f /* candela a square metre */

/* Diamonds of coloured glass around a star. It is the same from either side. */
static vec3s paint_screen(vec2s uv, const void *subject)
{
    static const vec3s GLASS[] = {
        {{0.05f, 0.2f, 0.9f}}, {{0.05f, 0.55f, 0.5f}}, {{0.1f, 0.12f, 0.7f}}};
    (void)subject;
    vec2s point = xy(fabsf(uv.x - 0.5f) * SCREEN_SIZE.x, (0.5f - uv.y) * SCREEN_SIZE.y);
    vec2s lattice = xy(4 * point.x + 2.5f * point.y + 9, 4 * point.x - 2.5f * point.y + 9);
    vec3s color = GLASS[((int)lattice.x + 2 * (int)lattice.y) % COUNT_OF(GLASS)];
    float lead = fminf(fraction(lattice.x), fraction(lattice.y)) / 4 - 0.02f;
    float medallion = circle(point, 0.56f), rays = star(point, 8, 0.5f);
    if (medallion < 0.02f) {
        color = rays < 0 ? xyz(1, 0.75f, 0.2f) : xyz(0.8f, 0.05f, 0.06f);
        lead = fminf(fabsf(medallion), fabsf(rays)) - 0.012f;
    }
    float frame = fminf(SCREEN_SIZE.x / 2 - point.x, SCREEN_SIZE.y / 2 - fabsf(point.y)) - 0.05f;
    return glms_vec3_scale(color, inside(-fminf(lead, frame), 0.008f));
}

/* A row of warm arches under a row of cool windows, above a dark floor. */
static vec3s paint_hall(vec2s uv, const void *subject)
{
    (void)subject;
    float across = fraction(14 * uv.x) - 0.5f;
    float arch = inside(pointed_arch(xy(across, 12 * (0.52f - uv.y)), 0.3f, 0.6f), 0.2f);
    float window = inside(pointed_arch(xy(across, 12 * (0.3f - uv.y)), 0.16f, 0.5f), 0.1f);
    return along(glms_vec3_scale(xyz(0.22f, 0.11f, 0.035f), arch), xyz(0.12f, 0.2f, 0.45f), window);
}

bool create_glow(gobo_renderer *renderer, Glow *glow)
{
    Painting screen = {"glass screen", 256, 448, paint_screen, NULL};
    gobo_material_desc desc = gobo_default_material_desc();
    glm_vec3_zero(desc.color);
    glm_vec3_broadcast(SCREEN_GLOW, desc.emissive);
    desc.double_sided = true;
    return paint_flat_cookie(renderer, screen, &glow->picture) &&
           paint_texture(renderer, screen, &desc.emissive_map.texture) &&
           gobo_create_material(renderer, &desc, &glow->glass) == GOBO_OK &&
           gobo_create_shape(renderer, GOBO_SHAPE_PLANE, 1, &glow->pane) == GOBO_OK &&
           paint_sky(renderer, (Painting){"hall", 256, 128, paint_hall, NULL}, &glow->hall);
}

void stage_glow(const Scene *scene)
{
    const Glow *glow = &scene->nave->glow;
    mat4s upright =
        glms_rotate_y(glms_translate_make(SCREEN_PLACE), atan2f(SCREEN_FACING.x, SCREEN_FACING.z));
    upright = glms_scale(glms_rotate_x(upright, TURN / 4), xyz(SCREEN_SIZE.x, 1, SCREEN_SIZE.y));
    add_prop(scene, glow->pane, glow->glass, upright);
    if (!wants_light(scene))
        return;
    gobo_light *light = add_light(scene->cast, GOBO_LIGHT_AREA,
                                  along(SCREEN_PLACE, SCREEN_FACING, 0.01f), GLMS_VEC3_ONE);
    aim_light(light, SCREEN_FACING, 0);
    light->size[0] = SCREEN_SIZE.x, light->size[1] = SCREEN_SIZE.y;
    light->intensity = 12 * SCREEN_GLOW * SCREEN_SIZE.x *
                       SCREEN_SIZE.y; /* more than it shows, to be seen among 500 */
    light->cookie = glow->picture;
    light->range = 6;
    light->importance = GOBO_IMPORTANCE_HIGH;
}
