/* What the binary formats share. */
#ifndef GOBO_SCENE_LOAD_BYTES_H
#define GOBO_SCENE_LOAD_BYTES_H

#include "base/endian.h"

#define BASE64_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

/* Bytes that belong to something else. */
typedef struct Span {
    const char *data;
    size_t size;
} Span;

#endif
