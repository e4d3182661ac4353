// A point of a surface, as the lights see it.
#include "common/frame.glsl"
#include "layouts/layers.h"

#include <gobo/frame.h>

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

// A host's shader asks for all layers or none. gobo's own have those that their variant names.
#if defined(GOBO_LAYERED) && !defined(GOBO_VARIANT)
#define LAYERING ANY_LAYER
#define MULTISCATTER
#define SCATTERS_AGAIN gobo_frame.multiscatter
#elif defined(MULTISCATTER)
#define SCATTERS_AGAIN true
#else
#define SCATTERS_AGAIN false
#endif
#ifndef LAYERING
#define LAYERING 0
#endif
#define WITH_LAYER(bits) ((LAYERING & (bits)) != 0)
#if WITH_LAYER(ANY_LAYER) || defined(MULTISCATTER)
#define LAYERED
#endif

const float MOST_VARIANCE = 0.2; // of slopes within a pixel, that a highlight is widened by

struct GoboSurface {
    vec3 albedo;
    vec3 normal; // in the world
    vec3 emissive;
    vec3 specular; // Phong and Blinn
    float gloss;
    float metallic;  // PBR
    float shininess; // Phong and Blinn
    uint layers;
    float ior, reflectance; // from here on are a material's layers, in its units
    vec3 reflectance_color;
    float translucency;
    vec4 translucency_color;
    vec3 sheen;
    float sheen_gloss, clearcoat, clearcoat_gloss;
    vec3 clearcoat_normal; // or zero, for `normal`
    uint gobo_index;       // into the material table
    // What widened clearcoat_gloss, which the material table does not know.
    float gobo_coat_variance;
};

GoboSurface gobo_default_surface()
{
    return GoboSurface(vec3(1.0), vec3(0.0, 1.0, 0.0), vec3(0.0), vec3(1.0), 0.5, 0.0, 32.0, 1u,
                       1.5, 1.0, vec3(1.0), 0.0, vec4(vec3(1.0), 0.0), vec3(0.0), 0.5, 0.0, 1.0,
                       vec3(0.0), 0u, 0.0);
}

// Layers that the variant has no code for are left at their defaults, and so fold away.
GoboSurface with_layers(GoboSurface surface, LayerValues values)
{
#if WITH_LAYER(HAS_REFLECTANCE | REFRACTS)
    surface.ior = values.ior;
#endif
#if WITH_LAYER(HAS_REFLECTANCE)
    surface.reflectance = values.reflectance;
    surface.reflectance_color = values.reflectance_color;
#endif
#if WITH_LAYER(HAS_TRANSLUCENCY)
    surface.translucency = values.translucency;
    surface.translucency_color = values.translucency_color;
#endif
#if WITH_LAYER(HAS_SHEEN)
    surface.sheen = values.sheen;
    surface.sheen_gloss = values.sheen_gloss;
#endif
#if WITH_LAYER(HAS_CLEARCOAT)
    surface.clearcoat = values.clearcoat;
    surface.clearcoat_gloss = values.clearcoat_gloss;
#endif
    return surface;
}
