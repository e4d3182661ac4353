#include "scene/gltf/uri.h"

#include "scene/load/bytes.h"

#include <string.h>

/* The place of `letter` in `digits`, or -1. */
static int digit_value(const char *digits, char letter)
{
    const char *found = letter ? strchr(digits, letter) : NULL;
    return found ? (int)(found - digits) : -1;
}

static bool decode_base64(const Place *uri, const char *text, Bytes *bytes)
{
    size_t length = strcspn(text, "=");
    if (strspn(text, BASE64_DIGITS) != length)
        return REJECT(uri, "the data is not valid base64");
    unsigned char *data = gobo__allocate(uri->loader->hooks, length / 4 + 1, 3);
    if (!data)
        return NO_MEMORY(uri);
    uint32_t bits = 0;
    size_t size = 0;
    for (size_t i = 0; i < length; i++) {
        bits = (bits & 0xFFFF) << 6 | (uint32_t)digit_value(BASE64_DIGITS, text[i]);
        if (i % 4 > 0)
            data[size++] = (unsigned char)(bits >> (6 - 2 * (i % 4)));
    }
    *bytes = (Bytes){(char *)data, size};
    return true;
}

static int hex_value(char letter)
{
    int lower = digit_value("0123456789abcdef", letter);
    return lower >= 0 ? lower : digit_value("0123456789ABCDEF", letter);
}

/* In place: "a%20b" becomes "a b". */
static void decode_percents(char *text)
{
    char *out = text;
    for (const char *at = text; *at; at++) {
        int high = *at == '%' ? hex_value(at[1]) : -1, low = high >= 0 ? hex_value(at[2]) : -1;
        bool escaped = low >= 0 && high + low > 0;
        *out++ = (char)(escaped ? high * 16 + low : *at);
        at += escaped ? 2 : 0;
    }
    *out = 0;
}

bool gobo__gltf_read_uri(const Place *uri, Path *path, Bytes *bytes)
{
    *bytes = (Bytes){0};
    const char *text = json_string_value(uri->json);
    if (!text)
        return EXPECTED(uri, "a file's name");
    if (strncmp(text, "data:", 5) == 0) {
        const char *marker = strstr(text, ";base64,");
        return marker ? decode_base64(uri, marker + strlen(";base64,"), bytes)
                      : REJECT(uri, "the data is not marked as base64");
    }
    if (!gobo__read_path(uri, path))
        return false;
    /* Exporters forget to escape, so a name that exists as it is written stands. */
    if (!strchr(text, '%') || gobo__find_file(path))
        return true;
    Path name = {""};
    gobo__append(name.text, sizeof name.text, "%s", text);
    decode_percents(name.text);
    return gobo__join_path(uri, name.text, path);
}
