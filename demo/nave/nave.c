#include "nave/nave.h"

#include "nave/flames.h"
#include "nave/furniture.h"
#include "nave/glow.h"
#include "nave/lamps.h"
#include "nave/masonry.h"
#include "nave/plan.h"
#include "nave/walker.h"
#include "nave/windows.h"

static bool create_meshes(gobo_renderer *renderer, Meshes *meshes)
{
    const struct {
        void (*build)(Builder *);
        const char *label;
        gobo_mesh *mesh;
    } list[] = {
        {build_bay_walls, "bay walls", &meshes->bay_walls},
        {build_bay_mouldings, "bay mouldings", &meshes->bay_mouldings},
        {build_bay_vaults, "bay vaults", &meshes->bay_vaults},
        {build_pier, "pier", &meshes->pier},
        {build_end_wall, "end wall", &meshes->end_wall},
        {build_end_mouldings, "end mouldings", &meshes->end_mouldings},
        {build_bay_floor, "bay floor", &meshes->bay_floor},
        {build_chancel, "chancel", &meshes->chancel},
        {build_pool_rim, "pool rim", &meshes->pool_rim},
        {build_cross, "cross", &meshes->cross},
        {build_window_pane, "window pane", &meshes->window_pane},
        {build_rose_pane, "rose pane", &meshes->rose_pane},
        {build_candle, "candle", &meshes->candle},
        {build_flame, "flame", &meshes->flame},
        {build_spark, "spark", &meshes->spark},
        {build_urn, "urn", &meshes->urn},
        {build_urn_stand, "urn stand", &meshes->urn_stand},
        {build_lamp_housing, "lamp housing", &meshes->lamp_housing},
        {build_corona, "corona", &meshes->corona},
        {build_lantern_fittings, "lantern fittings", &meshes->lantern_fittings},
    };
    for (int i = 0; i < COUNT_OF(list); i++)
        if (!build_mesh(renderer, list[i].build, list[i].label, list[i].mesh))
            return false;
    return gobo_create_shape(renderer, GOBO_SHAPE_SPHERE, 1, &meshes->globe) == GOBO_OK;
}

/* Blue from the high windows, and candlelight thrown back by the floor. */
static bool gather_dusk(gobo_sh *dusk)
{
    gobo_light bounce = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
    glm_vec3_copy((vec3){0, 1, 0}, bounce.direction);
    glm_vec3_copy((vec3){0.13f, 0.07f, 0.04f}, bounce.color);
    return gobo_sh_add_ambient(dusk, (vec3){0.026f, 0.033f, 0.06f}) == GOBO_OK &&
           gobo_sh_add_light(dusk, &bounce, GLM_VEC3_ZERO) == GOBO_OK;
}

bool create_nave(gobo_renderer *renderer, const Patterns *patterns, Nave *nave)
{
    *nave = (Nave){.patterns = *patterns};
    return create_meshes(renderer, &nave->meshes) && create_materials(renderer, &nave->materials) &&
           create_projectors(renderer, nave->projectors) &&
           create_washer_profile(renderer, &nave->washer) && gather_dusk(&nave->dusk) &&
           create_glow(renderer, &nave->glow) && create_walker(renderer, &nave->walker);
}

gobo_camera nave_camera(void)
{
    gobo_camera camera = gobo_default_camera();
    glm_vec3_copy((vec3){-0.9f, 2.7f, -3.8f}, camera.position);
    glm_vec3_copy((vec3){0.2f, 8.3f, -35}, camera.target);
    camera.fov = glm_rad(60);
    camera.far_plane = 200;

    return camera;
}

static mat4s on_side(float side, float z)
{
    return glms_scale(glms_translate_make(xyz(0, 0, z)), xyz(side, 1, 1));
}

static void stage_building(const Scene *scene)
{
    const Meshes *meshes = &scene->nave->meshes;
    const Materials *materials = &scene->nave->materials;
    Cast *cast = scene->cast;
    for (int i = 0; i < 2 * BAYS; i++) {
        mat4s bay = on_side(side_of(i), in_bay(i / 2, 0, 0, 0).z);
        add_draw(cast, meshes->bay_walls, materials->ashlar, bay);
        add_draw(cast, meshes->bay_mouldings, materials->moulding, bay);
        add_draw(cast, meshes->bay_vaults, materials->vault, bay);
        add_prop(scene, meshes->bay_floor, materials->floor, bay);
    }
    for (int i = 0; i < 2 * (BAYS + 1); i++)
        add_draw(cast, meshes->pier, materials->ashlar,
                 on_side(side_of(i), at_pier(i / 2 - 1, 0, 0, 0).z));
    for (int end = 0; end < 2; end++) {
        add_prop(scene, meshes->end_wall, materials->ashlar, end_placement(end));
        add_prop(scene, meshes->end_mouldings, materials->moulding, end_placement(end));
    }

    add_draw(cast, meshes->chancel, materials->marble, GLMS_MAT4_IDENTITY);
    add_draw(cast, meshes->pool_rim, materials->marble, GLMS_MAT4_IDENTITY);
    add_draw(cast, meshes->cross, materials->brass, GLMS_MAT4_IDENTITY);
}

void stage_nave(const Nave *nave, size_t light_count, float seconds, Cast *cast, gobo_frame *frame)
{
    Scene scene = {nave, cast, light_count, seconds};
    stage_building(&scene);
    stage_windows(&scene);
    stage_glow(&scene);
    stage_lamps(&scene);
    stage_flames(&scene);
    stage_walker(&scene);
    frame->sh = &nave->dusk;
    frame->sky = nave->glow.hall;
    frame->hide_sky = true;
    frame->haze = 0.09f;
    frame->scene_reflections = true;
    gobo_set_quality(frame, GOBO_QUALITY_MEDIUM);
}
