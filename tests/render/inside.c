#include "inside.h"

#include "frame/motion/fingerprints.h"
#include "light/emitter.h"
#include "passes/pipeline.h"
#include "passes/thumbnails.h"
#include "resources/material_sample.h"
#include "test_hooks.h"

uint64_t fingerprint_of(gobo_renderer *renderer, const gobo_frame *frame)
{
    Setup *setup = &renderer->pipeline->setup;
    World *world = &renderer->pipeline->world;
    assert_int_equal(gobo__accept_frame(setup, frame, true), GOBO_OK);
    assert_true(gobo__gather_world(world, setup));
    uint64_t sum = gobo__settings_fingerprint(setup) + gobo__camera_fingerprint(&setup->steady);
    for (size_t i = 0; i < frame->light_count; i++)
        sum += gobo__light_fingerprint(setup, &frame->lights[i]);
    for (size_t i = 0; i < world->objects.count; i++)
        sum += gobo__object_fingerprint(setup, &world->objects.items[i]);
    return sum;
}

void drop_caches(gobo_renderer *renderer, bool programs)
{
    Pipeline *pipeline = renderer->pipeline;
    gobo__distrust_caches(&pipeline->caches);
    gobo__drop_bounce(pipeline, true);
    gobo__free_probes(pipeline->device->hooks, &pipeline->scene.probes);
    if (programs)
        gobo__delete_programs(pipeline->device, &pipeline->programs);
}

static Budget budget;
static Thumbnails thumbnails;
static Emitter emitter;
static MaterialSource source;
static DrawLook look;
static const Mesh *mesh;

static Budget *open_budget(void)
{
    if (!budget.hooks.allocate)
        gobo__open_budget(&budget, NULL);
    return &budget;
}

static void fetch_wanted(gobo_renderer *renderer)
{
    static ThumbnailReader reader;
    Device *device = &renderer->device;
    HostState saved;
    assert_int_equal(gobo__enter(device, STATE_DRAW, &saved), GOBO_OK);
    assert_int_equal(gobo__fetch_thumbnails(renderer->pipeline, &reader, &thumbnails, true),
                     GOBO_OK);
    gobo__delete_framebuffer(device, &reader.framebuffer);
    gobo__delete_surface(device, &reader.target);
    gobo__leave(device, &saved);
}

static const Thumbnail *thumbnail_of(gobo_renderer *renderer, ResourceKind kind, uint64_t id)
{
    const Thumbnail *found;
    if (!gobo__find_thumbnail(&thumbnails, open_budget(), kind, id, false, &found))
        fetch_wanted(renderer);
    return found;
}

static const TextureCopy *copy_of(gobo_renderer *renderer, gobo_texture texture)
{
    const TextureCopy *found;
    thumbnails.texture_budget = 4 << 20;
    if (!gobo__find_texture_copy(&thumbnails, open_budget(), renderer, texture.id, false, &found))
        fetch_wanted(renderer);
    return found;
}

void end_evaluating(void)
{
    gobo__free_thumbnails(&thumbnails, &budget);
}

void evaluate_light(gobo_renderer *renderer, const gobo_light *light)
{
    const Cookie *cookie = find_resource(renderer, RESOURCE_COOKIE, light->cookie.id);
    emitter = gobo__emitter_of(light);
    emitter.cookie = thumbnail_of(renderer, RESOURCE_COOKIE, light->cookie.id);
    emitter.second_cookie = thumbnail_of(renderer, RESOURCE_COOKIE, light->second_cookie.id);
    emitter.profile = thumbnail_of(renderer, RESOURCE_IES, light->ies.id);
    emitter.cube = cookie && cookie->image.cube;
}

static void copy_out(float to[3], vec3s from)
{
    memcpy(to, from.raw, sizeof from.raw);
}

void light_on_cpu(const float point[3], float delivered[3], float toward_light[3])
{
    vec3s toward;
    copy_out(delivered, gobo__deliver(&emitter, vec3_of(point), &toward));
    copy_out(toward_light, toward);
}

void evaluate_material(gobo_renderer *renderer, const gobo_draw *draw, gobo_shading shading)
{
    const Material *material = find_resource(renderer, RESOURCE_MATERIAL, draw->material.id);
    mesh = find_resource(renderer, RESOURCE_MESH, draw->mesh.id);
    gobo__describe_material(&material->desc, shading, &source);
    look = look_of_draw(draw);
    for (int i = 0; i < SAMPLED_MAPS; i++)
        source.maps[i].image = copy_of(renderer, gobo__sampled_map(&material->desc, i)->texture);
}

static MeshPoint mesh_point_at(vec3s point)
{
    MeshPoint found = {0};
    for (uint32_t i = 0; i < mesh->pieces.tree[0].count; i++) {
        const uint32_t *corners = mesh->pieces.triangles[i];
        vec3s first = mesh->pieces.positions[corners[0]], to_point = glms_vec3_sub(point, first);
        vec3s second = glms_vec3_sub(mesh->pieces.positions[corners[1]], first);
        vec3s third = glms_vec3_sub(mesh->pieces.positions[corners[2]], first);
        MeshPoint place = {i, glms_vec3_cross(to_point, third).y,
                           glms_vec3_cross(second, to_point).y, 0};
        found = place.second >= 0 && place.third >= 0 ? place : found;
    }
    return found;
}

CpuMaterial material_on_cpu(const float point[3])
{
    MaterialSample sample =
        gobo__sample_material(&source, &look, mesh, mesh_point_at(vec3_of(point)));
    CpuMaterial result = {.gloss = sample.gloss,
                          sample.metallic,
                          sample.occlusion,
                          sample.clear,
                          sample.cut_out ? 0 : max_of(sample.alpha, source.values.least_alpha),
                          sample.translucency};
    copy_out(result.through_color, sample.through_color);
    copy_out(result.unabsorbed, sample.unabsorbed);
    copy_out(result.albedo, sample.albedo);
    copy_out(result.emissive, sample.emissive);
    copy_out(result.baked, sample.baked);
    copy_out(result.transmittance, gobo__transmittance(&source, &sample));
    return result;
}
