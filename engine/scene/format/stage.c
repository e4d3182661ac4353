#include "scene/format/stage.h"

#include "scene/format/materials.h"
#include "scene/load/fields.h"

#include <string.h>

Placement gobo__plain_placement(void)
{
    gobo_draw plain = gobo_default_draw((gobo_mesh){0}, (gobo_material){0});
    return (Placement){.transform = glms_mat4_identity(),
                       .layers = plain.layers,
                       .cast_shadow = plain.cast_shadow,
                       .cast_bounce = plain.cast_bounce,
                       .tint = {1, 1, 1, 1},
                       .uv_rect = {0, 0, 1, 1}};
}

/* A transformed box with no margin for rounding, which transformed_box() has: these bounds are
 * shown to users. */
static Box exact_bounds(mat4s transform, Box box)
{
    vec3s half_size = box_half_size(box), reach = glms_vec3_zero();
    for (int axis = 0; axis < 3; axis++)
        reach =
            vec3_along(reach, glms_vec3_abs(glms_vec3(transform.col[axis])), half_size.raw[axis]);
    return box_around(glms_mat4_mulv3(transform, box_centre(box), 1), reach);
}

static bool check_distance(const Place *asker, const float point[3])
{
    return all_within(point, 3, -FARTHEST, FARTHEST) ||
           REFUSE(asker, GOBO_ERROR_LIMIT, "it reaches more than 1e12 m from the origin");
}

static bool dress(const Place *asker, const Surface *surface, const Place *overrides,
                  gobo_material *material)
{
    gobo_material_desc desc = surface->material;
    return (!overrides || gobo__read_material(overrides, &desc)) &&
           gobo__share_material(asker, &desc, material);
}

bool gobo__add_surface(const Place *asker, const Surface *surface, const Placement *placement)
{
    gobo_scene *scene = asker->loader->scene;
    gobo_draw draw = gobo_default_draw(surface->mesh, (gobo_material){0});
    memcpy(draw.transform, placement->transform.raw, sizeof draw.transform);
    draw.layers = placement->layers;
    draw.cast_shadow = placement->cast_shadow;
    draw.cast_bounce = placement->cast_bounce;
    draw.sky = placement->sky;
    memcpy(draw.tint, placement->tint, sizeof draw.tint);
    memcpy(draw.uv_rect, placement->uv_rect, sizeof draw.uv_rect);
    Box bounds = exact_bounds(placement->transform, surface->bounds);
    if (!check_distance(asker, bounds.min.raw) || !check_distance(asker, bounds.max.raw) ||
        !dress(asker, surface, placement->material, &draw.material))
        return false;
    double area = surface_scale_of(draw.transform).area; /* shaders need it as a float */
    if (!(area > 1e-30 && area < FLT_MAX))
        return REJECT(asker, "its scale is too small or too large to draw");
    if (scene->draws.count == GOBO_MAX_SCENE_DRAWS)
        return REFUSE(asker, GOBO_ERROR_LIMIT, "a scene can place at most %d meshes",
                      GOBO_MAX_SCENE_DRAWS);
    scene->bounds = scene->draws.count ? box_union(scene->bounds, bounds) : bounds;
    scene->triangles += surface->triangles;
    return ARRAY_PUSH(&scene->hooks, &scene->draws, draw) || NO_MEMORY(asker);
}

bool gobo__add_light(const Place *asker, const gobo_light *light)
{
    gobo_scene *scene = asker->loader->scene;
    if (!check_distance(asker, light->position))
        return false;
    if (scene->lights.count == GOBO_MAX_SCENE_LIGHTS)
        return REFUSE(asker, GOBO_ERROR_LIMIT, "a scene can have at most %d lights",
                      GOBO_MAX_SCENE_LIGHTS);
    return ARRAY_PUSH(&scene->hooks, &scene->lights, *light) || NO_MEMORY(asker);
}

/* A node that scales thick glass deepens its colour. A model that is placed larger keeps its look.
 */
