#include "frame/world/world.h"

#include "base/affine.h"
#include "frame/world/poses.h"
#include "layouts/reflections.h"
#include "resources/layers.h"

static const char *transform_fault(const float transform[16], bool *mirrored)
{
    if (!all_within(transform, 16, -MAX_LENGTH, MAX_LENGTH))
        return "its transform is not finite, or is beyond 1e15";
    if (transform[3] != 0 || transform[7] != 0 || transform[11] != 0 ||
        fabsf(transform[15] - 1) > 1e-4f)
        return "the last row of its transform is not 0 0 0 1: is it transposed?";
    SurfaceScale scale = surface_scale_of(transform);
    *mirrored = scale.mirrors;
    /* Flattening a mesh onto a plane is fine: it still has a surface. */
    return scale.area > 0 ? NULL : "its transform is singular, and leaves no surface";
}

static bool has_srgb_map(const gobo_renderer *renderer, const gobo_material_desc *desc)
{
    const gobo_map *colors[] = {&desc->texture, &desc->emissive_map, &desc->light_map};
    for (size_t i = 0; i < COUNT_OF(colors); i++) {
        const Texture *texture = find_resource(renderer, RESOURCE_TEXTURE, colors[i]->texture.id);
        if (texture && texture->image.srgb)
            return true;
    }
    return false;
}

static bool bends_or_blurs(const gobo_material_desc *desc)
{
    bool rough = desc->gloss < 1 || desc->gloss_source != GOBO_GLOSS_CONSTANT;
    return is_glass(desc) && desc->ior != 1 && (desc->thickness > 0 || rough);
}

Layering gobo__layering_in(const gobo_frame *frame, const Material *material)
{
    const Layering only_pbr = ANY_LAYER | (ANY_LAYER_MAP & ~(1 << MAP_THICKNESS));
    Layering layering = material->layering & (frame->shading == GOBO_SHADING_PBR ? ~0u : ~only_pbr);
    /* What lies behind an overlay's glass is the host's picture, which gobo never reads. */
    if (frame->refraction && !frame->target.overlay && bends_or_blurs(&material->desc))
        layering |= REFRACTS;
    return shows_light(frame->debug_view) ? layering : 0;
}

/* A map of roughness can leave any gloss. */
static bool may_reflect_scene(const Object *object)
{
    const gobo_material_desc *desc = &object->material->desc;
    float gloss = desc->metallic_roughness_map.texture.id ? 1 : desc->gloss;
    return !object->sky && !object->draw->sh && !(object->layering & HAS_AFTER_LIGHTS) &&
           (object->layering & HAS_CLEARCOAT ||
            gloss + METAL_AS_GLOSS * desc->metallic > FAINTEST_GLOSS);
}

static Features lighting_features(const Object *object, const Setup *setup)
{
    const gobo_frame *frame = setup->frame;
    bool glossy = setup->reflects_scene && may_reflect_scene(object);
    const gobo_material_desc *desc = &object->material->desc;
    bool normal_map = desc->normal_map.texture.id;
    bool bumpy = normal_map || object->layering & 1 << MAP_CLEARCOAT_NORMAL;
    bool has_sky = object->sky || (frame->sky.id && !object->draw->sh);
    bool reflects = has_reflections(frame) && !(object->layering & HAS_AFTER_LIGHTS);
    return WITH_IF(NORMAL_MAP, normal_map) |
           WITH_IF(MIRRORED_NORMALS, normal_map && mirrored_axes(&desc->normal_map)) |
           WITH_IF(TANGENTS, bumpy && object->mesh->has_tangents) |
           WITH_IF(METALLIC_ROUGHNESS_MAP, desc->metallic_roughness_map.texture.id) |
           WITH_IF(OCCLUSION_MAP, desc->occlusion_map.texture.id) |
           WITH_IF(LIGHT_MAP, material_map(desc, MAP_LIGHT)->texture.id) |
           WITH_IF(PER_VERTEX,
                   desc->lighting == GOBO_LIGHTING_VERTEX && !(object->layering & OWN_SHADING)) |
           WITH_IF(SH_AMBIENT, object->draw->sh || frame->sh || has_sky) |
           WITH_IF(REFLECTIONS, reflects) | WITH_IF(SKY_MAP, reflects && has_sky) |
           WITH_IF(SCENE_REFLECTIONS, glossy) | WITH_IF(MIRROR, glossy && desc->mirror) |
           WITH_IF(SMOOTH_GLOSS, frame->anti_aliasing != GOBO_ANTI_ALIASING_NONE);
}

