/* What Assimp 5.2's FBX reader takes on trust: it recurses as deep as records nest, allocates what
 * an array claims, and frees an embedded file twice when its base64 is damaged. It finds other
 * faults itself, so these walks stop quietly at anything that they cannot follow. */
#include "scene/assimp/fbx_check.h"

#include "scene/load/bytes.h"
#include "scene/model/model.h"

#include <string.h>

enum { BINARY_HEADER_BYTES = 27, ARRAY_HEADER_BYTES = 12, BEST_DEFLATE_RATIO = 1032 };

/* ---- Text */

static bool is_base64(const char *text, size_t length)
{
    size_t digits = strspn(text, BASE64_DIGITS), padding = strspn(text + digits, "=");
    return digits + padding == length && (padding == 0 || (padding <= 2 && length % 4 == 0));
}

static bool check_text(const Place *file, const char *text)
{
    int depth = 0;
    bool in_content = false;
    for (const char *at = text; *(at += strcspn(at, "{}\";:"));) {
        size_t length = 1;
        if (*at == '"') {
            length = strcspn(at + 1, "\"");
            if (in_content && !is_base64(at + 1, length))
                return REJECT(file, "the embedded file at byte %zu is damaged",
                              (size_t)(at - text));
            length += at[length + 1] ? 2 : 1;
        } else if (*at == ';') {
            length = strcspn(at, "\r\n");
        } else if (*at == ':') {
            in_content = at - text >= 7 && memcmp(at - 7, "Content", 7) == 0;
        } else if (*at == '}') {
            depth -= depth > 0;
        } else if (!gobo__check_depth(file, depth++)) {
            return false;
        }
        at += length;
    }
    return true;
}

/* ---- Binary */

static bool check_properties(const Place *file, Bytes bytes, uint64_t at, uint64_t end)
{
    static const char scalars[] = "CYIFDL", scalar_bytes[] = {1, 2, 4, 4, 8, 8};
    while (at + 1 + ARRAY_HEADER_BYTES <= end) {
        char type = bytes.data[at++];
        const char *scalar = memchr(scalars, type, sizeof scalar_bytes);
        uint64_t count = little_endian(bytes.data + at, 4);
        if (scalar) {
            at += (uint64_t)scalar_bytes[scalar - scalars];
        } else if (type == 'S' || type == 'R') {
            at += 4 + count;
        } else {
            uint64_t stored = little_endian(bytes.data + at + 8, 4);
            if (count > stored * BEST_DEFLATE_RATIO)
                return REJECT(file, "the array at byte %zu claims more than it holds", (size_t)at);
            if (!gobo__check_model_size(file, count / 9, 0)) /* a triangle's normals take nine */
                return false;
            at += ARRAY_HEADER_BYTES + stored;
        }
    }
    return true;
}

/* A record is its end, a count and the size of its properties, a name, those, and its children. */
static bool check_binary(const Place *file, Bytes bytes)
{
    size_t word = little_endian(bytes.data + BINARY_HEADER_BYTES - 4, 4) >= 7500 ? 8 : 4;
    uint64_t ends[GOBO_MAX_MODEL_DEPTH];
    int depth = 0;
    for (uint64_t at = BINARY_HEADER_BYTES; at + 3 * word < bytes.size;) {
        while (depth > 0 && at >= ends[depth - 1])
            depth--;
        const char *record = bytes.data + at;
        uint64_t end = little_endian(record, 4);
        uint64_t properties = at + 3 * word + 1 + (unsigned char)record[3 * word];
        at = properties + little_endian(record + 2 * word, 4);
        if (at > bytes.size || (end == 0 && depth == 0))
            return true;
        if (!check_properties(file, bytes, properties, at) || !gobo__check_depth(file, depth))
            return false;
        ends[depth++] = end;
    }
    return true;
}

bool gobo__check_fbx(const Place *file, Bytes bytes)
{
    static const char signature[] = "Kaydara FBX Binary";
    if (strncmp(bytes.data, signature, strlen(signature)) != 0)
        return check_text(file, bytes.data);
    return bytes.size < BINARY_HEADER_BYTES || check_binary(file, bytes);
}
