/* Drawing meshes, for the G-buffer, shadow and forward passes. */
#include "passes/drawing.h"
#include "resources/cutouts.h"
#include "resources/material_sample.h"

/* The contents of the uniform u_material. */
typedef struct MaterialBlock {
    MaterialValues values;
    MapPlacement maps[MATERIAL_MAPS];
} MaterialBlock;

/* The contents of the uniform u_layering. */
typedef struct LayeringBlock {
    MaterialEntry entry;
    LayerExtras extras;
    MapPlacement maps[LAYER_MAPS];
} LayeringBlock;

static const Image *image_of(const Pipeline *pipeline, const gobo_map *map)
{
    const Texture *texture =
        find_resource(pipeline->setup.renderer, RESOURCE_TEXTURE, map->texture.id);
    return texture ? &texture->image : NULL;
}

static MapPlacement bind_map(Pipeline *pipeline, const gobo_map *map, const Image *image,
                             Sampler sampler)
{
    gobo_filter filter = map->filter;
    if (wants_levels(filter) && !image->mipmapped)
        filter = filter == GOBO_FILTER_MIPMAP ? GOBO_FILTER_LINEAR : GOBO_FILTER_NEAREST;
    gobo__set_texture(
        pipeline->device, sampler,
        (TextureBinding){GL_TEXTURE_2D, image->name,
                         gobo__sampler(pipeline->device, filter, map->wrap_u, map->wrap_v)});
    const float *t = map->transform;
    float v_sign = image->bottom_up ? -1.0f : 1.0f;
    return (MapPlacement){
        .per_u = {t[0], t[1] * v_sign},
        .per_v = {t[2], t[3] * v_sign},
        .offset = {t[4], image->bottom_up ? 1 - t[5] : t[5]},
        .uv_set = (float)map->uv_set,
    };
}

void gobo__bind_ramp(Pipeline *pipeline, const gobo_material_desc *desc)
{
    const gobo_map map = {desc->ramp, .wrap_u = GOBO_WRAP_CLAMP, .wrap_v = GOBO_WRAP_CLAMP,
                          .filter = desc->ramp_filter};
    const Image *image = image_of(pipeline, &map);
    if (image)
        bind_map(pipeline, &map, image, SAMPLER_RAMP);
    else
        gobo__set_texture(pipeline->device, SAMPLER_RAMP, (TextureBinding){0});
}

static void bind_layers(Pipeline *pipeline, const Material *material)
{
    const gobo_material_desc *desc = &material->desc;
    const Image *normals = image_of(pipeline, &desc->clearcoat_normal_map);
    LayeringBlock block = {
        .entry = gobo__material_entry(pipeline->setup.renderer, material),
        .extras = {.absorption = vec3_of(desc->absorption),
                   .thickness = desc->thickness,
                   .coat_normal_scale = desc->clearcoat_normal_scale,
                   .coat_normal_sign = normals && normals->bottom_up ? -1.0f : 1.0f,
                   .coat_mirrored_axes = (float)mirrored_axes(&desc->clearcoat_normal_map)}};
    for (LayerMap map = 0; map < LAYER_MAPS; map++) {
        if (!(material->layering >> map & 1))
            continue;
        const Image *image = image_of(pipeline, gobo__layer_map(desc, map));
        block.maps[map] =
            bind_map(pipeline, gobo__layer_map(desc, map), image, SAMPLER_CLEARCOAT_MAP + map);
        block.extras.srgb_layer_maps += image->srgb ? (float)(1 << map) : 0;
    }
    if (material->layering & OWN_SHADING)
        gobo__bind_ramp(pipeline, desc);
    gobo__set_vectors(pipeline, UNIFORM_LAYERING, &block, ROWS_OF(block));
}

/* A highlight's place is right for only one eye, so in a probe it is spread wide. */
static void dull_highlights(MaterialValues *values)
{
    const float glossiest = 0.4f;
    float scale = glossiest / max_of(max_of(values->gloss, values->gloss_per_alpha), glossiest);
    values->gloss *= scale;
    values->gloss_per_alpha *= scale;
}

static void bind_material(Pipeline *pipeline, const Material *material)
{
    const gobo_material_desc *desc = &material->desc;
    const Image *normals = image_of(pipeline, &desc->normal_map);
    MaterialBlock block;
    block.values = gobo__material_values(desc);
    block.values.mip_bias = pipeline->mip_bias;
    if (pipeline->setup.inner.kind == INNER_PROBE)
        dull_highlights(&block.values);
    block.values.normal_map_sign = normals && normals->bottom_up ? -1.0f : 1.0f;
    for (int map = 0; map < MATERIAL_MAPS; map++) {
        const Image *image = image_of(pipeline, material_map(desc, map));
        Image copy = image ? *image : (Image){0};
        GLuint cutout = map == MAP_BASE ? gobo__cutout_for(pipeline->setup.renderer, desc) : 0;
        copy.name = cutout ? cutout : copy.name;
        block.maps[map] =
            image ? bind_map(pipeline, material_map(desc, map), &copy, SAMPLER_BASE_MAP + map)
                  : (MapPlacement){0};
        block.values.srgb_maps += image && image->srgb ? (float)(1 << map) : 0;
    }
    block.values.index = (float)gobo__material_index(&pipeline->plan.draws.materials, material);
    gobo__set_vectors(pipeline, UNIFORM_MATERIAL, &block, ROWS_OF(block));
    if (material->layering)
        bind_layers(pipeline, material);
    pipeline->bound_material = material;
}

/* Points the instance attributes at instance `first` of the stream. The mesh's vertex array must be
 * bound. */
