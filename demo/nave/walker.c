#include "nave/walker.h"

#include "builder.h"
#include "nave/plan.h"

#include <string.h>

typedef enum Limb { BODY, LEFT_LEG, RIGHT_LEG, LEFT_ARM, RIGHT_ARM, LIMBS } Limb;
_Static_assert((int)LIMBS <= (int)MOST_JOINTS, "a cast has room for one pose");

/* Metres. It faces +Z. */
static const float HIP = 0.95f, SHOULDER = 1.42f, ARM_SIDE = 0.25f, STRIDE = 1.3f, PACE = 0.9f;

/* Two joints: the body, and one limb. */
static void bind_to(Builder *builder, size_t first, bool arm)
{
    for (size_t i = first; i < builder->vertex_count; i++) {
        Vertex *vertex = &builder->vertices[i];
        vec3s at = vertex->position;
        float share = arm ? glm_smoothstep(SHOULDER, SHOULDER - 0.2f, at.y)
                          : glm_smoothstep(HIP, 0.4f, at.y) * glm_smoothstep(0, 0.15f, fabsf(at.x));
        const uint8_t joints[4] = {BODY, (uint8_t)((arm ? LEFT_ARM : LEFT_LEG) + (at.x < 0))};
        const uint8_t weight = (uint8_t)(255 * share), weights[4] = {255 - weight, weight};
        memcpy(vertex->joints, joints, sizeof joints);
        memcpy(vertex->weights, weights, sizeof weights);
    }
    builder->skinned = true;
}

static void build_walker(Builder *builder)
{
    const vec2s habit[] = {xy(0, 0.1f),     xy(0.3f, 0.1f),  xy(0.27f, 0.35f), xy(0.23f, 0.65f),
                           xy(0.18f, 1),    xy(0.2f, 1.25f), xy(0.22f, 1.4f),  xy(0.1f, 1.5f),
                           xy(0.12f, 1.6f), xy(0.11f, 1.7f), xy(0.05f, 1.78f), xy(0, 1.8f)};
    const vec2s sleeve[] = {xy(0, 0.78f),    xy(0.085f, 0.82f), xy(0.065f, 1.1f),
                            xy(0.06f, 1.3f), xy(0.05f, 1.4f),   xy(0, 1.45f)};
    add_lathe(builder, GLMS_VEC3_ZERO, habit, COUNT_OF(habit), 16);
    for (int i = 0; i < 2; i++)
        add_box(builder, xyz(side_of(i) * 0.15f - 0.045f, 0, -0.05f),
                xyz(side_of(i) * 0.15f + 0.045f, 0.12f, 0.2f));
    bind_to(builder, 0, false);
    size_t first = builder->vertex_count;
    for (int i = 0; i < 2; i++)
        add_lathe(builder, xyz(side_of(i) * ARM_SIDE, 0, 0), sleeve, COUNT_OF(sleeve), 8);
    bind_to(builder, first, true);
}

bool create_walker(gobo_renderer *renderer, Walker *walker)
{
    gobo_material_desc wool = gobo_default_material_desc();
    glm_vec3_copy((vec3){0.8f, 0.74f, 0.62f}, wool.color);
    wool.gloss = 0.1f;
    return build_mesh(renderer, build_walker, "walker", &walker->mesh) &&
           gobo_create_material(renderer, &wool, &walker->habit) == GOBO_OK;
}

static mat4s swung(float height, float angle)
{
    return glms_rotate_at(GLMS_MAT4_IDENTITY, xyz(0, height, 0), angle, GLMS_XUP);
}

void stage_walker(const Scene *scene)
{
    const float radius = POOL_RADIUS + 1.1f;
    float walked = PACE * scene->seconds, angle = -0.7f + walked / radius;
    float swing = 0.33f * sinf(TURN * walked / STRIDE);
    const mat4s pose[LIMBS] = {GLMS_MAT4_IDENTITY_INIT, swung(HIP, swing), swung(HIP, -swing),
                               swung(SHOULDER, -swing), swung(SHOULDER, swing)};
    memcpy(scene->cast->joints, pose, sizeof pose);
    vec3s place = around(xyz(0, HIP * (cosf(swing) - 1), POOL_PLACE), radius, angle);
    const Walker *walker = &scene->nave->walker;
    gobo_draw *draw = add_draw(scene->cast, walker->mesh, walker->habit,
                               glms_rotate_y(glms_translate_make(place), -angle));
    draw->joints = scene->cast->joints[0];
    draw->joint_count = LIMBS;
}
