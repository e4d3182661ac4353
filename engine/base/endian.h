/* Reads a file's unsigned numbers, of up to four bytes, whatever the machine's byte order. */
#ifndef GOBO_BASE_ENDIAN_H
#define GOBO_BASE_ENDIAN_H

#include <stddef.h>
#include <stdint.h>

static inline uint32_t little_endian(const void *bytes, size_t size)
{
    uint32_t value = 0;
    while (size-- > 0)
        value = value << 8 | ((const unsigned char *)bytes)[size];
    return value;
}

static inline uint32_t big_endian(const void *bytes, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | ((const unsigned char *)bytes)[i];
    return value;
}

#endif