static void point_at_instance(Pipeline *pipeline, Mesh *mesh, size_t first)
{
    const Gl *gl = &pipeline->device->gl;
    if (mesh->seen_instance == first + 1)
        return;
    mesh->seen_instance = first + 1;
    gobo__bind_buffer(pipeline->device, GL_ARRAY_BUFFER, pipeline->stream.name);
    for (GLuint i = 0; i < ROWS_OF(Instance); i++)
        gl->VertexAttribPointer(ATTRIBUTE_INSTANCE_0 + i, 4, GL_FLOAT, GL_FALSE, sizeof(Instance),
                                buffer_offset(first * sizeof(Instance) + i * sizeof(float[4])));
}

/* Draws a batch's instances, with the indices that `call` names. */
static void draw_instances(Pipeline *pipeline, const Raster *raster, Batch batch, DrawCall call)
{
    Mesh *mesh = batch.object->mesh;
    call.base_instance = pipeline->device->can.base_instance;
    if (!call.base_instance || !mesh->seen_instance || mesh->seen_instance - 1 > batch.first)
        point_at_instance(pipeline, mesh, call.base_instance ? 0 : batch.first);
    call.instances = batch.count;
    call.first_instance = batch.first - (mesh->seen_instance - 1);
    gobo__draw(pipeline, raster, call);
}

/* A multi-draw has no instances, but one run needs no multi-draw. */
static void draw_runs(Pipeline *pipeline, const Raster *raster, Batch batch, DrawCall call)
{
    const PieceLists *lists = &pipeline->plan.draws.pieces;
    Range runs = batch.part.listed;
    if (runs.count == 1) {
        call.count = (size_t)lists->counts.items[runs.first];
        call.index_offset = (uintptr_t)lists->offsets.items[runs.first];
        draw_instances(pipeline, raster, batch, call);
        return;
    }
    call.count = runs.count;
    call.run_counts = lists->counts.items + runs.first;
    call.run_offsets = lists->offsets.items + runs.first;
    for (size_t i = 0; i < batch.count; i++) {
        point_at_instance(pipeline, batch.object->mesh, batch.first + i);
        gobo__draw(pipeline, raster, call);
    }
}

static void draw_listed(Pipeline *pipeline, const Raster *raster, Batch batch, DrawCall call)
{
    const Gl *gl = &pipeline->device->gl;
    call.count = batch.part.listed.count;
    call.index_type = GL_UNSIGNED_INT;
    call.index_offset = batch.part.listed.first * sizeof(uint32_t);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, pipeline->listed_indices.name);
    draw_instances(pipeline, raster, batch, call);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, batch.object->mesh->owned.buffers[1]);
}

void gobo__draw_batch(Pipeline *pipeline, const Raster *raster, Batch batch)
{
    const Mesh *mesh = batch.object->mesh;
    if (batch.count == 0)
        return;
    if (pipeline->bound_material != batch.object->material &&
        pipeline->programs.current.uniforms[UNIFORM_MATERIAL] >= 0)
        bind_material(pipeline, batch.object->material);
    gobo__sample_surface(pipeline->device, SAMPLER_MORPHS, &mesh->morph_table);
    gobo__bind_vertex_array(pipeline->device, mesh->owned.vertex_array);
    DrawCall whole = {GL_TRIANGLES, (size_t)mesh->index_count, .index_type = mesh->index_type,
                      .vertex_array = mesh->owned.vertex_array};
    if (batch.part.triangles == 0)
        draw_instances(pipeline, raster, batch, whole);
    else if (pipeline->plan.draws.pieces.multi_draw)
        draw_runs(pipeline, raster, batch, whole);
    else
        draw_listed(pipeline, raster, batch, whole);
}

void gobo__draw_in_view(Pipeline *pipeline, Raster raster, Batch batch)
{
    /* One unit of depth_offset is what two rasterised triangles of one plane can differ by, at four
     * subpixel bits. */
    const float pixels_of_slope = 0.25f, steps_of_depth = 8;
    float offset = batch.object->material->desc.depth_offset;
    float nearer = raster.reversed_depth ? offset : -offset;
    raster.offset_slope = nearer * pixels_of_slope;
    raster.offset_steps = nearer * steps_of_depth;
    gobo__draw_batch(pipeline, &raster, batch);
}

void gobo__set_ambient(Pipeline *pipeline, const Object *object)
{
    Surroundings around =
        object->draw->sh || object->sky
            ? gobo__own_surroundings(pipeline->setup.frame, object->draw->sh, object->sky)
            : pipeline->setup.around;
    gobo__set_vectors(pipeline, UNIFORM_AMBIENT, around.ambient, COUNT_OF(around.ambient));
    if (object->features & WITH(SKY_MAP)) {
        gobo__set_vectors(pipeline, UNIFORM_SKY, around.reflected, COUNT_OF(around.reflected));
        gobo__set_texture(pipeline->device, SAMPLER_REFLECTED,
                          gobo__reflected_texture(pipeline->device, around.sky));
    }
}

void gobo__clear_scene(Pipeline *pipeline, const Raster *raster)
{
    bool overlay = pipeline->setup.frame->target.overlay;
    float background[4] = {0, 0, 0, overlay || pipeline->setup.inner.kind ? 0.0f : 1.0f};
    for (int k = 0; k < 3 && !overlay; k++)
        background[k] = min_of(pipeline->setup.frame->background[k] * pipeline->light_scale,
                               light_limit(pipeline));
    gobo__clear_color(pipeline->device, raster, 0, background);
    gobo__clear_depth(pipeline->device, raster, raster->reversed_depth ? 0.0f : 1.0f);
}
