/* Program binaries, kept by the host between runs. */
#ifndef GOBO_GL_PROGRAM_CACHE_H
#define GOBO_GL_PROGRAM_CACHE_H

#include "gl/device.h"

typedef struct ProgramCache {
    gobo_program_cache hooks; /* zero when the driver has no binaries */
    uint64_t driver;          /* a hash of the driver's vendor, renderer and version */
    size_t loaded;
} ProgramCache;

ProgramCache gobo__open_program_cache(const Device *device, gobo_program_cache hooks);
/* The key of a program that is made of these texts, on this driver. */
uint64_t gobo__program_key(const ProgramCache *cache, const char *const *texts, size_t count);
/* A linked program, or 0. Whatever goes wrong in these two costs a compile, and is no error. */
GLuint gobo__load_program(Device *device, ProgramCache *cache, uint64_t key);
void gobo__store_program(Device *device, const ProgramCache *cache, uint64_t key, GLuint program);

#endif
