#include "scene/gltf/meshopt.h"

#include "scene/gltf/extensions.h"
#include "scene/load/fields.h"

#if HAVE_MESHOPTIMIZER
#include <meshoptimizer.h>

enum { MODE_ATTRIBUTES, MODE_TRIANGLES, MODE_INDICES };
enum { FILTER_NONE, FILTER_OCTAHEDRAL, FILTER_QUATERNION, FILTER_EXPONENTIAL, FILTER_COLOR };

typedef struct Layout {
    size_t count, stride;
    int mode, filter;
} Layout;

/* meshoptimizer asserts these rules, so a file that breaks them must not reach it. */
static bool is_valid(Layout layout)
{
    if (layout.mode != MODE_ATTRIBUTES)
        return (layout.stride == 2 || layout.stride == 4) && layout.filter == FILTER_NONE &&
               (layout.mode == MODE_INDICES || layout.count % 3 == 0);
    if (layout.filter == FILTER_OCTAHEDRAL || layout.filter == FILTER_COLOR)
        return layout.stride == 4 || layout.stride == 8;
    return layout.filter == FILTER_QUATERNION ? layout.stride == 8 : layout.stride % 4 == 0;
}

static bool read_layout(const Place *packing, Layout *layout)
{
    static const char *const modes[] = {"ATTRIBUTES", "TRIANGLES", "INDICES", NULL};
    static const char *const filters[] = {"NONE",        "OCTAHEDRAL", "QUATERNION",
                                          "EXPONENTIAL", "COLOR",      NULL};
    Place count = gobo__member(packing, "count"), stride = gobo__member(packing, "byteStride");
    Place mode = gobo__member(packing, "mode");
    return gobo__require(count) && gobo__require(stride) && gobo__require(mode) &&
           gobo__read_integer(count, 1, UINT32_MAX, &layout->count) &&
           gobo__read_integer(stride, 1, 256, &layout->stride) &&
           gobo__read_choice(mode, modes, &layout->mode) &&
           gobo__read_choice(gobo__member(packing, "filter"), filters, &layout->filter) &&
           (is_valid(*layout) ||
            REJECT(packing, "its count or byteStride does not suit its mode and filter"));
}

/* The low bits of the first byte are the version of an attribute's encoding. */
static bool check_version(const Place *packing, Layout layout, Span packed)
{
    bool later = layout.mode == MODE_ATTRIBUTES && (unsigned char)packed.data[0] == 0xA1;
    if ((later && MESHOPTIMIZER_VERSION < 230) ||
        (layout.filter == FILTER_COLOR && MESHOPTIMIZER_VERSION < 250))
        return REFUSE(
            packing, GOBO_ERROR_UNSUPPORTED,
            "it needs a later meshoptimizer than this gobo was built with; " TO_UNCOMPRESS);
    return true;
}

static bool decode(Layout layout, Span packed, void *bytes)
{
    static int (*const decoders[])(void *, size_t, size_t, const unsigned char *, size_t) = {
        meshopt_decodeVertexBuffer, meshopt_decodeIndexBuffer, meshopt_decodeIndexSequence};
    static void (*const filters[FILTER_COLOR + 1])(void *, size_t, size_t) = {
        [FILTER_OCTAHEDRAL] = meshopt_decodeFilterOct,
        [FILTER_QUATERNION] = meshopt_decodeFilterQuat,
        [FILTER_EXPONENTIAL] = meshopt_decodeFilterExp,
#if MESHOPTIMIZER_VERSION >= 250
        [FILTER_COLOR] = meshopt_decodeFilterColor,
#endif
    };
    if (decoders[layout.mode](bytes, layout.count, layout.stride,
                              (const unsigned char *)packed.data, packed.size) != 0)
        return false;
    if (filters[layout.filter])
        filters[layout.filter](bytes, layout.count, layout.stride);
    return true;
}

bool gobo__gltf_unpack_meshopt(const Place *packing, Span packed, uint64_t *total, Bytes *bytes)
{
    const gobo_hooks *hooks = packing->loader->hooks;
    Layout layout = {0};
    if (!read_layout(packing, &layout) || !check_version(packing, layout, packed))
        return false;
    uint64_t size = (uint64_t)layout.count * layout.stride;
    if (*total + size > GOBO_MAX_FILE_BYTES)
        return REFUSE(packing, GOBO_ERROR_LIMIT, "the model's views unpack to more than %d bytes",
                      GOBO_MAX_FILE_BYTES);
    *total += size;
    char *data = gobo__allocate(hooks, (size_t)size, 1);
    if (!data)
        return NO_MEMORY(packing);
    if (!decode(layout, packed, data)) {
        gobo__release(hooks, data);
        return REJECT(packing, "the compressed data is damaged");
    }
    *bytes = (Bytes){data, (size_t)size};
    return true;
}
#else
bool gobo__gltf_unpack_meshopt(const Place *packing, Span packed, uint64_t *total, Bytes *bytes)
{
    (void)packed, (void)total, (void)bytes;
    return REFUSE(packing, GOBO_ERROR_UNSUPPORTED,
                  "this gobo was built without meshoptimizer; " TO_UNCOMPRESS);
}
#endif
