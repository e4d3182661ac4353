#include "nave/lamps.h"

#include "nave/furniture.h"
#include "nave/plan.h"

#include <stdio.h>

enum { STAGE_LIGHTS = 6, PROFILE_STEP_DEGREES = 3, PROFILE_ANGLES = 90 / PROFILE_STEP_DEGREES + 1 };

/* A hot core inside a bright ring, which draws scallops on a wall. */
static float washer_candela(float degrees)
{
    float core = degrees / 13, ring = (degrees - 36) / 4;
    return 1000 * expf(-core * core) + 170 * expf(-ring * ring) + 60 * inside(degrees - 46, 6);
}

bool create_washer_profile(gobo_renderer *renderer, gobo_ies *profile)
{
    char text[1024];
    size_t length = (size_t)snprintf(text, sizeof text,
                                     "IESNA:LM-63-2002\n[LUMINAIRE] Wall washer\nTILT=NONE\n"
                                     "1 -1 1 %d 1 1 2 0 0 0\n1 1 20\n",
                                     PROFILE_ANGLES);
    for (int i = 0; i < PROFILE_ANGLES; i++)
        length +=
            (size_t)snprintf(text + length, sizeof text - length, "%d ", i * PROFILE_STEP_DEGREES);
    length += (size_t)snprintf(text + length, sizeof text - length, "\n0\n");
    for (int i = 0; i < PROFILE_ANGLES; i++)
        length += (size_t)snprintf(text + length, sizeof text - length, "%ld ",
                                   lrintf(washer_candela((float)(i * PROFILE_STEP_DEGREES))));
    return gobo_create_ies(renderer, text, length, "wall washer", profile) == GOBO_OK;
}

static void stage_lantern(const Scene *scene, int index)
{
    const Nave *nave = scene->nave;
    float phase = 1.46f * scene->seconds + TURN * chance(index, 1); /* a pendulum of its length */
    mat4s hung = glms_translate_make(in_bay(index / 2, side_of(index), PIER_LINE, ARCADE_APEX));
    hung = glms_rotate_x(glms_rotate_z(hung, 0.03f * cosf(phase)), 0.045f * sinf(phase));
    hung = glms_rotate_y(glms_translate_y(hung, -LANTERN_DROP), 0.5f * sinf(0.21f * phase));
    add_prop(scene, nave->meshes.lantern_fittings, nave->materials.brass, hung);
    add_prop(scene, nave->meshes.globe, nave->materials.lantern,
             glms_scale_uni(hung, LANTERN_WIDTH));

    gobo_light *light =
        add_light(scene->cast, GOBO_LIGHT_POINT, glms_vec3(hung.col[3]), xyz(1, 0.5f, 0.17f));
    glm_vec3_negate_to(hung.raw[2], light->direction);
    glm_vec3_copy(hung.raw[1], light->up);
    light->cookie = nave->patterns.lantern;
    light->falloff = GOBO_FALLOFF_INVERSE_LINEAR;
    light->intensity = 9;
    light->range = 4.1f;
}

static gobo_light *add_housed_spot(const Scene *scene, vec3s position, vec3s direction, float roll,
                                   vec3s color)
{
    versors turn = glms_quat_from_vecs(GLMS_YUP, glms_normalize(direction));
    add_prop(scene, scene->nave->meshes.lamp_housing, scene->nave->materials.brass,
             glms_quat_rotate(glms_translate_make(position), turn));
    gobo_light *light = add_light(scene->cast, GOBO_LIGHT_SPOT, position, color);
    aim_light(light, direction, roll);
    return light;
}

/* The gobo lamps stand on the gallery's ledge, and sweep the floor before the altar. */
static void stage_gobo(const Scene *scene, int index)
{
    float phase = 0.35f * scene->seconds + 2.4f * (float)index;
    vec3s position =
        in_bay(BAYS - 1 - index / 2, side_of(index + 1), NAVE_WALL - 0.45f, GALLERY_FLOOR + 0.1f);
    vec3s target = xyz(2.8f * cosf(phase), 0, position.z - 0.5f + 2 * sinf(1.3f * phase));
    gobo_light *light = add_housed_spot(scene, position, glms_vec3_sub(target, position), 2 * phase,
                                        xyz(1, 0.78f, 0.5f));
    light->cookie = scene->nave->patterns.wheel[index % GOBO_WHEEL_SLOTS];
    light->outer_angle = glm_rad(7);
    light->inner_angle = glm_rad(6.8f);
    light->falloff = GOBO_FALLOFF_INVERSE_LINEAR;
    light->intensity = 45;
    light->range = 18;
    light->beam = true;
    light->importance = GOBO_IMPORTANCE_HIGH;
}

static void stage_washer(const Scene *scene, vec3s position, vec3s direction, vec3s color)
{
    gobo_light *light =
        add_housed_spot(scene, position, direction, 0.15f * scene->seconds + position.z, color);
    light->ies = scene->nave->washer;
    light->cookie = scene->nave->patterns.ripples;
    light->outer_angle = glm_rad(52);
    light->inner_angle = glm_rad(48);
    light->falloff = GOBO_FALLOFF_INVERSE_LINEAR;
    light->intensity = 45;
    light->range = 6.5f;
}

void stage_lamps(const Scene *scene)
{
    for (int i = 0; i < 2 && wants_light(scene); i++)
        stage_washer(scene,
                     xyz(0.8f * side_of(i), CHANCEL_STEPS * STEP_RISE + 0.2f, ALTAR_PLACE + 2),
                     xyz(-0.3f * side_of(i), 0.9f, -1), xyz(0.6f, 0.3f, 0.1f));
    for (int i = 0; i < STAGE_LIGHTS && wants_light(scene); i++)
        stage_gobo(scene, i);
    for (int i = 0; i < 2 * BAYS && wants_light(scene); i++)
        stage_lantern(scene, i);
    for (int i = 0; i < 2 * BAYS && wants_light(scene); i++)
        stage_washer(scene, at_pier(i / 2, side_of(i), NAVE_WALL - 0.55f, VAULT_SPRING + 0.3f),
                     xyz(-0.3f * side_of(i), 1, i / 2 == BAYS - 1 ? 0.1f : 0), xyz(1, 0.62f, 0.3f));
    for (int i = 0; i < 2 * BAYS && wants_light(scene); i++)
        stage_washer(scene, in_bay(i / 2, side_of(i), AISLE_WALL - 0.35f, 0.3f),
                     xyz(0.05f * side_of(i), 1, 0), xyz(1, 0.55f, 0.25f));
}
