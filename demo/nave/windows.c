#include "nave/windows.h"

#include "nave/masonry.h"
#include "nave/plan.h"

static const vec3s SUNWARD_SHAFT = {{1, -0.85f, -0.24f}}, ROSE_SHAFT = {{0.01f, -0.6f, 1}};

/* The sun is on the left. Its strength, in lux, varies so that a few shafts lead. */
static const struct Window {
    Glazing glazing;
    float lux;
    bool real; /* the glass itself colours the light, which has no cookie */
} CLERESTORY[BAYS] = {{GLAZING_RUBY, 0, false},      {GLAZING_AMBER, 0, false},
                      {GLAZING_SAPPHIRE, 13, false}, {GLAZING_AMBER, 44, false},
                      {GLAZING_RUBY, 7, false},      {GLAZING_SAPPHIRE, 22, false},
                      {GLAZING_SAPPHIRE, 16, false}},
  AISLE[BAYS] = {{GLAZING_SAPPHIRE, 0, false},  {GLAZING_RUBY, 0, false},
                 {GLAZING_SAPPHIRE, 16, false}, {GLAZING_AMBER, 24, true},
                 {GLAZING_RUBY, 22, false},     {GLAZING_AMBER, 14, false},
                 {GLAZING_SAPPHIRE, 14, false}};

bool create_projectors(gobo_renderer *renderer, gobo_light projectors[GLAZING_COUNT])
{
    for (int i = 0; i < GLAZING_COUNT; i++) {
        bool rose = i == GLAZING_ROSE;
        if (!create_projector(renderer, (Glazing)i, rose ? GLMS_XUP : xyz(0, 0, -1),
                              rose ? ROSE_SHAFT : SUNWARD_SHAFT, &projectors[i]))
            return false;
    }
    return true;
}

/* A projector keeps still, and its shadow cached, while clouds pass over it. */
static void stage_window(const Scene *scene, struct Window window, mat4s placement)
{
    const Nave *nave = scene->nave;
    gobo_mesh pane =
        window.glazing == GLAZING_ROSE ? nave->meshes.rose_pane : nave->meshes.window_pane;
    if (window.real)
        add_draw(scene->cast, pane, nave->materials.stained_glass, placement);
    else
        add_prop(scene, pane, nave->materials.panes[window.glazing], placement);
    if (window.lux == 0 || !wants_light(scene))
        return;
    vec3s centre = glms_vec3(placement.col[3]);
    gobo_light *light = add_light(scene->cast, GOBO_LIGHT_SPOT, centre, GLMS_VEC3_ONE);
    *light = nave->projectors[window.glazing];
    glm_vec3_add(light->position, centre.raw, light->position);
    light->intensity = window.lux * (0.85f + 0.15f * cosf(0.5f * scene->seconds + 0.1f * centre.z));
    light->importance = GOBO_IMPORTANCE_HIGH; /* without its cookie it would be a white flood */
    light->shadow = true;
    light->tinted_shadow = window.real;
    if (window.real)
        light->cookie = (gobo_cookie){0};
    light->radius = 0.02f * glms_vec3_norm(from_floats(nave->projectors[window.glazing].position));
    light->beam =
        window.glazing != GLAZING_ROSE; /* which points at the viewer, and would be a fog */
}

static void stage_side_window(const Scene *scene, struct Window window, vec3s sill)
{
    float side = glm_signf(sill.x);
    vec3s centre = xyz(sill.x + side * GLASS_DEPTH, sill.y + WINDOW_HEIGHT / 2, sill.z);
    if (side > 0)
        window = (struct Window){window.glazing, 0, false};
    stage_window(scene, window, glms_rotate_y(glms_translate_make(centre), -side * TURN / 4));
}

static void stage_end_windows(const Scene *scene, int end)
{
    mat4s wall = end_placement(end);
    stage_window(scene, (struct Window){GLAZING_ROSE, end ? 0 : 8, false},
                 glms_translate(wall, xyz(0, ROSE_HEIGHT, 0.03f)));
    for (int i = 0; i < END_WINDOWS; i++) {
        vec3s centre = glms_vec3_add(end_window_sill(i), xyz(0, WINDOW_HEIGHT / 2, -GLASS_DEPTH));
        stage_window(scene, (struct Window){i % 2 ? GLAZING_SAPPHIRE : GLAZING_RUBY, 0, false},
                     glms_translate(wall, centre));
    }
}

/* The blue of the side away from the sun, dappled by drifting cloud. */
static void stage_cloud_light(const Scene *scene)
{
    gobo_light *light =
        add_light(scene->cast, GOBO_LIGHT_DIRECTIONAL, GLMS_VEC3_ZERO, xyz(0.3f, 0.48f, 1));
    aim_light(light, xyz(-1, -0.55f, -0.3f), 0);
    light->intensity = 0.9f;
    light->cookie = scene->nave->patterns.clouds;
    light->cookie_size = 24;
    light->cookie_offset[0] = fraction(0.02f * scene->seconds);
}

void stage_windows(const Scene *scene)
{
    for (int end = 0; end < 2; end++)
        stage_end_windows(scene, end);
    for (int i = 0; i < 2 * BAYS; i++) {
        int bay = i / 2;
        stage_side_window(scene, CLERESTORY[bay],
                          in_bay(bay, side_of(i), NAVE_WALL, CLERESTORY_SILL));
        stage_side_window(scene, AISLE[bay], in_bay(bay, side_of(i), AISLE_WALL, AISLE_SILL));
    }
    if (wants_light(scene))
        stage_cloud_light(scene);
}