static Features features_of(const gobo_renderer *renderer, const Object *object, const Setup *setup)
{
    const gobo_material_desc *desc = &object->material->desc;
    bool added = desc->alpha_mode == GOBO_ALPHA_ADD;
    return WITH_IF(BASE_MAP, desc->texture.texture.id) |
           WITH_IF(EMISSIVE_MAP, desc->emissive_map.texture.id) |
           WITH_IF(SRGB_MAPS, has_srgb_map(renderer, desc)) |
           WITH_IF(ALPHA_MASK, desc->alpha_mode == GOBO_ALPHA_MASK) |
           WITH_IF(ALPHA_BLEND, added || desc->alpha_mode == GOBO_ALPHA_BLEND || is_glass(desc)) |
           WITH_IF(TRANSMISSION, is_glass(desc)) | WITH_IF(ALPHA_ADD, added) |
           WITH_IF(VERTEX_COLORS, object->mesh->has_colors) |
           WITH_IF(SKINNED, object->mesh->deformation.joint_count) |
           WITH_IF(MORPHED, mesh_table_texels(&object->mesh->deformation)) |
           (desc->unlit ? WITH(UNLIT) : lighting_features(object, setup));
}

static const char *handle_fault(const gobo_renderer *renderer, const Object *object)
{
    if (!object->mesh)
        return "its mesh is null, destroyed or another renderer's";
    if (!object->material)
        return "its material is destroyed, or another renderer's";
    if (object->draw->sky.id && !object->sky)
        return "its sky is destroyed, or another renderer's";
    for (int i = 0; i < MATERIAL_MAPS; i++) {
        uint64_t id = material_map(&object->material->desc, i)->texture.id;
        if (id && !find_resource(renderer, RESOURCE_TEXTURE, id))
            return "a texture of its material is destroyed";
    }
    if (object->material->layering && !gobo__has_live_layers(renderer, object->material))
        return "a texture or the shader of its material is destroyed";
    return NULL;
}

static bool is_posed(const gobo_draw *draw)
{
    return draw->joints || draw->joint_count || draw->morph_weights || draw->morph_weight_count;
}

static const char *place_object(Object *object)
{
    const gobo_draw *draw = object->draw;
    Box posed;
    const char *fault = transform_fault(draw->transform, &object->mirrored);
    if (fault || (fault = gobo__check_pose(object, &posed)))
        return fault;
    object->bounds = transformed_box(posed, draw->transform);
    if (!all_within(object->bounds.min.raw, 3, -MAX_LENGTH, MAX_LENGTH) ||
        !all_within(object->bounds.max.raw, 3, -MAX_LENGTH, MAX_LENGTH))
        return "it reaches beyond 1e15 m";
    uint64_t mesh = hash_word(hash_word(0, draw->mesh.id), object->mesh->revision);
    object->shape_hash =
        hash_bytes(hash_word(mesh, object->pose_hash), draw->transform, sizeof draw->transform);
    return NULL;
}

static bool is_where_it_was(const Object *object, const DrawCheck *check)
{
    const gobo_draw *draw = object->draw;
    int moved = 0;
    for (int i = 0; i < 16; i++)
        moved |= check->transform[i] != draw->transform[i];
    return !moved && check->mesh == draw->mesh.id &&
           check->mesh_revision == object->mesh->revision && !is_posed(draw);
}

static const char *value_fault(Object *object, DrawCheck *check)
{
    const gobo_draw *draw = object->draw;
    if (draw->sh && !is_usable_sh(draw->sh))
        return "its sh is not finite, or is beyond 1e15";
    if (!all_within(draw->tint, 4, 0, MAX_LENGTH))
        return "its tint is not from 0 to 1e15";
    if (!all_within(draw->uv_rect, 4, -1e9f, 1e9f))
        return "its uv_rect is not from -1e9 to 1e9";
    if (is_where_it_was(object, check)) {
        object->mirrored = check->mirrored;
        object->bounds = check->bounds;
        object->shape_hash = check->shape_hash;
        object->pose_hash = object->pose = 0;
        return NULL;
    }
    const char *fault = place_object(object);
    if (fault || is_posed(draw))
        return fault;
    *check = (DrawCheck){.mirrored = object->mirrored,
                         draw->mesh.id,
                         object->mesh->revision,
                         object->shape_hash,
                         object->bounds};
    memcpy(check->transform, draw->transform, sizeof check->transform);
    return NULL;
}

