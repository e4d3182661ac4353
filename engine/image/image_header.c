#include "image/image_header.h"

#include "base/endian.h"
#include "base/foreign_formats.h"

#include <stdlib.h>
#include <string.h>

#define CUT_SHORT "the file is cut short"

typedef struct File {
    const uint8_t *bytes;
    size_t size;
} File;

static bool has_at(File file, size_t offset, const char *text)
{
    size_t length = strlen(text);
    return offset + length <= file.size && !memcmp(file.bytes + offset, text, length);
}

/* Bytes past the end read as 0. */
static uint32_t byte_at(File file, size_t offset)
{
    return offset < file.size ? file.bytes[offset] : 0;
}

typedef struct FileWord {
    unsigned char bytes[4];
} FileWord;

static FileWord word_at(File file, size_t offset)
{
    FileWord word;
    for (size_t i = 0; i < sizeof word.bytes; i++)
        word.bytes[i] = (unsigned char)byte_at(file, offset + i);
    return word;
}

static uint32_t big_endian_at(File file, size_t offset, size_t size)
{
    return big_endian(word_at(file, offset).bytes, size);
}

static uint32_t little_endian_at(File file, size_t offset, size_t size)
{
    return little_endian(word_at(file, offset).bytes, size);
}

/* Each of these fills in the header, and gives NULL or what is wrong. */

static const char *read_png(File file, ImageHeader *header)
{
    enum { SIGNATURE = 8, CHUNK_OVERHEAD = 12 };
    for (size_t at = SIGNATURE; at + CHUNK_OVERHEAD <= file.size;) {
        size_t length = big_endian_at(file, at, 4);
        if (length > file.size - at - CHUNK_OVERHEAD)
            break;
        if (has_at(file, at + 4, "IEND"))
            return NULL;
        if (has_at(file, at + 4, "IHDR") && !header->width) {
            header->width = big_endian_at(file, at + 8, 4);
            header->height = big_endian_at(file, at + 12, 4);
            if (byte_at(file, at + 16) == 16)
                header->format = GOBO_PIXELS_RGBA16;
        }
        at += length + CHUNK_OVERHEAD;
    }
    return CUT_SHORT;
}

/* stb_image before 2.28 writes past a table of more than 256 codes. */
static bool huffman_tables_fit(File file, size_t at, size_t end)
{
    while (at < end) {
        size_t codes = 0;
        for (size_t length = 1; length <= 16; length++)
            codes += byte_at(file, at + length);
        if (codes > 256)
            return false;
        at += 17 + codes;
    }
    return true;
}

static const char *read_jpeg(File file, ImageHeader *header)
{
    enum { BASELINE = 0xC0, PROGRESSIVE = 0xC2, HUFFMAN = 0xC4, LAST_FRAME = 0xCF };
    enum { FIRST_RESTART = 0xD0, END = 0xD9, SCAN = 0xDA };
    bool has_tables = false, has_scan = false;
    for (size_t at = 2; at + 1 < file.size; at++) {
        uint32_t marker = file.bytes[at] == 0xFF ? file.bytes[at + 1] : 0;
        if (marker == END)
            return has_scan && has_tables ? NULL : "it has no picture data or no Huffman tables";
        if (marker < BASELINE || marker == 0xFF || (marker >= FIRST_RESTART && marker < END))
            continue;
        size_t end = at + 2 + big_endian_at(file, at + 2, 2);
        if (marker == HUFFMAN) {
            has_tables = true;
            if (!huffman_tables_fit(file, at + 4, end))
                return "a Huffman table has more than 256 codes";
        } else if (marker > PROGRESSIVE && marker <= LAST_FRAME) {
            return "it is lossless or arithmetic-coded; save it as baseline or progressive";
        } else if (marker <= PROGRESSIVE && !header->width) {
            header->height = big_endian_at(file, at + 5, 2);
            header->width = big_endian_at(file, at + 7, 2);
        }
        has_scan |= marker == SCAN;
        at = end - 1;
    }
    return CUT_SHORT;
}

/* EXIF is a TIFF header, and the tag is in its first directory. */
static uint32_t orientation_in(File tiff)
{
    enum { ORIENTATION_TAG = 0x112, ENTRY_BYTES = 12 };
    uint32_t (*number)(File, size_t, size_t) =
        has_at(tiff, 0, "II") ? little_endian_at : big_endian_at;
    size_t directory = number(tiff, 4, 4);
    for (size_t i = 0; directory < tiff.size && i < number(tiff, directory, 2); i++)
        if (number(tiff, directory + 2 + ENTRY_BYTES * i, 2) == ORIENTATION_TAG)
            return number(tiff, directory + 2 + ENTRY_BYTES * i + 8, 2);
    return 0;
}

int gobo__exif_orientation(const uint8_t *bytes, size_t size)
{
    enum { EXIF = 0xE1, SCAN = 0xDA, BEFORE_TIFF = 10 };
    File file = {bytes, size};
    size_t at = has_at(file, 0, "\xFF\xD8") ? 2 : size;
    while (byte_at(file, at) == 0xFF && byte_at(file, at + 1) != SCAN) {
        bool is_padding = byte_at(file, at + 1) == 0xFF;
        size_t length = is_padding ? 1 : 2 + (size_t)big_endian_at(file, at + 2, 2);
        if (byte_at(file, at + 1) == EXIF && has_at(file, at + 4, "Exif") && length > BEFORE_TIFF &&
            length <= size - at) {
            uint32_t found = orientation_in((File){bytes + at + BEFORE_TIFF, length - BEFORE_TIFF});
            return found >= 1 && found <= 8 ? (int)found : 1;
        }
        at += length;
    }
    return 1;
}

