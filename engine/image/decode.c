/* stb_image reads zeros past the end of a file, which gives half an image or an endless loop, and
 * does not survive every failed allocation. So its callbacks jump out of it in both cases, and the
 * blocks that it held are released here. */
#include "base/file.h"
#include "image/image_header.h"

#include <setjmp.h>
#include <string.h>

#ifdef __GNUC__ /* most of stb_image goes unused */
#pragma GCC diagnostic ignored "-Wunused-function"
#endif

enum { MAX_BLOCKS = 32 }; /* a progressive CMYK JPEG holds the most, 14 */

typedef struct Decoder {
    const gobo_hooks *hooks;
    const char *at, *end;
    const char *read_ahead; /* stb_image's own buffer, which alone may be filled in part */
    size_t largest_block;   /* that the header can account for */
    bool zero_blocks;       /* a JPEG can use tables and planes that it never filled */
    void *blocks[MAX_BLOCKS];
    jmp_buf escape;
    gobo_result result;
    const char *fault;
} Decoder;

/* stb_image's allocator takes no argument of ours. This is set only while it runs. */
#ifdef _MSC_VER /* which before Visual Studio 2022 lacks C11's word */
static __declspec(thread) Decoder *current;
#else
static _Thread_local Decoder *current;
#endif

static _Noreturn void escape(Decoder *decoder, gobo_result result, const char *fault)
{
    decoder->result = result;
    decoder->fault = fault;
    longjmp(decoder->escape, 1);
}

static void **find_block(Decoder *decoder, const void *memory)
{
    for (size_t i = 0; i < MAX_BLOCKS; i++)
        if (decoder->blocks[i] == memory)
            return &decoder->blocks[i];
    escape(decoder, GOBO_ERROR_FORMAT, "it has too many parts");
}

static void *allocate_block(size_t bytes)
{
    if (bytes > current->largest_block)
        escape(current, GOBO_ERROR_FORMAT, "it holds more data than its size accounts for");
    void **block = find_block(current, NULL);
    *block = gobo__allocate(current->hooks, bytes, 1);
    if (!*block)
        escape(current, GOBO_ERROR_MEMORY, "out of memory");
    return current->zero_blocks ? memset(*block, 0, bytes) : *block;
}

static void release_block(void *memory)
{
    if (memory)
        *find_block(current, memory) = NULL;
    gobo__release(current->hooks, memory);
}

static void *resize_block(void *old, size_t old_bytes, size_t bytes)
{
    void *memory = allocate_block(bytes);
    if (old)
        memcpy(memory, old, old_bytes < bytes ? old_bytes : bytes);
    release_block(old);
    return memory;
}

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_ONLY_TGA
#define STBI_ONLY_BMP
#define STBI_ONLY_HDR
#define STBI_NO_STDIO
#define STBI_MAX_DIMENSIONS GOBO_MAX_IMAGE_SIDE
#define STBI_MALLOC allocate_block
#define STBI_FREE release_block
#define STBI_REALLOC_SIZED resize_block
#define STBI_ASSERT(holds)                                                                         \
    ((holds) ? (void)0 : escape(current, GOBO_ERROR_FORMAT, "its data is corrupt"))
#ifdef __clang_analyzer__ /* it would report on stb_image's code, which is not ours to change */
#undef STB_IMAGE_IMPLEMENTATION
#undef STB_IMAGE_STATIC
#endif
#include <stb_image.h>

static int read_bytes(void *user, char *data, int wanted)
{
    Decoder *decoder = user;
    if (!decoder->read_ahead)
        decoder->read_ahead = data;
    ptrdiff_t left = decoder->end - decoder->at;
    if (left < (data == decoder->read_ahead ? 1 : wanted))
        escape(decoder, GOBO_ERROR_FORMAT, "the file is cut short");
    int count = left < wanted ? (int)left : wanted;
    memcpy(data, decoder->at, (size_t)count);
    decoder->at += count;
    return count;
}

static void skip_bytes(void *user, int count)
{
    Decoder *decoder = user;
    if (count < 0 || count > decoder->end - decoder->at)
        escape(decoder, GOBO_ERROR_FORMAT, "the file is cut short");
    decoder->at += count;
}

static int at_end(void *user)
{
    const Decoder *decoder = user;
    return decoder->at == decoder->end;
}

