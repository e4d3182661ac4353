/* What the binary formats share. */
#ifndef GOBO_SCENE_LOAD_BYTES_H
#define GOBO_SCENE_LOAD_BYTES_H

#include <stddef.h>
#include <stdint.h>

#define BASE64_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

/* Bytes that belong to something else. */
typedef struct Span {
    const char *data;
    size_t size;
} Span;

static inline uint32_t little_endian(const char *bytes, size_t size)
{
    uint32_t value = 0;
    while (size-- > 0)
        value = value << 8 | (unsigned char)bytes[size];
    return value;
}

#endif
