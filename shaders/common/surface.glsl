// A point of a surface, as the lights see it.
#include "common/frame.glsl"

#include <gobo/gobo.h>

// One program of a host's serves every shading model; gobo's own have a variant for each.
#if !defined(GOBO_VARIANT)
#define SHADING gobo_frame.shading
#elif defined(SHADING_PHONG)
#define SHADING GOBO_SHADING_PHONG
#elif defined(SHADING_BLINN)
#define SHADING GOBO_SHADING_BLINN
#else
#define SHADING GOBO_SHADING_PBR
#endif

struct GoboSurface {
    vec3 albedo;
    vec3 normal; // in the world
    vec3 emissive;
    vec3 specular; // Phong and Blinn
    float gloss;
    float metallic;  // PBR
    float shininess; // Phong and Blinn
    uint layers;
};

GoboSurface gobo_default_surface()
{
    return GoboSurface(vec3(1.0), vec3(0.0, 1.0, 0.0), vec3(0.0), vec3(1.0), 0.5, 0.0, 32.0, 1u);
}
