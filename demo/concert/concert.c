#include "concert/concert.h"

#include "builder.h"
#include "concert/people.h"
#include "concert/pictures.h"
#include "concert/rig.h"

static const vec3s SCREEN_PLACE = {{0, 6.1f, 0.3f - DECK_DEPTH}};
static const vec2s SCREEN_SIZE = {{12, 5}};

#define SCREEN_GLOW 0.55f /* candela a square metre */

static void build_deck(Builder *builder)
{
    add_box(builder, xyz(-DECK_HALF_WIDTH, 0, -DECK_DEPTH), xyz(DECK_HALF_WIDTH, DECK_HEIGHT, 0));
    add_box(builder, xyz(-2, DECK_HEIGHT, -8.6f), xyz(2, DECK_HEIGHT + RISER_HEIGHT, -6));
}

/* The hall is its floor, and the drapes behind the stage. */
static void build_hall(Builder *builder)
{
    add_box(builder, xyz(-40, -0.2f, -DECK_DEPTH), xyz(40, 0, 50));
    add_box(builder, xyz(-40, 0, -DECK_DEPTH - 0.2f), xyz(40, 24, -DECK_DEPTH));
}

static bool create_finishes(gobo_renderer *renderer, Concert *concert)
{
    const struct {
        float albedo, gloss, metallic;
        gobo_material *material;
    } list[] = {
        {0.4f, 0.9f, 0.6f, &concert->boards}, {0.07f, 0.1f, 0, &concert->drapes},
        {0.5f, 0.5f, 0.6f, &concert->steel},  {0.03f, 0.5f, 0, &concert->housing},
        {0.4f, 0.3f, 0, &concert->clothes},
    };
    for (int i = 0; i < COUNT_OF(list); i++) {
        gobo_material_desc desc = gobo_default_material_desc();
        glm_vec3_broadcast(list[i].albedo, desc.color);
        desc.gloss = list[i].gloss, desc.metallic = list[i].metallic;
        desc.mirror = list[i].material == &concert->boards;
        if (gobo_create_material(renderer, &desc, list[i].material) != GOBO_OK)
            return false;
    }
    return true;
}

bool create_concert(gobo_renderer *renderer, const Patterns *patterns, Concert *concert)
{
    *concert = (Concert){0};
    return create_finishes(renderer, concert) && create_pictures(renderer, patterns, concert) &&
           build_mesh(renderer, build_deck, "deck", &concert->deck) &&
           build_mesh(renderer, build_hall, "hall", &concert->hall) &&
           gobo_create_shape(renderer, GOBO_SHAPE_PLANE, 1, &concert->screen) == GOBO_OK &&
           create_rig(renderer, concert) && create_people(renderer, concert);
}

gobo_camera concert_camera(void)
{
    gobo_camera camera = gobo_default_camera();
    glm_vec3_copy((vec3){0, 5.6f, 14.5f}, camera.position);
    glm_vec3_copy((vec3){0, 5.7f, -5}, camera.target);
    camera.fov = glm_rad(46);
    camera.far_plane = 200;
    return camera;
}

/* A mesh shows its picture to the front, and a light's is upright from behind: so the light's is
 * mirrored. */
static void stage_screen(const Concert *concert, float seconds, Cast *cast)
{
    float glow = SCREEN_GLOW * (1 - 0.2f * fraction(seconds / (2 * BEAT)));
    mat4s upright = glms_rotate_x(glms_translate_make(SCREEN_PLACE), TURN / 4);
    gobo_draw *draw = add_draw(cast, concert->screen, concert->picture,
                               glms_scale(upright, xyz(SCREEN_SIZE.x, 1, SCREEN_SIZE.y)));
    glm_vec3_broadcast(glow, draw->tint);
    draw->cast_shadow = false;

    gobo_light *light =
        add_light(cast, GOBO_LIGHT_AREA, along(SCREEN_PLACE, GLMS_ZUP, 0.01f), GLMS_VEC3_ONE);
    aim_light(light, GLMS_ZUP, 0);
    light->size[0] = SCREEN_SIZE.x, light->size[1] = SCREEN_SIZE.y;
    light->intensity = glow * SCREEN_SIZE.x * SCREEN_SIZE.y;
    light->range = 30;
    light->cookie = concert->picture_cookie;
    light->cookie_mirrored = true;
    light->importance = GOBO_IMPORTANCE_HIGH;
}

static void fill_air(float seconds, gobo_frame *frame)
{
    const vec3s drift = {{0.35f, 0.12f, 0.1f}}; /* metres a second */
    frame->haze = 0.04f;
    frame->haze_anisotropy = 0.3f;
    frame->haze_noise = (gobo_haze_noise){.amount = 0.85f, .size = 2.5f};
    glm_vec3_copy(glms_vec3_scale(drift, seconds).raw, frame->haze_noise.offset);
}

void stage_concert(const Concert *concert, size_t head_count, float seconds, Cast *cast,
                   gobo_frame *frame)
{
    add_draw(cast, concert->deck, concert->boards, GLMS_MAT4_IDENTITY)->cast_shadow = false;
    add_draw(cast, concert->hall, concert->drapes, GLMS_MAT4_IDENTITY)->cast_shadow = false;
    stage_screen(concert, seconds, cast);
    stage_rig(concert, head_count, seconds, cast);
    stage_people(concert, seconds, cast);
    glm_vec3_copy((vec3){0.07f, 0.07f, 0.16f}, frame->ambient);
    fill_air(seconds, frame);
    frame->scene_reflections = true;
    gobo_set_quality(frame, GOBO_QUALITY_MEDIUM);
}
