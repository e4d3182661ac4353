#include "scene/gltf/accessors.h"

typedef enum Component {
    COMPONENT_INT8 = 5120,
    COMPONENT_UINT8,
    COMPONENT_INT16,
    COMPONENT_UINT16,
    COMPONENT_UINT32 = 5125,
    COMPONENT_FLOAT
} Component;

static size_t component_bytes(size_t component)
{
    if (component >= COMPONENT_UINT32)
        return 4;
    return component >= COMPONENT_INT16 ? 2 : 1;
}

static bool read_component(const Place *owner, bool for_indices, size_t *component)
{
    Place value = gobo__member(owner, "componentType");
    if (!gobo__require(value) ||
        !gobo__read_integer(value, COMPONENT_INT8, COMPONENT_FLOAT, component))
        return false;
    bool is_unsigned = *component == COMPONENT_UINT8 || *component == COMPONENT_UINT16 ||
                       *component == COMPONENT_UINT32;
    if (for_indices)
        return is_unsigned || EXPECTED(&value, "an unsigned type, for indices");
    return *component <= COMPONENT_UINT16 || *component == COMPONENT_FLOAT ||
           EXPECTED(&value, "a float, or an 8- or 16-bit type");
}

/* Narrows the owner's "bufferView" to its elements, which must lie inside. */
static bool place_elements(Gltf *gltf, const Place *owner, Elements *elements)
{
    View *view = &elements->view;
    size_t offset = 0, size = component_bytes(elements->component) * elements->components;
    if (!gobo__gltf_read_view(gltf, gobo__member(owner, "bufferView"), view) ||
        !gobo__read_integer(gobo__member(owner, "byteOffset"), 0, UINT32_MAX, &offset))
        return false;
    if (view->stride == 0)
        view->stride = size;
    if (view->stride < size)
        return REJECT(owner, "its elements are longer than its view's byteStride");
    uint64_t extent = (uint64_t)view->stride * (elements->count - 1) + size;
    if (offset + extent > view->bytes.size)
        return REJECT(owner, "its %zu elements run past the end of its view, which has %zu bytes",
                      elements->count, view->bytes.size);
    view->bytes = (Span){view->bytes.data + offset, (size_t)extent};
    return true;
}

static double read_number(const Elements *elements, size_t index, size_t axis)
{
    size_t size = component_bytes(elements->component);
    const char *bytes = elements->view.bytes.data + index * elements->view.stride + axis * size;
    union {
        uint32_t bits;
        float real;
    } stored = {little_endian(bytes, size)};
    if (elements->component == COMPONENT_FLOAT)
        return stored.real;
    double value = stored.bits, span = (double)((uint64_t)1 << 8 * size);
    bool is_signed =
        elements->component == COMPONENT_INT8 || elements->component == COMPONENT_INT16;
    if (is_signed && value >= span / 2)
        value -= span;
    return elements->normalized ? fmax(value / ((is_signed ? span / 2 : span) - 1), -1) : value;
}

static bool read_layout(const Place *source, Shape shape, Elements *elements)
{
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4", "MAT4", NULL};
    Place type = gobo__member(source, "type"), count = gobo__member(source, "count");
    int type_index = 0;
    if (!gobo__require(type) || !gobo__read_choice(type, types, &type_index) ||
        !gobo__require(count) || !gobo__read_integer(count, 1, UINT32_MAX, &elements->count) ||
        !read_component(source, shape.indices, &elements->component) ||
        !gobo__read_flag(gobo__member(source, "normalized"), &elements->normalized))
        return false;
    elements->normalized &= !shape.indices;
    elements->components = type_index < 4 ? (size_t)type_index + 1 : 16;
    if (elements->components < shape.fewest_components ||
        elements->components > shape.most_components)
        return EXPECTED(&type, types[shape.most_components < 16 ? shape.most_components - 1 : 4]);
    return true;
}

static bool reject_index(const Place *owner, size_t place, size_t index, size_t limit)
{
    return REJECT(owner, "index %zu is %zu, and there are only %zu vertices", place, index, limit);
}

static bool open_sparse(Gltf *gltf, const Place *sparse, Accessor *accessor)
{
    Place count = gobo__member(sparse, "count");
    Place indices = gobo__member(sparse, "indices"), values = gobo__member(sparse, "values");
    Elements *changed = &accessor->changed;
    changed->components = 1;
    if (!gobo__require(count) ||
        !gobo__read_integer(count, 1, accessor->all.count, &changed->count))
        return false;
    accessor->changes = accessor->all;
    accessor->changes.count = changed->count;
    if (!read_component(&indices, true, &changed->component) ||
        !place_elements(gltf, &indices, changed) ||
        !place_elements(gltf, &values, &accessor->changes))
        return false;
    for (size_t i = 0; i < changed->count; i++) {
        size_t index = (size_t)read_number(changed, i, 0);
        if (index >= accessor->all.count)
            return reject_index(&indices, i, index, accessor->all.count);
    }
    return true;
}

bool gobo__gltf_open_accessor(Gltf *gltf, Place reference, Shape shape, Accessor *accessor)
{
    *accessor = (Accessor){0};
    const Place *source = &accessor->place;
    if (!gobo__require(reference) ||
        !gobo__gltf_follow(reference, &gltf->accessors, &accessor->place) ||
        !read_layout(source, shape, &accessor->all))
        return false;
    Place sparse = gobo__member(source, "sparse");
    bool zeros = !json_object_get(source->json, "bufferView"); /* or its data is in Draco */
    if (zeros && !gobo__check_model_size(source, accessor->all.count / (shape.indices ? 3 : 1), 0))
        return false;
    return (zeros || place_elements(gltf, source, &accessor->all)) &&
           (!sparse.json || open_sparse(gltf, &sparse, accessor));
}

static void copy_element(const Elements *elements, size_t index, void *place)
{
    float *floats = place;
    for (size_t axis = 0; axis < elements->components; axis++)
        floats[axis] = elements->view.bytes.data ? (float)read_number(elements, index, axis) : 0;
}

void gobo__gltf_read_floats(const Accessor *accessor, void *floats, size_t stride)
{
    for (size_t i = 0; i < accessor->all.count; i++)
        copy_element(&accessor->all, i, (char *)floats + i * stride);
    for (size_t i = 0; i < accessor->changed.count; i++)
        copy_element(&accessor->changes, i,
                     (char *)floats + (size_t)read_number(&accessor->changed, i, 0) * stride);
}

bool gobo__gltf_read_indices(const Accessor *accessor, size_t vertex_count, uint32_t *indices)
{
    const Elements *all = &accessor->all;
    for (size_t i = 0; i < all->count; i++)
        indices[i] = all->view.bytes.data ? (uint32_t)read_number(all, i, 0) : 0;
    for (size_t i = 0; i < accessor->changed.count; i++)
        indices[(size_t)read_number(&accessor->changed, i, 0)] =
            (uint32_t)read_number(&accessor->changes, i, 0);
    for (size_t i = 0; i < all->count; i++)
        if (indices[i] >= vertex_count)
            return reject_index(&accessor->place, i, indices[i], vertex_count);
    return true;
}
