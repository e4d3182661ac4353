#include "nave/furniture.h"

#include "nave/glass.h"
#include "nave/plan.h"

void build_bay_floor(Builder *builder)
{
    add_quad(builder, xyz(0, 0, BAY / 2), xyz(AISLE_WALL, 0, BAY / 2), xyz(AISLE_WALL, 0, -BAY / 2),
             xyz(0, 0, -BAY / 2));
}

void build_chancel(Builder *builder)
{
    for (int i = 0; i < CHANCEL_STEPS; i++) {
        float level = (float)i;
        add_box(builder, xyz(-NAVE_WALL, level * STEP_RISE, -NAVE_LENGTH),
                xyz(NAVE_WALL, (level + 1) * STEP_RISE, CHANCEL_FRONT - level * STEP_TREAD));
    }
    add_box(builder, xyz(-1.5f, 0, ALTAR_PLACE - 0.4f),
            xyz(1.5f, ALTAR_TOP - 0.15f, ALTAR_PLACE + 0.4f));
    add_box(builder, xyz(-1.7f, ALTAR_TOP - 0.15f, ALTAR_PLACE - 0.55f),
            xyz(1.7f, ALTAR_TOP, ALTAR_PLACE + 0.55f));
}

void build_pool_rim(Builder *builder)
{
    const float inner = POOL_RADIUS, outer = POOL_RADIUS + 0.2f, top = WATER_LEVEL + 0.06f;
    const vec2s profile[] = {{{outer + 0.05f, 0}},
                             {{outer, 0.06f}},
                             {{outer, top - 0.03f}},
                             {{outer - 0.03f, top}},
                             {{inner + 0.03f, top}},
                             {{inner, top - 0.03f}},
                             {{inner, 0}}};
    add_lathe(builder, xyz(0, 0, POOL_PLACE), profile, COUNT_OF(profile), 48);
}

void build_cross(Builder *builder)
{
    vec3s foot = xyz(0, ALTAR_TOP, ALTAR_PLACE - 0.2f), crossing = along(foot, GLMS_YUP, 1.5f);
    add_rod(builder, foot, along(crossing, GLMS_YUP, 0.65f), 0.06f);
    add_rod(builder, along(crossing, GLMS_XUP, -0.6f), along(crossing, GLMS_XUP, 0.6f), 0.06f);
    add_ring(builder, crossing, GLMS_ZUP, 0.36f, 0.035f);
}

static Vertex pane_vertex(vec2s point, Glazing glazing)
{
    vec2s size = pane_size(glazing);
    return (Vertex){.position = xyz(point.x, point.y, 0),
                    .uv = xy(0.5f + point.x / size.x, 0.5f - point.y / size.y)};
}

void build_window_pane(Builder *builder)
{
    Vertex corners[4];
    for (int i = 0; i < COUNT_OF(corners); i++)
        corners[i] = pane_vertex(
            xy(side_of(i) * WINDOW_HALF_WIDTH, side_of(i / 2) * WINDOW_HEIGHT / 2), GLAZING_AMBER);
    add_grid(builder, corners, 2, 2);
}

void build_rose_pane(Builder *builder)
{
    Vertex points[2 * MOST_POINTS];
    for (int i = 0; i < COUNT_OF(points); i++) {
        int row = i / 2;
        float angle = GLM_PIf * ((float)row + 0.5f) / MOST_POINTS;
        vec2s rim = xy(side_of(i) * sinf(angle), -cosf(angle));
        points[i] = pane_vertex(glms_vec2_scale(rim, ROSE_RADIUS), GLAZING_ROSE);
    }
    add_grid(builder, points, 2, MOST_POINTS);
}

void build_candle(Builder *builder)
{
    const vec2s profile[] = {{{0.032f, 0}}, {{0.036f, CANDLE_HEIGHT}}, {{0, CANDLE_HEIGHT}}};
    add_lathe(builder, GLMS_VEC3_ZERO, profile, COUNT_OF(profile), 6);
}

