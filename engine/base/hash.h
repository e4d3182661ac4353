/* A quick 64-bit hash for cache keys. */
#ifndef GOBO_BASE_HASH_H
#define GOBO_BASE_HASH_H

#include <stdint.h>
#include <string.h>

static inline uint64_t hash_word(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9e3779b97f4a7c15u + 1;
    hash = (hash ^ (hash >> 32)) * 0xd6e8feb86659fd93u;
    return hash ^ (hash >> 32);
}

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at, size - at < sizeof word ? size - at : sizeof word);
        hash = hash_word(hash, word);
    }
    return hash;
}

/* For matrices. Each step of a hash waits for the last, so four go side by side. */
static inline uint64_t hash_matrices(uint64_t hash, const float *matrices, size_t count)
{
    uint64_t lanes[4] = {hash, 1, 2, 3};
    for (size_t i = 0; i < 2 * count; i++)
        for (size_t lane = 0; lane < 4; lane++) {
            uint64_t word;
            memcpy(&word, matrices + 8 * i + 2 * lane, sizeof word);
            lanes[lane] = hash_word(lanes[lane], word);
        }
    return hash_bytes(0, lanes, sizeof lanes);
}

#endif
