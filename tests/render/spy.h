/* A get_proc_address that watches the library's GL calls, and can play a worse driver. */
#ifndef GOBO_TESTS_SPY_H
#define GOBO_TESTS_SPY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Spy {
    size_t calls;           /* of all that it watches */
    size_t draws;           /* draw calls */
    size_t links;           /* programs linked */
    size_t stalls;          /* read-backs, waits, maps, and results taken before they were ready */
    size_t checks;          /* glGetError, which stalls a threaded driver */
    size_t storage;         /* textures given storage, and buffers given more */
    size_t textures;        /* of those, the textures */
    size_t groups;          /* debug groups pushed */
    unsigned group_ids[32]; /* of the last so many */
    size_t labels;          /* objects labelled */
    size_t bare_shadow_samplers; /* draws with one on a texture that does not compare depths */
    long objects;                /* GL objects made and not deleted */
    long open_groups;            /* pushed and not popped */

    size_t fail_storage_at; /* GL_OUT_OF_MEMORY for the call that makes `storage` this */
    size_t fail_link_at;    /* likewise, a refused program */
    bool fails_recycling;   /* GL_OUT_OF_MEMORY for a buffer that does not grow */
    bool skips_draws;       /* those with glDrawArrays, to save time */
    bool inspects_samplers; /* at each draw, for bare_shadow_samplers */
    bool busy;              /* no query ever finishes */
    bool refuses_gbuffer;   /* framebuffers with several colours are unsupported */
    bool refuses_floats;    /* those with a float colour are */
    bool poses_as_gpu;      /* takes anisotropy, into the next field, and filters without it */
    float anisotropy;
    int max_texture_side;  /* replaces the driver's */
    int fragment_samplers; /* likewise */
    const char *version;   /* replaces GL_VERSION */
    const char *hidden_extension;
} Spy;

extern Spy spy;

void inspect_shadow_samplers(void); /* of the current program, as the spy does for a draw */
void *spy_get_proc_address(const char *name);

typedef void (*GlFunction)(void);
GlFunction find_gl_function(const char *name); /* the driver's own */

#endif
