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

/* The length is hashed too, so that "ab", "c" differs from "a", "bc". NULL counts as "". */
static inline uint64_t hash_text(uint64_t hash, const char *text)
{
    size_t length = text ? strlen(text) : 0;
    return hash_bytes(hash_word(hash, length), text, length);
}

/* Each step of a hash waits for the last, so here four go side by side. */
static inline uint64_t hash_long_bytes(uint64_t hash, const void *bytes, size_t size)
{
    uint64_t lanes[4] = {hash, 1, 2, 3}, words[4];
    size_t at = 0;
    for (; at + sizeof words <= size; at += sizeof words) {
        memcpy(words, (const char *)bytes + at, sizeof words);
        for (size_t lane = 0; lane < 4; lane++)
            lanes[lane] = hash_word(lanes[lane], words[lane]);
    }
    hash = hash_bytes(0, lanes, sizeof lanes);
    return at < size ? hash_bytes(hash, (const char *)bytes + at, size - at) : hash;
}

#endif
