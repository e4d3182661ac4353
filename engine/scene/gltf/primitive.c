#include "scene/gltf/primitive.h"

#include "scene/gltf/extensions.h"

static bool check_draco(const Place *place, gobo_result result)
{
    if (result == GOBO_ERROR_UNSUPPORTED)
        return REFUSE(place, result, "this gobo was built without Draco; " TO_UNCOMPRESS);
    if (result == GOBO_ERROR_MEMORY)
        return NO_MEMORY(place);
    return result == GOBO_OK || REJECT(place, "the compressed mesh is damaged");
}

static bool fits_model(const Primitive *primitive, uint64_t vertices, uint64_t triangles)
{
    return gobo__check_model_size(primitive->place, primitive->gltf->vertices + vertices,
                                  primitive->gltf->triangles + triangles);
}

static bool decode_draco(Primitive *primitive)
{
    /* An encoder drops flat triangles and splits vertices, so accessors are only about right. */
    const uint64_t most = 4 * (uint64_t)(primitive->vertex_count + primitive->index_count);
    const Place *place = &primitive->compression;
    View view;
    DracoSize size = {0};
    if (!gobo__gltf_read_view(primitive->gltf, gobo__member(place, "bufferView"), &view) ||
        !check_draco(place, gobo__measure_draco(view.bytes.data, view.bytes.size, &size)) ||
        !fits_model(primitive, size.vertices, size.triangles))
        return false;
    if (size.vertices > most || size.triangles > most)
        return REJECT(place, "the compressed mesh is far larger than its accessors say");
    if (!check_draco(
            place, gobo__decode_draco(view.bytes.data, view.bytes.size, &primitive->draco, &size)))
        return false;
    primitive->vertex_count = (size_t)size.vertices;
    primitive->index_count = 3 * (size_t)size.triangles;
    return true;
}

static bool open_indices(const Primitive *primitive, Accessor *accessor)
{
    return gobo__gltf_open_accessor(primitive->gltf, gobo__member(primitive->place, "indices"),
                                    (Shape){1, 1, true}, accessor);
}

static bool has_indices(const Primitive *primitive)
{
    return json_object_get(primitive->place->json, "indices");
}

bool gobo__gltf_open_primitive(Gltf *gltf, const Place *place, Primitive *primitive)
{
    *primitive = (Primitive){gltf, place, .attributes = gobo__member(place, "attributes")};
    primitive->compression = gobo__gltf_extension(place, DRACO, &primitive->extensions);
    primitive->streams = gobo__member(&primitive->compression, "attributes");
    bool compressed = primitive->compression.json;
    Accessor positions, indices = {0};
    if (!gobo__gltf_open_accessor(gltf, gobo__member(&primitive->attributes, "POSITION"), SHAPE(3),
                                  &positions) ||
        (has_indices(primitive) && !open_indices(primitive, &indices)))
        return false;
    primitive->vertex_count = positions.all.count;
    primitive->index_count = has_indices(primitive) ? indices.all.count : positions.all.count;
    if (!fits_model(primitive, primitive->vertex_count, primitive->index_count / 3))
        return false;
    bool has_plain_copy = positions.all.view.bytes.data;
    if (compressed && !has_plain_copy)
        return decode_draco(primitive);
    return !compressed || !HAVE_DRACO ||
           OPTIONALLY(place, "its plain copy is read instead", decode_draco(primitive));
}

void gobo__gltf_close_primitive(Primitive *primitive)
{
    gobo__free_draco(primitive->draco);
}

bool gobo__gltf_open_per_vertex(const Primitive *primitive, Place reference, Shape shape,
                                Accessor *accessor)
{
    return gobo__gltf_open_accessor(primitive->gltf, reference, shape, accessor) &&
           (accessor->all.count == primitive->vertex_count ||
            REJECT(&reference, "has %zu elements, and POSITION has %zu", accessor->all.count,
                   primitive->vertex_count));
}

bool gobo__gltf_read_attribute(const Primitive *primitive, const char *name, Shape shape,
                               void *floats, size_t stride)
{
    Place reference = gobo__member(&primitive->attributes, name);
    Place stream = gobo__member(&primitive->streams, name);
    Accessor accessor;
    if (!primitive->draco || !stream.json) {
        bool opened = gobo__gltf_open_per_vertex(primitive, reference, shape, &accessor);
        if (opened)
            gobo__gltf_read_floats(&accessor, floats, stride);
        return opened;
    }
    size_t id = 0;

    return gobo__gltf_open_accessor(primitive->gltf, reference, shape, &accessor) &&
           gobo__read_integer(stream, 0, UINT32_MAX, &id) &&
           (gobo__read_draco_floats(primitive->draco, (uint32_t)id, accessor.all.components,
                                    accessor.all.normalized, floats, stride) ||
            REJECT(&stream, "the compressed mesh has no such attribute, or is damaged"));
}

bool gobo__gltf_read_corners(const Primitive *primitive, uint32_t *indices)
{
    Accessor accessor;
    if (primitive->draco)
        return gobo__read_draco_indices(primitive->draco, indices) ||
               check_draco(&primitive->compression, GOBO_ERROR_FORMAT);
    if (has_indices(primitive))
        return open_indices(primitive, &accessor) &&
               gobo__gltf_read_indices(&accessor, primitive->vertex_count, indices);
    for (uint32_t i = 0; i < primitive->index_count; i++)
        indices[i] = i;
    return true;
}