void build_flame(Builder *builder)
{
    const vec2s profile[] = {{{0.004f, 0}}, {{0.022f, 0.03f}}, {{0.002f, 0.1f}}};
    add_lathe(builder, GLMS_VEC3_ZERO, profile, COUNT_OF(profile), 4);
}

void build_spark(Builder *builder)
{
    const vec2s profile[] = {{{0.01f, -1}}, {{1, 0}}, {{0.01f, 1}}};
    add_lathe(builder, GLMS_VEC3_ZERO, profile, COUNT_OF(profile), 3);
}

void build_urn(Builder *builder)
{
    enum { SIDES = 20, ROWS = 14 };
    Vertex points[ROWS * (SIDES + 1)] = {0};
    for (int i = 0; i < COUNT_OF(points); i++) {
        int row = i / (SIDES + 1);
        float height = (float)row / (ROWS - 1);
        float radius = 0.17f + 0.1f * sinf(6.6f * height - 0.7f);
        points[i].position =
            around(xyz(0, 0.7f * height, 0), radius, -TURN * (float)(i % (SIDES + 1)) / SIDES);
    }
    add_grid(builder, points, SIDES + 1, ROWS);
}

void build_urn_stand(Builder *builder)
{
    const vec2s profile[] = {
        {{0.3f, 0}},      {{0.28f, 0.05f}},           {{0.09f, 0.14f}},        {{0.04f, 0.3f}},
        {{0.035f, 0.5f}}, {{0.09f, 0.57f}},           {{0.035f, 0.64f}},       {{0.045f, 0.98f}},
        {{0.2f, 1.06f}},  {{0.2f, URN_STAND_HEIGHT}}, {{0, URN_STAND_HEIGHT}},
    };
    add_lathe(builder, GLMS_VEC3_ZERO, profile, COUNT_OF(profile), 14);
}

void build_lamp_housing(Builder *builder)
{
    const vec2s profile[] = {{{0, -0.3f}}, {{0.09f, -0.28f}}, {{0.12f, 0}}, {{0, -0.05f}}};
    add_lathe(builder, GLMS_VEC3_ZERO, profile, COUNT_OF(profile), 8);
}

void build_corona(Builder *builder)
{
    vec3s hook = xyz(0, 1.7f, 0);
    add_ring(builder, GLMS_VEC3_ZERO, GLMS_YUP, CORONA_RADIUS, 0.04f);
    add_ring(builder, xyz(0, -0.14f, 0), GLMS_YUP, CORONA_RADIUS - 0.05f, 0.02f);
    for (int i = 0; i < 4; i++)
        add_rod(builder, around(GLMS_VEC3_ZERO, CORONA_RADIUS, TURN * (float)i / 4), hook, 0.012f);
    add_rod(builder, hook, xyz(0, VAULT_TOP - CORONA_HEIGHT, 0), 0.014f);
}

void build_lantern_fittings(Builder *builder)
{
    const vec2s cap[] = {{{0.17f, 0.18f}}, {{0.18f, 0.22f}}, {{0.07f, 0.33f}}, {{0.015f, 0.55f}}};
    const vec2s drop[] = {
        {{0.003f, -0.5f}}, {{0.04f, -0.38f}}, {{0.02f, -0.32f}}, {{0.13f, -0.21f}}};
    add_lathe(builder, GLMS_VEC3_ZERO, cap, COUNT_OF(cap), 10);
    add_lathe(builder, GLMS_VEC3_ZERO, drop, COUNT_OF(drop), 10);
    const float link = 0.15f;
    for (int i = 0; 0.5f + (float)i * link < LANTERN_DROP; i++) {
        builder->placement =
            glms_scale(glms_translate_make(xyz(0, 0.58f + (float)i * link, 0)), xyz(1, 2.8f, 1));
        add_ring(builder, GLMS_VEC3_ZERO, i % 2 ? GLMS_XUP : GLMS_ZUP, 0.03f, 0.008f);
    }
}
