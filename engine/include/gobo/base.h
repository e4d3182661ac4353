/* Part of gobo.h: limits, errors, and the hooks for memory and the log. */
#ifndef GOBO_BASE_API_H
#define GOBO_BASE_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(GOBO_BUILDING_DLL)
#define GOBO_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define GOBO_API __attribute__((visibility("default")))
#else
#define GOBO_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Limits and errors --------------------------------------------------------------------- */

#define GOBO_MAX_IMAGE_SIDE 16384         /* pixels; the driver's own limit may be lower */
#define GOBO_MAX_IMAGE_PIXELS 134217728   /* 16384 x 8192 */
#define GOBO_MAX_FILE_BYTES 536870912     /* 512 MiB, for an image */
#define GOBO_MAX_TARGET_SIDE 16384        /* pixels; the driver's own limit may be lower */
#define GOBO_MAX_SHUTTERS 4               /* of a spot */
#define GOBO_MAX_FACETS 16                /* of a prism */
#define GOBO_MAX_SUBDIVISIONS 1024        /* quads along a side of GOBO_SHAPE_PLANE */
#define GOBO_MAX_JOINTS 65536             /* of a mesh */
#define GOBO_MAX_VERTEX_WEIGHTS 32        /* joints that move one vertex */
#define GOBO_MAX_HAZE_VOLUMES 1024        /* in a frame */
#define GOBO_MAX_SHADER_BYTES 1048576     /* 1 MiB, of a material's own GLSL */
#define GOBO_MAX_SHADERS 2048             /* of a renderer, at one time */
#define GOBO_MAX_MIRROR_DEPTH 4           /* mirrors in mirrors */
#define GOBO_MAX_HISTORIES 8              /* views that have temporal or motion_vectors at once */
#define GOBO_MAX_MORPHED_VERTICES 4194304 /* a mesh's vertices times its morph targets */

typedef enum gobo_result {
    GOBO_OK,
    GOBO_ERROR_ARGUMENT,    /* NULL, out of range, not finite or singular */
    GOBO_ERROR_HANDLE,      /* null, destroyed or another renderer's */
    GOBO_ERROR_FILE,        /* missing or unreadable */
    GOBO_ERROR_FORMAT,      /* read, but broken or of an unknown kind */
    GOBO_ERROR_LIMIT,       /* larger than a GOBO_MAX_* or the driver allows */
    GOBO_ERROR_MEMORY,      /* the allocator or the driver had none left */
    GOBO_ERROR_UNSUPPORTED, /* the context is too old or lacks a feature */
    GOBO_ERROR_DRIVER,      /* a shader or framebuffer was refused, or the context is lost */
    GOBO_ERROR_SKIPPED      /* the frame was drawn, less the bad parts that the log names */
} gobo_result;

GOBO_API const char *gobo_version(void);                   /* of the linked library: "1.3.0" */
GOBO_API const char *gobo_result_name(gobo_result result); /* "GOBO_ERROR_FILE" */

/* ---- Memory and log ------------------------------------------------------------------------ */

typedef enum gobo_log_level { GOBO_LOG_INFO, GOBO_LOG_WARNING, GOBO_LOG_ERROR } gobo_log_level;

/* The host's allocator and log. A zeroed struct, or a NULL pointer in its place, means malloc, free
 * and no log. */
typedef struct gobo_hooks {
    void *(*allocate)(size_t bytes, void *user); /* aligned as malloc does; NULL when it fails */
    void (*release)(void *memory, void *user);   /* set both or neither; never given NULL */
    /* `message` is one line with no newline. A misuse that repeats every frame is reported once. */
    void (*log)(gobo_log_level level, gobo_result code, const char *message, void *user);
    void *user;
} gobo_hooks;

#ifdef __cplusplus
}
#endif

#endif