static void check_draw(const World *world, const Setup *setup, size_t index, Object *object,
                       DrawCheck *check)
{
    const gobo_renderer *renderer = setup->renderer;
    const gobo_draw *draw = &setup->frame->draws[index];
    object->draw = draw;
    object->mesh = find_resource(renderer, RESOURCE_MESH, draw->mesh.id);
    object->material = draw->material.id
                           ? find_resource(renderer, RESOURCE_MATERIAL, draw->material.id)
                           : &world->default_material;
    object->sky = draw->sky.id ? find_resource(renderer, RESOURCE_SKY, draw->sky.id) : NULL;
    const char *stale = handle_fault(renderer, object);
    const char *fault = stale ? stale : value_fault(object, check);
    check->fault = fault;
    check->stale = stale;
    if (fault)
        return;
    object->layering = gobo__layering_in(setup->frame, object->material);
    object->features = features_of(renderer, object, setup);
}

static bool passed_check(const Setup *setup, size_t index, const DrawCheck *check)
{
    if (check->fault)
        gobo__report_skipped(&setup->renderer->device.reporter,
                             check->stale ? GOBO_ERROR_HANDLE : GOBO_ERROR_ARGUMENT, "draw", index,
                             check->fault);
    return !check->fault;
}

bool gobo__find_object(const World *world, const Setup *setup, size_t index, Object *object)
{
    DrawCheck check = {0};
    check_draw(world, setup, index, object, &check);
    return passed_check(setup, index, &check);
}

bool gobo__is_lit_as_deferred(const Object *object, gobo_path path)
{
    return path == GOBO_PATH_DEFERRED && object->material->desc.lighting == GOBO_LIGHTING_PIXEL &&
           !(object->features & WITH(ALPHA_BLEND));
}

bool gobo__is_deferred(const Object *object, gobo_path path)
{
    bool has_two_normals = object->layering & HAS_CLEARCOAT && object->features & WITH(NORMAL_MAP);
    return gobo__is_lit_as_deferred(object, path) && !(object->layering & ANY_LAYER_MAP) &&
           !has_two_normals;
}

Features gobo__caster_features(const Object *object)
{
    Features alpha = WITH(ALPHA_MASK) | WITH(ALPHA_BLEND) | WITH(BASE_MAP) | WITH(VERTEX_COLORS);
    Features color =
        WITH(TRANSMISSION) | WITH(SRGB_MAPS) | WITH(METALLIC_ROUGHNESS_MAP) | WITH(LIGHT_MAP);
    if (object->features & WITH(TRANSMISSION))
        return object->features & (POSED | alpha | color);
    bool has_alpha = object->features & (WITH(ALPHA_MASK) | WITH(ALPHA_BLEND));
    return object->features & (POSED | (has_alpha ? alpha : 0));
}

const Material *gobo__custom_material(const Setup *setup, const gobo_custom_draw *custom,
                                      Layering *layering)
{
    const Material *material =
        find_resource(setup->renderer, RESOURCE_MATERIAL, custom->material.id);
    bool usable = material && custom->stage == GOBO_STAGE_GBUFFER &&
                  gobo__has_live_layers(setup->renderer, material);
    *layering = usable ? gobo__layering_in(setup->frame, material) &
                             ~(ANY_LAYER_MAP | THICK_GLASS | REFRACTS)
                       : 0;
    return *layering ? material : NULL;
}

float gobo__world_area(const World *world)
{
    float area = 0;
    for (size_t i = 0; i < world->objects.count; i++) {
        vec3s half = box_half_size(world->objects.items[i].bounds);
        area += 4 * (half.x * half.y + half.y * half.z + half.z * half.x);
    }
    return area;
}

Box gobo__custom_bounds(const gobo_custom_draw *custom)
{
    Box world = box_around(glms_vec3_zero(), glms_vec3_broadcast(MAX_LENGTH));
    return (Box){box_nearest_point(world, vec3_of(custom->bounds_min)),
                 box_nearest_point(world, vec3_of(custom->bounds_max))};
}