static void decode_pixels(Decoder *decoder, const ImageHeader *header, gobo_image *image)
{
    static const stbi_io_callbacks io = {read_bytes, skip_bytes, at_end};
    if (setjmp(decoder->escape))
        return;
    int *width = &image->width, *height = &image->height, channels;
    void *pixels;
    if (image->format == GOBO_PIXELS_RGBA32F)
        pixels = stbi_loadf_from_callbacks(&io, decoder, width, height, &channels, 4);
    else if (image->format == GOBO_PIXELS_RGBA16)
        pixels = stbi_load_16_from_callbacks(&io, decoder, width, height, &channels, 4);
    else
        pixels = stbi_load_from_callbacks(&io, decoder, width, height, &channels, 4);
    if (!pixels)
        escape(decoder, GOBO_ERROR_FORMAT, stbi_failure_reason());
    if (*width != header->width || *height != header->height)
        escape(decoder, GOBO_ERROR_FORMAT, "its header is corrupt or cut short");
    *find_block(decoder, pixels) = NULL;
    image->pixels = pixels;
}

static gobo_result decode(const gobo_hooks *hooks, const char *bytes, size_t size, const char *name,
                          const ImageHeader *header, gobo_image *image)
{
    if (header->format == GOBO_PIXELS_RGBA32F && header->width * header->height > INT32_MAX / 16)
        return FAIL(hooks, GOBO_ERROR_LIMIT, "%s: an HDR file must have fewer than %d pixels", name,
                    INT32_MAX / 16 + 1);
    /* Room for whole JPEG blocks at 16 bytes a pixel, and for buffers that grow by doubling. */
    int64_t padded_pixels = (header->width + 32) * (header->height + 32);
    uint64_t largest_block = (uint64_t)padded_pixels * 17 + 2 * (uint64_t)size + (1 << 20);
    Decoder decoder = {.hooks = hooks, .at = bytes, .end = bytes + size};
    decoder.zero_blocks = strcmp(header->kind, "JPEG") == 0;
    decoder.largest_block = largest_block < SIZE_MAX ? (size_t)largest_block : SIZE_MAX;

    Decoder *outer = current; /* a hook may decode an image of its own */
    current = &decoder;
    gobo_image decoded = {.format = header->format};
    decode_pixels(&decoder, header, &decoded);
    current = outer;
    for (size_t i = 0; i < MAX_BLOCKS; i++)
        gobo__release(hooks, decoder.blocks[i]);
    if (decoder.result != GOBO_OK)
        return FAIL(hooks, decoder.result, "%s: cannot read this %s: %s", name, header->kind,
                    decoder.fault && *decoder.fault ? decoder.fault : "its data is corrupt");
    *image = decoded;
    return GOBO_OK;
}

gobo_result gobo_decode_image(const gobo_hooks *hooks, const void *bytes, size_t size,
                              const char *name, gobo_image *image)
{
    name = name ? name : "image";
    gobo_result result = gobo__check_image_call(hooks, name, image);
    if (result != GOBO_OK)
        return result;
    if (!bytes)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: the bytes are NULL", name);
    if (size == 0)
        return FAIL(hooks, GOBO_ERROR_FORMAT, "%s: the file is empty", name);
    if (size > GOBO_MAX_FILE_BYTES)
        return FAIL(hooks, GOBO_ERROR_LIMIT, "%s: the file has %zu bytes, and the limit is %d",
                    name, size, GOBO_MAX_FILE_BYTES);
    ImageHeader header;
    result = gobo__read_image_header(hooks, bytes, size, name, &header);
    return result == GOBO_OK ? decode(hooks, bytes, size, name, &header, image) : result;
}

static gobo_result load(const gobo_hooks *hooks, const char *path, bool upright, gobo_image *image)
{
    Bytes file = {0};
    gobo_result result = gobo__check_image_call(hooks, path ? path : "image", image);
    if (result == GOBO_OK)
        result = gobo__read_file(hooks, path, GOBO_MAX_FILE_BYTES, &file);
    if (result == GOBO_OK)
        result = gobo_decode_image(hooks, file.data, file.size, path, image);
    if (result == GOBO_OK && upright &&
        (result = gobo_turn_image_upright(hooks, file.data, file.size, path, image)))
        gobo_free_image(hooks, image);
    gobo__release(hooks, file.data);
    return result;
}

gobo_result gobo_load_image(const gobo_hooks *hooks, const char *path, gobo_image *image)
{
    return load(hooks, path, false, image);
}

gobo_result gobo__load_upright_image(const gobo_hooks *hooks, const char *path, gobo_image *image)
{
    return load(hooks, path, true, image);
}

void gobo_free_image(const gobo_hooks *hooks, gobo_image *image)
{
    if (!image)
        return;
    gobo__release(hooks, image->pixels);
    *image = (gobo_image){0};
}
