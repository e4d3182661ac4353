/* A get_proc_address, in front of the spy's, that answers as other vendors' drivers do. */
#ifndef GOBO_TESTS_QUIRKS_H
#define GOBO_TESTS_QUIRKS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Quirks {
    const char *missing;  /* functions whose names start with this are not found */
    const char *renderer; /* replaces GL_RENDERER */
    bool webgl;           /* its version string, its timers' name, and errors for what it lacks */
    bool lost;            /* as a WebGL context is */
    bool no_timestamps;
    bool refuses_clip_queries;
    bool averages_srgb_bytes;
    bool has_cgl, no_context; /* macOS, where a GL call with no context fails the test */
    bool still_compiling;
    bool refuses_binaries;
    bool angle; /* it says that it has 4 subpixel bits, and lets the provoking vertex be chosen */
    const char *faulty_source; /* each draw of the next program that has this in it raises */
    unsigned draw_error;       /* this */
    bool ignores_blending, ignores_mipmaps, ignores_depth_comparison; /* plain faults */

    size_t link_questions;    /* calls that wait for a compiler */
    size_t unflushed_unbinds; /* of a framebuffer, with a query issued since the last flush */
    size_t depth_attachments;
    size_t invalidations;
    size_t three_word_textures;
    size_t failed_draws, binaries_given;
    size_t draws_from_last_vertex; /* of those with no indices */
    char shaders[4096];            /* the SHADER_NAME of each that was compiled, between spaces */
} Quirks;

extern Quirks quirks;

void *quirky_get_proc_address(const char *name);

#endif
