/* What some tests need from inside the library, whose own headers cannot be mixed with a host's. */
#ifndef GOBO_TESTS_INSIDE_H
#define GOBO_TESTS_INSIDE_H

#include <gobo/gobo.h>

/* Forgets the shadows, the cookie atlas, the poses and bounce light; and the programs, if asked. */
void drop_caches(gobo_renderer *renderer, bool programs);

/* All that temporal anti-aliasing goes by, to tell that a frame has changed. */
uint64_t fingerprint_of(gobo_renderer *renderer, const gobo_frame *frame);

/* The CPU's evaluators, with the images that bounce light would give them. Each of the first two
 * sets what the function after it evaluates. */
void evaluate_light(gobo_renderer *renderer, const gobo_light *light);
void light_on_cpu(const float point[3], float delivered[3], float toward_light[3]);

/* A MaterialSample, with what follows from it. */
typedef struct CpuMaterial {
    float albedo[3], emissive[3], baked[3], transmittance[3];
    float gloss, metallic, occlusion, clear;
    float cover; /* of what is behind it */
    float translucency, through_color[3], unabsorbed[3];
} CpuMaterial;

void evaluate_material(gobo_renderer *renderer, const gobo_draw *draw, gobo_shading shading);
/* At a point of a mesh that lies in the plane y = 0, and whose triangles have half a square metre.
 */
CpuMaterial material_on_cpu(const float point[3]);
void end_evaluating(void);

#endif