static const char *read_bmp(File file, ImageHeader *header)
{
    if (file.size < 26)
        return CUT_SHORT;
    size_t field = little_endian_at(file, 14, 4) == 12 ? 2 : 4;
    header->width = (int32_t)little_endian_at(file, 18, field);
    header->height =
        llabs((int32_t)little_endian_at(file, 18 + field, field)); /* top down if < 0 */
    uint32_t pixels_at = little_endian_at(file, 10, 4);
    if (pixels_at < 14 + (uint64_t)little_endian_at(file, 14, 4))
        return "its pixels start inside its header";
    return pixels_at < file.size ? NULL : CUT_SHORT;
}

/* Skips `label`, and reads the digits after it. Gives 0 if they are not there. */
static int64_t read_labelled(File file, size_t *at, const char *label)
{
    while (has_at(file, *at, " "))
        ++*at;
    if (!has_at(file, *at, label))
        return 0;
    *at += strlen(label);
    while (has_at(file, *at, " "))
        ++*at;
    int64_t value = 0;
    for (; byte_at(file, *at) - '0' <= 9 && value <= INT32_MAX; ++*at)
        value = value * 10 + (byte_at(file, *at) - '0');
    return value;
}

static const char *read_hdr(File file, ImageHeader *header)
{
    header->format = GOBO_PIXELS_RGBA32F;
    size_t at = 0;
    for (; !has_at(file, at, "\n\n"); at++)
        if (at >= file.size)
            return CUT_SHORT;
    at += 2;
    header->height = read_labelled(file, &at, "-Y");
    header->width = read_labelled(file, &at, "+X");
    return header->width && header->height ? NULL
                                           : "its size is not given as \"-Y height +X width\"";
}

static const char *read_tga(File file, ImageHeader *header)
{
    header->width = little_endian_at(file, 12, 2);
    header->height = little_endian_at(file, 14, 2);
    return byte_at(file, 17) & 0x10 ? "it is stored from right to left" : NULL;
}

/* A TGA has no signature, only a header that makes sense. */
static bool looks_like_tga(File file)
{
    uint32_t palette = byte_at(file, 1), type = byte_at(file, 2) & ~8u, bits = byte_at(file, 16);
    return file.size >= 18 && (palette ? palette == 1 && type == 1 : type == 2 || type == 3) &&
           (bits == 8 || bits == 15 || bits == 16 || bits == 24 || bits == 32);
}

typedef struct Kind {
    const char *name;
    size_t offset;
    const char *signature;
    const char *(*read)(File file, ImageHeader *header); /* NULL for one that we only name */
} Kind;

static const Kind *find_kind(File file)
{
    static const Kind tga = {"TGA", 0, "", read_tga};
    static const Kind kinds[] = {
        {"PNG", 0, "\x89PNG", read_png},
        {"JPEG", 0, "\xFF\xD8\xFF", read_jpeg},
        {"BMP", 0, "BM", read_bmp},
        {"Radiance HDR", 0, "#?RADIANCE", read_hdr},
        {"Radiance HDR", 0, "#?RGBE", read_hdr},
        {"OpenEXR", 0, "\x76\x2F\x31\x01", NULL},
        {"KTX", 0, "\xABKTX", NULL},

        {"WebP", 8, "WEBP", NULL},
        {"GIF", 0, "GIF8", NULL},
        {"TIFF", 0, "II*", NULL},
        {"TIFF", 0, "MM", NULL},
        {"Photoshop", 0, "8BPS", NULL},
        {"AVIF or HEIF", 4, "ftyp", NULL},
        {"JPEG XL", 0, "\xFF\x0A", NULL},
        {"QOI", 0, "qoif", NULL},
        {"PFM", 0, "PF\n", NULL},
        {"PPM", 0, "P6", NULL},
        {"SVG", 0, "<svg", NULL},
        {"SVG or other XML", 0, "<?xml", NULL},
        {"a Git LFS pointer", 0, "version https://git-lfs", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (has_at(file, kinds[i].offset, kinds[i].signature))
            return &kinds[i];
    return looks_like_tga(file) ? &tga : NULL;
}

gobo_result gobo__read_image_header(const gobo_hooks *hooks, const uint8_t *bytes, size_t size,
                                    const char *name, ImageHeader *header)
{
    File file = {bytes, size};
    const Kind *kind = find_kind(file);
    const char *advice = kind && kind->read ? NULL : gobo__foreign_format(bytes, size);
    if (advice)
        return FAIL(hooks, GOBO_ERROR_FORMAT, "%s: %s", name, advice);
    if (!kind || !kind->read)
        return FAIL(hooks, GOBO_ERROR_FORMAT,
                    "%s: it is %s; images must be PNG, JPEG, TGA, BMP or Radiance HDR, or in "
                    "gobo-scene WebP, SVG or OpenEXR",
                    name, kind ? kind->name : "of no known format");
    *header = (ImageHeader){.kind = kind->name, .format = GOBO_PIXELS_RGBA8};
    const char *fault = kind->read(file, header);
    if (header->width > 0 && header->height > 0) {
        gobo_result result = gobo__check_image_size(hooks, header->width, header->height, name);
        if (result != GOBO_OK)
            return result;
    } else if (!fault) {
        fault = "it has no pixels";
    }
    if (fault)
        return FAIL(hooks, GOBO_ERROR_FORMAT, "%s: cannot read this %s: %s", name, kind->name,
                    fault);
    return GOBO_OK;
}
