#include "nave/flames.h"

#include "nave/furniture.h"
#include "nave/masonry.h"
#include "nave/plan.h"

enum {
    URNS = 8,
    CORONAS = 4,
    PER_CORONA = 16,
    PER_PLINTH = 10,
    PER_STEP = 26,
    PER_BORDER = 32,
    FULL_SIZE_SPARKS = 600, /* more than these shrink, so that the cost grows slowly */
    MOST_DRAWN_SPARKS = 5000,
};

static vec3s urn_foot(int index)
{
    return in_bay(2 + index / 2, side_of(index), 3.6f, 0);
}

static vec3s corona_centre(int index)
{
    return at_pier(3 + index / 2, side_of(index), 2.9f, CORONA_HEIGHT);
}

static vec3s in_urn(int index)
{
    return along(urn_foot(index), GLMS_YUP, URN_STAND_HEIGHT);
}

static vec3s on_corona(int index)
{
    vec3s centre = along(corona_centre(index % CORONAS), GLMS_YUP, 0.03f);
    int place = index / CORONAS;
    return around(centre, CORONA_RADIUS, TURN * (float)place / PER_CORONA);
}

static vec3s on_plinth(int index)
{
    int pier = index / PER_PLINTH;
    return around(at_pier(pier / 2, side_of(pier), PIER_LINE, PLINTH_TOP), PLINTH_RADIUS - 0.16f,
                  TURN * ((float)index + 0.5f * chance(index, 2)) / PER_PLINTH);
}

static vec3s on_step(int index)
{
    int step = index / PER_STEP, place = index % PER_STEP / 2;
    return xyz(side_of(index) * (1.1f + 0.27f * ((float)place + 0.6f * chance(index, 3))),
               (float)(step + 1) * STEP_RISE,
               CHANCEL_FRONT - ((float)step + 0.2f + 0.4f * chance(index, 4)) * STEP_TREAD);
}

static vec3s on_altar(int index)
{
    return xyz(0.4f * ((float)index - 3.5f), ALTAR_TOP, ALTAR_PLACE + 0.35f);
}

static vec3s in_gallery(int index)
{
    int wall = index / GALLERY_ARCHES;
    return along(in_bay(wall / 2, side_of(wall), NAVE_WALL - 0.16f, GALLERY_FLOOR), GLMS_ZUP,
                 gallery_arch_middle(index % GALLERY_ARCHES));
}

static vec3s along_border(int index)
{
    int place = index / 2;
    return xyz(side_of(index) * 4.0f, 0, CHANCEL_FRONT * (1 - ((float)place + 0.5f) / PER_BORDER));
}

static const struct Holder {
    vec3s (*place)(int index);
    int count;
    float size, range; /* times a votive's; metres */
} HOLDERS[] = {
    {in_urn, URNS, 1.5f, 1.2f},
    {on_altar, 8, 2.4f, 3.2f},
    {on_step, CHANCEL_STEPS *PER_STEP, 1.2f, 1.0f},
    {on_corona, CORONAS *PER_CORONA, 1.3f, 0.6f},
    {on_plinth, 2 * (BAYS - 1) * PER_PLINTH, 1, 1.0f},
    {in_gallery, 2 * BAYS *GALLERY_ARCHES, 1.2f, 1.3f},
    {along_border, 2 * PER_BORDER, 1, 0.8f},
};

static void stage_candle(const Scene *scene, const struct Holder *holder, int index)
{
    const Nave *nave = scene->nave;
    int seed = (int)scene->cast->light_count;
    float phase = scene->seconds * (5 + 4 * chance(seed, 5)) + TURN * chance(seed, 6);
    float flicker = 0.6f * sinf(phase) + 0.4f * sinf(2.7f * phase);
    float height = holder->size * (0.7f + 0.9f * chance(seed, 7));
    vec3s foot = holder->place(index), wick = along(foot, GLMS_YUP, height * CANDLE_HEIGHT);
    add_prop(scene, nave->meshes.candle, nave->materials.wax,
             glms_scale(glms_translate_make(foot), xyz(1, height, 1)));
    add_prop(scene, nave->meshes.flame, nave->materials.flame,
             glms_scale(glms_translate_make(wick), xyz(1, 1 + 0.2f * flicker, 1)));

    vec3s heart = glms_vec3_add(wick, xyz(0.012f * flicker, 0.13f, 0.012f * cosf(1.3f * phase)));
    gobo_light *light = add_light(scene->cast, GOBO_LIGHT_POINT, heart, xyz(1, 0.42f, 0.11f));
    aim_light(light, around(GLMS_VEC3_ZERO, 1, (float)seed + 0.04f * flicker), 0);
    light->cookie = nave->patterns.votive;
    light->falloff = GOBO_FALLOFF_RANGE_SQUARED;
    light->intensity = 5.5f * (1 + 0.15f * flicker);
    light->range = holder->range;
}

/* Sparks rise in even strings along the masonry, so that more of them draw it more clearly. */
static vec3s spark_place(int index, float seconds, float gap)
{
    const double golden = 0.6180339887498949;
    int wall = index % (2 * BAYS), line = index / (2 * BAYS) % MASONRY_LINES;
    int bead = index / (2 * BAYS * MASONRY_LINES);
    float progress = fraction((float)fmod(golden * bead, 1) + chance(wall, line) + 0.03f * seconds);
    vec3s place = trace_masonry(line, progress, gap);
    return along(in_bay(wall / 2, side_of(wall), place.x, place.y), GLMS_ZUP, place.z);
}

static void stage_sparks(const Scene *scene)
{
    int count = (int)(scene->light_count - scene->cast->light_count);
    float size = powf(FULL_SIZE_SPARKS / fmaxf((float)count, FULL_SIZE_SPARKS), 0.42f);
    float range = 1.1f * size;
    for (int i = 0; i < count; i++) {
        vec3s position = spark_place(i, scene->seconds, 0.2f * range);
        gobo_light *light = add_light(scene->cast, GOBO_LIGHT_POINT, position, xyz(1, 0.5f, 0.15f));
        light->cookie = scene->nave->patterns.spark;
        light->falloff = GOBO_FALLOFF_RANGE_SQUARED;
        light->intensity = 9 * sqrtf(size);
        light->range = range;
        if (i < MOST_DRAWN_SPARKS)
            add_prop(scene, scene->nave->meshes.spark, scene->nave->materials.flame,
                     glms_scale_uni(glms_translate_make(position), 0.022f));
    }
}

void stage_flames(const Scene *scene)
{
    const Meshes *meshes = &scene->nave->meshes;
    const Materials *materials = &scene->nave->materials;
    for (int i = 0; i < URNS; i++) {
        add_draw(scene->cast, meshes->urn_stand, materials->brass,
                 glms_translate_make(urn_foot(i)));
        add_prop(scene, meshes->urn, materials->glass, glms_translate_make(in_urn(i)));
    }
    for (int i = 0; i < CORONAS; i++)
        add_draw(scene->cast, meshes->corona, materials->brass,
                 glms_translate_make(corona_centre(i)));
    for (const struct Holder *holder = HOLDERS; holder < HOLDERS + COUNT_OF(HOLDERS); holder++)
        for (int i = 0; i < holder->count && wants_light(scene); i++)
            stage_candle(scene, holder, i);
    stage_sparks(scene);
}
