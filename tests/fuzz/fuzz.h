/* What the fuzz targets share. */
#ifndef GOBO_TESTS_FUZZ_H
#define GOBO_TESTS_FUZZ_H

#include <gobo/gobo.h>
#include <stdlib.h>

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* A small file can rightly describe a large image, which would only slow the search. */
static inline void *allocate_little(size_t bytes, void *user)
{
    (void)user;
    return bytes <= 16 << 20 ? malloc(bytes) : NULL;
}

static inline void release_little(void *memory, void *user)
{
    (void)user;
    free(memory);
}

static inline void count_errors(gobo_log_level level, gobo_result code, const char *message,
                                void *errors)
{
    REQUIRE(*message && (code != GOBO_OK || level != GOBO_LOG_ERROR));
    *(int *)errors += level == GOBO_LOG_ERROR;
}

static inline gobo_hooks fuzz_hooks(int *errors)
{
    return (gobo_hooks){allocate_little, release_little, count_errors, errors};
}

#endif
