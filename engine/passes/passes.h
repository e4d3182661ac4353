/* The passes of a frame. Each is described in its own file. */
#ifndef GOBO_PASSES_PASSES_H
#define GOBO_PASSES_PASSES_H

#include "layouts/output.h"
#include "passes/drawing.h"

typedef struct LayeredDraw {
    Features features;
    Layering layering;
    bool deferred, takes_every_light, custom;
} LayeredDraw;

/* What a frame's lights and draws can need, in view or not. The lists hold no value twice. */
typedef struct Foresight {
    struct ValueSet {
        uint64_t *items;
        size_t count, capacity;
    } lights, beams,                                /* traits */
        casters, deferred_objects, forward_objects; /* features */
    uint32_t traits;                                /* of all lights */
    /* The draws that have layers or a shader. Their features are listed above too. */
    ARRAY(LayeredDraw) layered;
    Layering table; /* as MaterialTable.layering, with all of them in view */
    bool finishes;  /* as MaterialTable.may_finish */
    bool decals, low_lights, cookie_copies, grid;
    bool glossy, mirrors; /* something reflects the scene */
    bool own_ambient;     /* as gobo__has_own_ambient() */
} Foresight;

/* Only `draw` and `has_work` are required. The probes and the mirrors are views of their own, and
 * have neither. */
typedef struct Pass {
    gobo_pass timer;
    const char *name; /* NULL for one that has no timer */
    /* These two run before any pass draws, so that a frame that cannot have its memory draws
     * nothing. */
    unsigned (*targets)(const Pipeline *pipeline); /* gives TargetGroup bits */
    gobo_result (*allocate)(Pipeline *pipeline);
    bool (*has_work)(const Pipeline *pipeline);
    void (*draw)(Pipeline *pipeline);
    /* Compiles each shader variant that `draw` may use. */
    void (*compile)(Pipeline *pipeline, const Foresight *foresight);
} Pass;

/* The passes, in the order that they run. */
/* clang-format off */
#define PASS_NAMES(X)                                                                              \
    X(probe) X(mirror) X(shadow) X(cookie) X(gbuffer) X(decal) X(gbuffer_depth) X(occlusion)       \
    X(indirect) X(light_culling) X(light) X(ies_light) X(own_shading) X(forward_base)              \
    X(forward_light) X(reflection) X(fog) X(sky) X(custom_opaque) X(motion) X(haze) X(transparent) \
    X(beam) X(wireframe) X(custom_hdr) X(temporal) X(bloom) X(edge) X(output)
/* clang-format on */

#define DECLARE_PASS(name) extern const Pass gobo__##name##_pass;
PASS_NAMES(DECLARE_PASS)
#undef DECLARE_PASS

/* Sizes the targets, and all else that the passes draw to. */
gobo_result gobo__allocate_passes(Pipeline *pipeline);
void gobo__run_passes(Pipeline *pipeline);
void gobo__compile_passes(Pipeline *pipeline, const Foresight *foresight);

/* upload.c. Sends the plan's lights, strips and instances to the GPU. */
gobo_result gobo__upload_plan(Pipeline *pipeline);
/* reflections.c. Prefilters each of the frame's skies that is reflected for the first time. */
gobo_result gobo__prepare_reflections(Pipeline *pipeline);

/* subpixel_probe.c. Finds the rasteriser's precision as a renderer is made; it may wait for the
 * GPU. */
gobo_result gobo__probe_subpixel_bits(Pipeline *pipeline);

/* output.c */
bool gobo__knows_target(const Pipeline *pipeline);      /* the target is the last one inspected */
gobo_result gobo__inspect_output(Pipeline *pipeline);   /* checks the host's framebuffer */
Variant gobo__output_variant(const Pipeline *pipeline); /* after gobo__inspect_output() */
/* Sets the uniforms and samplers of shown.glsl, for the current program. */
void gobo__bind_picture(Pipeline *pipeline);
/* What radiance is multiplied by, so that half floats hold all of it that the target can show. */
float gobo__half_float_scale(const Pipeline *pipeline);

/* edges.c. How far window depth may bend on a smooth surface. */
void gobo__find_bend_tolerance(const View *view, float settings[4]);

/* bloom.c. Fills in its part of the block, and samples the result. */
void gobo__describe_bloom(Pipeline *pipeline, OutputBlock *block);

/* indirect.c */
void gobo__place_indirect_light(Pipeline *pipeline); /* sets defers_ and stores_indirect */
/* For deferred_indirect.glsl: binds what it reads, and gives STORED_INDIRECT and DECALS. */
Features gobo__sample_deferred_indirect(Pipeline *pipeline);
bool gobo__has_own_ambient(const Object *object);

/* ambient_occlusion.c. Pixels along the side of a texel; and texels across or down. */
int gobo__occlusion_scale(const Pipeline *pipeline);
int gobo__occlusion_side(const Pipeline *pipeline, int axis);

/* beam_tables.c. Filling the tables also leaves them in their samplers. */
gobo_result gobo__allocate_beam_tables(Pipeline *pipeline);
void gobo__compile_beam_tables(Pipeline *pipeline, uint32_t traits);
void gobo__fill_beam_tables(Pipeline *pipeline);

/* refraction.c */
unsigned gobo__refraction_targets(const Pipeline *pipeline);
gobo_result gobo__allocate_refraction(Pipeline *pipeline);
void gobo__compile_refraction(Pipeline *pipeline, Features glass, Variant refracting);
/* Replaces what lies under the faces that `culling` leaves, by that variant of SHADER_REFRACT. */
void gobo__refract(Pipeline *pipeline, Batch glass, Culling culling, Variant refracting);

/* forward.c. On the forward path, clears the scene and calls the G-buffer stage. */
void gobo__begin_forward_scene(Pipeline *pipeline);

#endif
