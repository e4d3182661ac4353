#include "scene/gltf/buffers.h"

#include "scene/gltf/extensions.h"
#include "scene/gltf/meshopt.h"
#include "scene/gltf/uri.h"

static bool load_buffer(Gltf *gltf, const Place *buffer)
{
    Bytes *bytes = &gltf->buffer_bytes.items[buffer->index];
    if (bytes->data)
        return true;
    Place uri = gobo__member(buffer, "uri");
    if (!uri.json && gltf->binary_chunk.data) {
        *bytes = (Bytes){(char *)gltf->binary_chunk.data, gltf->binary_chunk.size};
        return true;
    }
    Path path;
    return gobo__require(uri) && gobo__gltf_read_uri(&uri, &path, bytes) &&
           (bytes->data || gobo__load_file(&uri, &path, GOBO_MAX_FILE_BYTES, bytes));
}

/* The part of a buffer that a view, or its compressed form, refers to. */
static bool read_range(Gltf *gltf, const Place *source, Span *range)
{
    Place buffer, buffer_index = gobo__member(source, "buffer");
    Place length = gobo__member(source, "byteLength");
    size_t offset = 0, size = 0;
    if (!gobo__require(buffer_index) || !gobo__require(length) ||
        !gobo__gltf_follow(buffer_index, &gltf->buffers, &buffer) ||
        !gobo__read_integer(length, 1, UINT32_MAX, &size) ||
        !gobo__read_integer(gobo__member(source, "byteOffset"), 0, UINT32_MAX, &offset) ||
        !load_buffer(gltf, &buffer))
        return false;
    Bytes whole = gltf->buffer_bytes.items[buffer.index];
    if (offset > whole.size || size > whole.size - offset)
        return REJECT(source, "runs past the end of buffers[%zu], which has %zu bytes",
                      buffer.index, whole.size);
    *range = (Span){whole.data + offset, size};
    return true;
}

static bool unpack(Gltf *gltf, const Place *view, const Place *packing, Span *bytes)
{
    Bytes *kept = &gltf->unpacked_views.items[view->index];
    Span packed;
    if (!kept->data && !(read_range(gltf, packing, &packed) &&
                         gobo__gltf_unpack_meshopt(packing, packed, &gltf->unpacked_bytes, kept)))
        return false;
    *bytes = (Span){kept->data, kept->size};
    return true;
}

/* A compressed view's own buffer is most often only a size, with no data. Buffer 0 may be a GLB's
 * binary chunk. */
static bool has_plain_copy(const Gltf *gltf, const Place *view)
{
    double index = json_number_value(json_object_get(view->json, "buffer"));
    const json_t *buffer = index >= 0 && index < (double)gltf->buffer_bytes.count
                               ? json_array_get(gltf->buffers.json, (size_t)index)
                               : NULL;
    return json_object_get(buffer, "uri") || (index == 0 && !json_object_get(buffer, "extensions"));
}

bool gobo__gltf_read_view(Gltf *gltf, Place reference, View *view)
{
    *view = (View){0};
    Place source;
    if (!gobo__require(reference) || !gobo__gltf_follow(reference, &gltf->views, &source) ||
        !gobo__read_integer(gobo__member(&source, "byteStride"), 0, 252, &view->stride))
        return false;
    Place extensions, packing = gobo__gltf_extension(&source, MESHOPT, &extensions);
    if (!packing.json)
        packing = gobo__member(&extensions, LATER_MESHOPT);
    if (packing.json && !has_plain_copy(gltf, &source))
        return unpack(gltf, &source, &packing, &view->bytes);
    Bytes *kept = &gltf->unpacked_views.items[source.index];
    bool has_failed = kept->size > 0 && !kept->data;
    if (packing.json && HAVE_MESHOPTIMIZER && !has_failed &&
        TRY(&source, "its plain copy is read instead",
            unpack(gltf, &source, &packing, &view->bytes)))
        return true;
    kept->size = 1; /* a size with no data keeps the next use from trying, and warning, again */
    return is_loading(&source) && read_range(gltf, &source, &view->bytes);
}

bool gobo__gltf_find_attachment(Gltf *gltf, const Place *object, Attachment *attachment)
{
    *attachment = (Attachment){.place = gobo__member(object, "uri")};
    if (attachment->place.json) {
        bool read = gobo__gltf_read_uri(&attachment->place, &attachment->path, &attachment->owned);
        attachment->bytes = (Span){attachment->owned.data, attachment->owned.size};
        return read;
    }
    View view;
    bool read = gobo__gltf_read_view(gltf, gobo__member(object, "bufferView"), &view);
    attachment->place = *object;
    attachment->bytes = view.bytes;
    return read;
}
