#include "scene/gltf.h"

typedef enum Component {
    COMPONENT_INT8 = 5120,
    COMPONENT_UINT8,
    COMPONENT_INT16,
    COMPONENT_UINT16,
    COMPONENT_UINT32 = 5125,
    COMPONENT_FLOAT
} Component;

static const char *const type_names[] = {"SCALAR", "VEC2", "VEC3", "VEC4", NULL};

/* An array of numbers or vectors in a buffer. */
typedef struct Elements {
    size_t component, components, count;
    bool normalized;
    View view; /* exactly the elements; its size is 0 when they are not in a buffer */
} Elements;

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
    if (offset + extent > view->size)
        return REJECT(owner, "its %zu elements run past the end of its view, which has %zu bytes",
                      elements->count, view->size);
    view->offset += offset;
    view->size = (size_t)extent;
    return true;
}

static double read_number(const Gltf *gltf, const Elements *elements, size_t index, size_t axis)
{
    size_t size = component_bytes(elements->component);
    const char *bytes =
        gobo__gltf_view_data(gltf, elements->view) + index * elements->view.stride + axis * size;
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

static bool is_packed(const Elements *elements)
{
    return elements->view.stride == component_bytes(elements->component) * elements->components;
}

/* Assimp would drop a triangle with a bad index in silence. */
static bool check_indices(const Gltf *gltf, const Place *owner, const Elements *indices,
                          size_t limit)
{
    if (!is_packed(indices))
        return REJECT(owner, "the view of indices cannot have a byteStride");
    for (size_t i = 0; i < indices->count; i++) {
        size_t index = (size_t)read_number(gltf, indices, i, 0);
        if (index >= limit)
            return REJECT(owner, "index %zu is %zu, and there are only %zu vertices", i, index,
                          limit);
    }
    return true;
}

/* Assimp takes the bytes of integer attributes for floats, and refuses interleaved ones whose last
 * element is not padded. So it is given packed floats. */
static bool repack(Geometry *geometry, const Place *owner, Elements *elements)
{
    if (elements->component == COMPONENT_FLOAT && is_packed(elements))
        return true;
    if (!gobo__check_model_size(owner, geometry->vertices + elements->count, 0))
        return false;
    size_t start = geometry->repacked.count, total = elements->count * elements->components;
    if (!ARRAY_RESIZE(owner->loader->hooks, &geometry->repacked, start + total))
        return NO_MEMORY(owner);
    for (size_t i = 0; i < total; i++)
        geometry->repacked.items[start + i] = (float)read_number(
            geometry->gltf, elements, i / elements->components, i % elements->components);
    elements->view = (View){.buffer = geometry->gltf->buffer_bytes.count,
                            .offset = start * sizeof(float),
                            .size = total * sizeof(float)};
    return true;
}

bool gobo__gltf_copy_view(Geometry *geometry, const Place *asker, View view, size_t *index)
{
    *index = json_array_size(geometry->views);
    json_t *copy = json_pack("{sI sI sI}", "buffer", (json_int_t)view.buffer, "byteOffset",
                             (json_int_t)view.offset, "byteLength", (json_int_t)view.size);
    return json_array_append_new(geometry->views, copy) == 0 || NO_MEMORY(asker);
}

static bool read_data(Geometry *geometry, const Place *owner, AccessorRole role, Elements *elements)
{
    if (!place_elements(geometry->gltf, owner, elements))
        return false;
    return role.vertex_count > 0 ? check_indices(geometry->gltf, owner, elements, role.vertex_count)
                                 : repack(geometry, owner, elements);
}

static bool copy_sparse(Geometry *geometry, const Place *sparse, AccessorRole role,
                        const Elements *base, json_t *copy)
{
    Gltf *gltf = geometry->gltf;
    Place count = gobo__member(sparse, "count");
    Place index_source = gobo__member(sparse, "indices");
    Place value_source = gobo__member(sparse, "values");
    Elements indices = {.components = 1}, values = *base;
    if (!gobo__require(count) || !gobo__read_integer(count, 1, base->count, &indices.count))
        return false;
    values.count = indices.count;
    size_t index_view, value_view;
    if (!read_component(&index_source, true, &indices.component) ||
        !place_elements(gltf, &index_source, &indices) ||
        !check_indices(gltf, &index_source, &indices, base->count) ||
        !read_data(geometry, &value_source, role, &values))
        return false;
    if (!gobo__gltf_copy_view(geometry, sparse, indices.view, &index_view) ||
        !gobo__gltf_copy_view(geometry, sparse, values.view, &value_view))
        return false;
    json_t *made =
        json_pack("{sI s{sI sI} s{sI}}", "count", (json_int_t)indices.count, "indices",
                  "bufferView", (json_int_t)index_view, "componentType",
                  (json_int_t)indices.component, "values", "bufferView", (json_int_t)value_view);
    return json_object_set_new(copy, "sparse", made) == 0 || NO_MEMORY(sparse);
}

static bool read_layout(const Place *source, AccessorRole role, Elements *elements)
{
    Place type = gobo__member(source, "type"), count = gobo__member(source, "count");
    int type_index = 0;
    if (!gobo__require(type) || !gobo__read_choice(type, type_names, &type_index) ||
        !gobo__require(count) || !gobo__read_integer(count, 1, UINT32_MAX, &elements->count) ||
        !read_component(source, role.vertex_count > 0, &elements->component) ||
        !gobo__read_flag(gobo__member(source, "normalized"), &elements->normalized))
        return false;
    elements->normalized &= role.vertex_count == 0;
    elements->components = (size_t)type_index + 1;
    if (elements->components < role.fewest_components ||
        elements->components > role.most_components)
        return EXPECTED(&type, type_names[role.most_components - 1]);
    return true;
}

/* Attributes are repacked as floats, or Draco converts them. Assimp 5.2 loses Draco's indices when
 * they are 32-bit, so ask for that only when it is needed. */
static Component copied_component(AccessorRole role, const Elements *elements)
{
    if (role.vertex_count == 0)
        return COMPONENT_FLOAT;
    if (role.compressed)
        return role.vertex_count <= UINT16_MAX + 1 ? COMPONENT_UINT16 : COMPONENT_UINT32;
    return (Component)elements->component;
}

bool gobo__gltf_copy_accessor(Geometry *geometry, Place reference, AccessorRole role,
                              Accessor *accessor)
{
    Place source;
    Elements elements = {0};
    if (!gobo__gltf_follow(reference, &geometry->gltf->accessors, &source) ||
        !read_layout(&source, role, &elements))
        return false;
    Place sparse = gobo__member(&source, "sparse");
    bool zeros = sparse.json && !json_object_get(source.json, "bufferView");
    if (!role.compressed && !zeros && !read_data(geometry, &source, role, &elements))
        return false;
    *accessor =
        (Accessor){json_array_size(geometry->accessors), elements.count, elements.components};
    json_t *copy =
        json_pack("{sI sI ss}", "componentType", (json_int_t)copied_component(role, &elements),
                  "count", (json_int_t)elements.count, "type", type_names[elements.components - 1]);
    if (json_array_append_new(geometry->accessors, copy) != 0)
        return NO_MEMORY(&source);
    size_t view;
    if (elements.view.size > 0 && !(gobo__gltf_copy_view(geometry, &source, elements.view, &view) &&
                                    gobo__gltf_set_index(&source, copy, "bufferView", view)))
        return false;
    return role.compressed || !sparse.json || copy_sparse(geometry, &sparse, role, &elements, copy);
}

bool gobo__gltf_set_index(const Place *asker, json_t *object, const char *key, size_t index)
{
    return json_object_set_new(object, key, json_integer((json_int_t)index)) == 0 ||
           NO_MEMORY(asker);
}
