/* The G-buffer and the HDR image that the passes add light to. */
#ifndef GOBO_GL_TARGETS_H
#define GOBO_GL_TARGETS_H

#include "gl/storage.h"

/* What a view may need besides the HDR image and its depth. */
typedef enum TargetGroup {
    NEEDS_GBUFFER = 1 << 0,
    NEEDS_DEPTH_COPY = 1 << 1,
    NEEDS_DECALS = 1 << 2,
    NEEDS_EDGES = 1 << 3,
    NEEDS_FLOAT_SUMS = 1 << 4,
    NEEDS_INDIRECT = 1 << 5,
    NEEDS_OCCLUSION = 1 << 6,
    NEEDS_BLOOM = 1 << 7,
    NEEDS_REFRACTION = 1 << 8,
    NEEDS_TRACES = 1 << 9,
    NEEDS_GBUFFER_DEPTH = 1 << 10,
    NEEDS_MOTION = 1 << 11,
    NEEDS_OWN_RADIANCE = 1 << 12, /* a third word of indirect light */
    NEEDS_OUTLINES = 1 << 13
} TargetGroup;

enum { TARGET_GROUPS = 14 };

typedef struct TargetNeeds {
    int width, height;
    unsigned groups;
} TargetNeeds;

/* Memory is given back once it has gone unneeded for a while. If it is soon needed again, the next
 * wait is longer. So a view that keeps coming, however seldom, ends up with its memory kept. */
typedef struct Lease {
    uint64_t needed_at, patience; /* frames */
} Lease;

/* Views of several sizes share one set, as large as the largest has needed lately. */
typedef struct Targets {
    TexelFormat color_format; /* half floats, where the driver has them */
    TexelFormat hdr_format;   /* color_format, or whole floats while some view needs them */
    bool float_color, float_sums, deferred; /* what the driver can render to */
    Surface hdr, depth, albedo, normals;
    Surface depth_copy; /* for when depth is both tested and sampled */
    Surface indirect;   /* what the geometry pass knows of light that it leaves for later */
    /* With decals: the G-buffer before them, and what they change. */
    Surface bare_albedo, bare_normals;
    Surface decal_albedo, decal_normals, decal_gloss, decal_occlusion;
    Surface edge_mask, edges; /* the pixels beside an edge, and their smoothed colours */
    Surface motion;
    Surface outlines; /* of blended surfaces: see shaders/passes/temporal/outlines.glsl */
    TargetNeeds held;
    Lease groups[TARGET_GROUPS], size;
    int lately[2];         /* the largest size needed since `size` was renewed */
    uint64_t shrunk_after; /* the last frame that needed a size since given up, or 0 */
    size_t bytes;
} Targets;

/* Tries the formats, to learn what the driver can do. */
gobo_result gobo__create_targets(Device *device, Targets *targets, uint64_t patience);
gobo_result gobo__fit_targets(Device *device, Targets *targets, TargetNeeds needs, uint64_t frame);
void gobo__delete_targets(Device *device, Targets *targets);

/* A set of attachments; any may be NULL. Draw buffers follow the order of `colors`. */
typedef struct Attachments {
    const Surface *colors[4];
    const Surface *depth;
} Attachments;

/* Makes the framebuffer if it is zero, and changes only the attachments that differ. */
void gobo__attach_surfaces(Device *device, Framebuffer *framebuffer, Attachments attachments);
/* Makes one level of a texture, or of a cube's face, its only attachment. */
void gobo__attach_level(Device *device, Framebuffer *framebuffer, GLenum target, GLuint texture,
                        int level);
/* Tells the driver that a framebuffer's contents are dead, so that a tiling GPU neither loads nor
 * stores them. */
void gobo__invalidate(Device *device, const Framebuffer *framebuffer, bool colors, bool depth);
void gobo__delete_framebuffer(Device *device, Framebuffer *framebuffer);

#endif