static void scale_volume(gobo_material_desc *desc, mat4s node, mat4s placement)
{
    const float most = gobo__amount.high;
    if (desc->thickness == 0)
        return;
    float placed = clamp_to(gobo__mean_scale(placement), 1 / FARTHEST, FARTHEST);
    float in_model = min_of(desc->thickness, most) * min_of(gobo__mean_scale(node), FARTHEST);
    desc->thickness = min_of(in_model * placed, most);
    for (int k = 0; k < 3; k++)
        desc->absorption[k] = min_of(desc->absorption[k] / placed, most);
}

bool gobo__add_model(const Place *asker, const Model *model, const Placement *placement)
{
    for (size_t i = 0; i < model->parts.count; i++) {
        const Part *part = &model->parts.items[i];
        Surface surface = model->surfaces.items[part->surface];
        scale_volume(&surface.material, mat4_of(part->transform), placement->transform);
        Placement placed = *placement;
        placed.transform = glms_mat4_mul(placement->transform, mat4_of(part->transform));
        /* A part that was all but scaled away may go altogether in a smaller model. */
        if (gobo__has_vanished(placed.transform) && !gobo__has_vanished(placement->transform))
            placed.transform = gobo__speck_at(glms_vec3(placed.transform.col[3]));
        if (surface.mesh.id && !gobo__add_surface(asker, &surface, &placed))
            return false;
    }
    for (size_t i = 0; i < model->lights.count; i++) {
        gobo_light light = model->lights.items[i];
        light.shadow = placement->light_shadows;
        gobo__transform_light(placement->transform, &light);
        if (!gobo__add_light(asker, &light))
            return false;
    }
    return true;
}

/* At four times the distance to the farthest object, the falloff's window takes under 1% from any
 * surface. A dim light in a large scene stops sooner, where it has faded to 0.0001 lux. */
void gobo__limit_ranges(gobo_scene *scene)
{
    float radius = glms_vec3_norm(box_half_size(scene->bounds));
    for (size_t i = 0; i < scene->lights.count; i++) {
        gobo_light *light = &scene->lights.items[i];
        if (light->range != ENDLESS_RANGE)
            continue;
        float farthest =
            glms_vec3_distance(vec3_of(light->position), box_centre(scene->bounds)) + radius;
        float faded = 100 * sqrtf(light->intensity * glms_vec3_max(vec3_of(light->color)));
        light->range = max_of(min_of(4 * farthest, faded), 0.001f);
    }
}

void gobo__frame_bounds(Box bounds, float aspect, gobo_camera *camera)
{
    /* The camera looks from the front, which is +Z in glTF, and a little above and to the right. */
    vec3s back = glms_vec3_normalize((vec3s){{0.45f, 0.35f, 1}});
    vec3s right = glms_vec3_normalize(glms_vec3_cross(GLMS_YUP, back));
    vec3s up = glms_vec3_cross(back, right);
    vec3s centre = box_centre(bounds), half_size = box_half_size(bounds);
    /* The step from the centre to the camera must survive rounding. */
    float least = max_of(1e-4f * glms_vec3_max(glms_vec3_abs(centre)), 1e-9f);
    if (glms_vec3_max(half_size) < least)
        half_size = glms_vec3_fill(glms_vec3_eq(half_size, 0) ? max_of(least, 1) : least);

    float slope = 0.92f * tanf(camera->fov / 2), distance = 0; /* leaves a margin */
    for (int i = 0; i < 8; i++) {
        vec3s sign = {{i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1}};
        vec3s corner = glms_vec3_mul(half_size, sign);
        float across =
            max_of(fabsf(glms_vec3_dot(corner, right)) / aspect, fabsf(glms_vec3_dot(corner, up)));
        distance = max_of(distance, glms_vec3_dot(corner, back) + across / slope);
    }
    vec3_store(centre, camera->target);
    vec3_store(vec3_along(centre, back, distance), camera->position);
    camera->near_plane = distance / 200;
    camera->far_plane = 20 * distance;
}
