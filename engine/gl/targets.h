/* The G-buffer and the HDR image that the passes add light to. */
#ifndef GOBO_GL_TARGETS_H
#define GOBO_GL_TARGETS_H

#include "gl/storage.h"

enum { REMEMBERED_VIEWS = 16 };

/* Views of several sizes share one set, as large as the largest of the last few needs. */
typedef struct Targets {
    TexelFormat hdr_format;
    bool float_color, deferred; /* what the driver can render to */
    Surface hdr, depth, albedo, normals;
    Surface depth_copy; /* tested by light meshes, where `depth` may not be tested and sampled */
    struct TargetNeeds {
        int width, height;
        bool gbuffer, depth_copy;
    } recent[REMEMBERED_VIEWS];
    size_t views;
} Targets;

typedef struct TargetNeeds TargetNeeds;

/* Tries the formats, to learn what the driver can do. */
gobo_result gobo__create_targets(Device *device, Targets *targets);
gobo_result gobo__fit_targets(Device *device, Targets *targets, TargetNeeds needs);
size_t gobo__target_bytes(const Targets *targets);
void gobo__delete_targets(Device *device, Targets *targets);

/* A set of attachments; any may be NULL. Draw buffers follow the order of `colors`. */
typedef struct Attachments {
    const Surface *colors[3];
    const Surface *depth;
} Attachments;

/* A framebuffer that remembers its attachments, and changes them only when they differ. */
typedef struct Framebuffer {
    GLuint name;
    GLuint colors[3], depth;
} Framebuffer;

/* Binds it for drawing and reading, with a viewport of width x height. */
void gobo__bind_framebuffer(Device *device, Framebuffer *framebuffer, Attachments attachments,
                            int width, int height);
void gobo__delete_framebuffer(Device *device, Framebuffer *framebuffer);

#endif
