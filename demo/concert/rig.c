#include "concert/rig.h"

#include "builder.h"
#include "concert/cues.h"

/* Metres. A head turns about its middle, which is this far from its lens and from its truss. */
static const float TO_LENS = 0.24f, TO_TRUSS = 0.62f, LENS_RADIUS = 0.09f;

static const int GROUP_SIZES[GROUP_COUNT] = {
    [KEYS] = 5, [RING] = 24, [FLOOR] = 36, [TOWERS] = 24, [ARCH] = 48, [BRIDGE] = 48, [LIP] = 15};

/* `u` runs from -1 to 1 through the group. */
static vec3s head_place(Group group, float u)
{
    switch (group) {
    case KEYS:
        return xyz(9 * u, 14, 6);
    case RING:
        return around(xyz(0, 10.4f, -4.5f), 3.6f, GLM_PIf * u * 23 / 24 + TURN / 4);
    case FLOOR:
        return xyz(12.2f * u, DECK_HEIGHT + 0.4f, -9.6f);
    case TOWERS:
        return xyz(copysignf(12.4f, u), 2.4f + 8 * fabsf(u), -4);
    case ARCH:
        return xyz(13 * u, 13.2f - 3.4f * u * u, -9.6f);
    case BRIDGE:
        return xyz(12.6f * u, 12 - 0.8f * u * u, -1.4f);
    default:
        return xyz(11.5f * u, DECK_HEIGHT + 0.4f, -0.5f);
    }
}

/* Which way its base lies: toward a truss or the deck. */
static vec3s toward_mount(Group group, float u)
{
    if (group == TOWERS)
        return xyz(copysignf(1, u), 0, 0);
    return xyz(0, group == FLOOR || group == LIP ? -1.0f : 1.0f, 0);
}

/* A length of box truss: four chords, and a brace on each side. */
static void add_truss(Builder *builder, vec3s from, vec3s to, vec3s side)
{
    vec3s way = glms_vec3_sub(to, from), corner = glms_vec3_scale(side, 0.28f);
    corner = glms_vec3_rotate(corner, TURN / 8, way);
    for (int i = 0; i < 4; i++) {
        vec3s next = glms_vec3_rotate(corner, TURN / 4, way);
        add_rod(builder, glms_vec3_add(from, corner), glms_vec3_add(to, corner), 0.028f);
        add_rod(builder, glms_vec3_add(from, corner), glms_vec3_add(to, next), 0.016f);
        corner = next;
    }
}

static vec3s truss_place(Group group, float u)
{
    return along(head_place(group, u), toward_mount(group, u), TO_TRUSS);
}

static void build_trusses(Builder *builder)
{
    enum { BAYS = 48 };
    static const Group HUNG[] = {KEYS, RING, ARCH, BRIDGE};
    for (int i = 0; i < COUNT_OF(HUNG) * BAYS; i++) {
        Group group = HUNG[i / BAYS];
        float step = 2.0f / BAYS * 24 / 23, u = step * ((float)(i % BAYS) - 0.5f * BAYS);
        add_truss(builder, truss_place(group, u), truss_place(group, u + step), GLMS_YUP);
    }
    for (int i = 0; i < BAYS; i++) {
        int bay = i / 2;
        vec3s foot = truss_place(TOWERS, i % 2 ? 1.0f : -1.0f);
        foot.y = 0.5f * (float)bay;
        add_truss(builder, foot, along(foot, GLMS_YUP, 0.5f), GLMS_XUP);
    }
}

/* The yoke's base is toward -Y, and its arms hold the head on the X axis. */
static void build_yoke(Builder *builder)
{
    add_box(builder, xyz(-0.19f, -0.42f, -0.15f), xyz(0.19f, -0.3f, 0.15f));
    add_box(builder, xyz(-0.19f, -0.3f, -0.05f), xyz(-0.15f, 0.05f, 0.05f));
    add_box(builder, xyz(0.15f, -0.3f, -0.05f), xyz(0.19f, 0.05f, 0.05f));
}

/* The head shines along +Y. */
static void build_head(Builder *builder)
{
    const vec2s barrel[] = {xy(0, -0.22f), xy(0.11f, -0.2f), xy(0.145f, -0.05f),
                            xy(0.12f, TO_LENS - 0.02f), xy(0, TO_LENS - 0.02f)};
    add_lathe(builder, GLMS_VEC3_ZERO, barrel, COUNT_OF(barrel), 10);
}

static void build_lens(Builder *builder)
{
    const vec2s glass[] = {xy(LENS_RADIUS, TO_LENS - 0.02f), xy(LENS_RADIUS, TO_LENS - 0.005f),
                           xy(0, TO_LENS - 0.002f)};
    add_lathe(builder, GLMS_VEC3_ZERO, glass, COUNT_OF(glass), 10);
}

bool create_rig(gobo_renderer *renderer, Concert *concert)
{
    gobo_material_desc glow = gobo_default_material_desc();
    glow.unlit = true;
    return gobo_create_material(renderer, &glow, &concert->glow) == GOBO_OK &&
           build_mesh(renderer, build_trusses, "trusses", &concert->trusses) &&
           build_mesh(renderer, build_yoke, "yoke", &concert->yoke) &&
           build_mesh(renderer, build_head, "head", &concert->head) &&
           build_mesh(renderer, build_lens, "lens", &concert->lens);
}

static mat4s placed(vec3s position, vec3s x, vec3s y)
{
    return (mat4s){.col = {glms_vec4(x, 0), glms_vec4(y, 0), glms_vec4(glms_cross(x, y), 0),
                           glms_vec4(position, 1)}};
}

/* The yoke pans about its mount, and the head tilts between its arms. */
static void add_fixture(const Concert *concert, Head head, vec3s mount, gobo_light *light,
                        Cast *cast)
{
    vec3s aim = from_floats(light->direction), axle = glms_cross(mount, aim);
    axle = glms_vec3_norm(axle) > 1e-4f ? glms_normalize(axle) : GLMS_ZUP;
    mat4s barrel = placed(head.place, axle, aim);
    add_draw(cast, concert->yoke, concert->housing,
             placed(head.place, axle, glms_vec3_negate(mount)))
        ->cast_shadow = false;
    add_draw(cast, concert->head, concert->housing, barrel)->cast_shadow = false;
    gobo_draw *lens = add_draw(cast, concert->lens, concert->glow, barrel);
    glm_vec3_copy(light->color, lens->tint);
    lens->cast_shadow = false;

    glm_vec3_copy(along(head.place, aim, TO_LENS).raw, light->position);
    light->lens_radius = LENS_RADIUS;
}

void stage_rig(const Concert *concert, size_t head_count, float seconds, Cast *cast)
{
    add_draw(cast, concert->trusses, concert->steel, GLMS_MAT4_IDENTITY)->cast_shadow = false;
    size_t number = 0;
    for (Group group = 0; group < GROUP_COUNT; group++)
        for (int i = 0; i < GROUP_SIZES[group]; i++, number++) {
            float u = 2 * (float)i / (float)(GROUP_SIZES[group] - 1) - 1;
            Head head = {group, u < 0 ? i : GROUP_SIZES[group] - 1 - i, u, head_place(group, u)};
            gobo_light light = play_cues(concert, head, seconds);
            if (number >= head_count)
                glm_vec3_zero(light.color);
            add_fixture(concert, head, toward_mount(group, u), &light, cast);
            if (number < head_count)
                *add_light(cast, GOBO_LIGHT_SPOT, head.place, GLMS_VEC3_ZERO) = light;
        }
}
