#include "gl/program_cache.h"

#include "base/array.h"
#include "base/hash.h"

enum { LARGEST_BLOB = 64 << 20 };

/* A header before the driver's bytes. Some drivers crash on a binary that is damaged or
 * another's. */
typedef struct BlobHeader {
    uint64_t checksum; /* of the key, and of all that comes after this field */
    uint32_t format, size;
} BlobHeader;

ProgramCache gobo__open_program_cache(const Device *device, gobo_program_cache hooks)
{
    static const GLenum NAMES[] = {GL_VENDOR, GL_RENDERER, GL_VERSION};
    if (!device->can.program_binaries)
        return (ProgramCache){0};
    ProgramCache cache = {.hooks = hooks, .driver = sizeof(void *)};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        cache.driver = hash_text(cache.driver, (const char *)device->gl.GetString(NAMES[i]));
    return cache;
}

uint64_t gobo__program_key(const ProgramCache *cache, const char *const *texts, size_t count)
{
    uint64_t key = cache->driver;
    for (size_t i = 0; i < count && (cache->hooks.load || cache->hooks.store); i++)
        key = hash_text(key, texts[i]);
    return key;
}

static uint64_t checksum_of(uint64_t key, const BlobHeader *blob)
{
    return hash_bytes(hash_word(hash_word(key, blob->format), blob->size), blob + 1, blob->size);
}

static GLuint link_binary(Device *device, const BlobHeader *blob)
{
    const Gl *gl = &device->gl;
    GLint linked = 0;
    gobo__begin_allocating(device);
    GLuint program = gl->CreateProgram();
    gl->ProgramBinary(program, blob->format, blob + 1, (GLsizei)blob->size);
    gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    if (gobo__take_errors(gl) == GL_NO_ERROR && linked)
        return program;
    gl->DeleteProgram(program);
    return 0;
}

GLuint gobo__load_program(Device *device, ProgramCache *cache, uint64_t key)
{
    const gobo_program_cache *hooks = &cache->hooks;
    size_t size = hooks->load ? hooks->load(key, NULL, 0, hooks->user) : 0;
    if (size <= sizeof(BlobHeader) || size > LARGEST_BLOB)
        return 0;
    BlobHeader *blob = gobo__allocate(device->hooks, size, 1);
    bool whole = blob && hooks->load(key, memset(blob, 0, size), size, hooks->user) == size &&
                 blob->size == size - sizeof *blob && blob->checksum == checksum_of(key, blob);
    GLuint program = whole ? link_binary(device, blob) : 0;
    gobo__release(device->hooks, blob);
    cache->loaded += program != 0;
    return program;
}

void gobo__store_program(Device *device, const ProgramCache *cache, uint64_t key, GLuint program)
{
    const Gl *gl = &device->gl;
    GLint size = 0;
    if (cache->hooks.store)
        gl->GetProgramiv(program, GL_PROGRAM_BINARY_LENGTH, &size);
    BlobHeader *blob = size > 0 ? gobo__allocate(device->hooks, sizeof *blob + size, 1) : NULL;
    if (!blob)
        return;
    GLsizei written = 0;
    GLenum format = 0;
    gobo__begin_allocating(device);
    gl->GetProgramBinary(program, size, &written, &format, blob + 1);
    if (gobo__take_errors(gl) == GL_NO_ERROR && written > 0) {
        *blob = (BlobHeader){0, format, (uint32_t)written};
        blob->checksum = checksum_of(key, blob);
        cache->hooks.store(key, blob, sizeof *blob + blob->size, cache->hooks.user);
    }
    gobo__release(device->hooks, blob);
}