static const char *custom_fault(const gobo_custom_draw *custom)
{
    if (!custom->draw)
        return "its callback is NULL";
    if ((unsigned)custom->stage >= STAGES)
        return "its stage is not a gobo_stage";
    for (int k = 0; k < 3; k++)
        if (!(custom->bounds_min[k] <= custom->bounds_max[k]))
            return "its bounds are NaN or inside out";
    return custom->sh && !is_usable_sh(custom->sh) ? "its sh is not finite, or is beyond 1e15"
                                                   : NULL;
}

static const char *custom_handle_fault(const gobo_renderer *renderer,
                                       const gobo_custom_draw *custom)
{
    const Material *material = find_resource(renderer, RESOURCE_MATERIAL, custom->material.id);
    if (custom->sky.id && !find_resource(renderer, RESOURCE_SKY, custom->sky.id))
        return "its sky is destroyed, or another renderer's";
    if (custom->material.id && !(material && gobo__has_live_layers(renderer, material)))
        return "its material, or a part of that, is destroyed or another renderer's";
    return NULL;
}

static bool check_custom(const Setup *setup, size_t index)
{
    const gobo_custom_draw *custom = &setup->frame->custom_draws[index];
    const char *stale = custom_handle_fault(setup->renderer, custom);
    const char *fault = stale ? stale : custom_fault(custom);
    if (fault)
        gobo__report_skipped(&setup->renderer->device.reporter,
                             stale ? GOBO_ERROR_HANDLE : GOBO_ERROR_ARGUMENT, "custom draw", index,
                             fault);
    return !fault;
}

typedef struct Gathering {
    World *world;
    const Setup *setup;
    size_t tasks;
    bool whole[MOST_TASKS]; /* for each task, whether all of its draws made objects */
} Gathering;

/* Each object is written at its draw's index, and close_gaps() packs them afterwards. */
static void check_draws(void *context, size_t task)
{
    Gathering *gathering = context;
    World *world = gathering->world;
    const gobo_frame *frame = gathering->setup->frame;
    Range part = items_of_task(frame->draw_count, gathering->tasks, task);
    bool whole = true;
    for (size_t i = part.first; i < part.first + part.count; i++) {
        Object *object = &world->objects.items[i];
        if (!frame->draws[i].hidden)
            check_draw(world, gathering->setup, i, object, &world->checks.items[i]);
        whole &= !frame->draws[i].hidden && !world->checks.items[i].fault &&
                 object->mesh->index_count > 0;
    }
    gathering->whole[task] = whole;
}

static void close_gaps(World *world, const Setup *setup, Range part)
{
    for (size_t i = part.first; i < part.first + part.count; i++) {
        if (setup->frame->draws[i].hidden)
            continue;
        if (!passed_check(setup, i, &world->checks.items[i]))
            world->skipped++;
        else if (world->objects.items[i].mesh->index_count > 0)
            world->objects.items[world->objects.count++] = world->objects.items[i];
    }
}

bool gobo__gather_world(World *world, const Setup *setup)
{
    enum { DRAWS_IN_TASK = 256 };
    const gobo_frame *frame = setup->frame;
    world->objects.count = world->customs.count = world->skipped = 0;
    if (!ARRAY_RESERVE(setup->hooks, &world->objects, frame->draw_count) ||
        !ARRAY_RESERVE(setup->hooks, &world->checks, frame->draw_count) ||
        !ARRAY_RESERVE(setup->hooks, &world->customs, frame->custom_draw_count))
        return false;
    while (world->checks.count < frame->draw_count)
        world->checks.items[world->checks.count++] = (DrawCheck){0};
    Gathering gathering = {world, setup, .tasks = tasks_for(frame->draw_count, DRAWS_IN_TASK)};
    gobo__run_tasks(&setup->renderer->workers, "draws", check_draws, &gathering, gathering.tasks);
    for (size_t task = 0; task < gathering.tasks; task++) {
        Range part = items_of_task(frame->draw_count, gathering.tasks, task);
        if (gathering.whole[task] && world->objects.count == part.first)
            world->objects.count += part.count;
        else
            close_gaps(world, setup, part);
    }
    for (uint32_t i = 0; i < frame->custom_draw_count; i++) {
        if (check_custom(setup, i))
            world->customs.items[world->customs.count++] = i;
        else
            world->skipped++;
    }
    return true;
}

void gobo__free_world(const gobo_hooks *hooks, World *world)
{
    ARRAY_FREE(hooks, &world->objects);
    ARRAY_FREE(hooks, &world->customs);
    ARRAY_FREE(hooks, &world->checks);
}
