// The three shading models: GGX with height-correlated Smith, Phong, and Blinn-Phong.
#include "common/surface.glsl"
#include "common/variant.glsl"

// What a unit of light adds: albedo x diffuse + specular.
struct Reflection {
    vec3 diffuse;
    vec3 specular;
};

Reflection times(Reflection reflection, vec3 factor)
{
    return Reflection(reflection.diffuse * factor, reflection.specular * factor);
}

// The factor of albedo E N.L, for lights that have no specular part.
float matte_reflectance(float metallic)
{
    return SHADING == GOBO_SHADING_PBR ? (1.0 - metallic) * (1.0 / PI) : 1.0;
}

// The mean of max(N.L, 0) over a disc, from N.L at its centre and the tangent of its angle.
float facing_disc(float n_l, float size)
{
    float tilt = 0.85 * size * sqrt(saturate(1.0 - n_l * n_l)) + 1e-9;
    float mean = n_l > tilt ? n_l : square(max(n_l + tilt, 0.0)) / (4.0 * tilt);
    return mean * 2.0 / (1.0 + sqrt(1.0 + size * size));
}

// As facing_disc(), for a light that may be a point.
float facing_light(float n_l, float size)
{
    return size > 0.0 ? facing_disc(n_l, size) : max(n_l, 0.0);
}

float ggx_alpha(GoboSurface surface)
{
    return max(square(1.0 - surface.gloss), 0.002);
}

// The height-correlated Smith term, as 0.5 / Vis.
float smith(float n_l, float n_v, float alpha2)
{
    return n_l * sqrt(n_v * n_v * (1.0 - alpha2) + alpha2) +
           n_v * sqrt(n_l * n_l * (1.0 - alpha2) + alpha2);
}

// What a microfacet reflects, at the two ends of Schlick's curve.
struct Mirroring {
    vec3 head_on;
    float edge_on;
    // The head-on share that matte light loses. A tinted reflectance takes its largest channel from
    // all three, as KHR_materials_specular has it, so that matte light gains no opposite hue.
    vec3 withheld;
};

Mirroring mirroring_of(GoboSurface surface)
{
#if WITH_LAYER(HAS_REFLECTANCE)
    float plain = square((surface.ior - 1.0) / (surface.ior + 1.0));
    vec3 tinted = min(plain * surface.reflectance_color, 1.0) * surface.reflectance;
    return Mirroring(mix(tinted, surface.albedo, surface.metallic),
                     mix(surface.reflectance, 1.0, surface.metallic),
                     mix(vec3(max(tinted.r, max(tinted.g, tinted.b))), surface.albedo, surface.metallic));
#else
    vec3 head_on = mix(vec3(0.04), surface.albedo, surface.metallic);
    return Mirroring(head_on, 1.0, head_on);
#endif
}

vec3 schlick(vec3 head_on, float edge_on, float cosine)
{
    float grazing = 1.0 - saturate(cosine);
    return head_on + (edge_on - head_on) * (square(square(grazing)) * grazing);
}

vec3 fresnel(GoboSurface surface, float v_h)
{
    Mirroring ends = mirroring_of(surface);
    return schlick(ends.head_on, ends.edge_on, v_h);
}

// The share of light that Fresnel reflection leaves to the diffuse term.
vec3 unmirrored(GoboSurface surface, float v_h)
{
    Mirroring ends = mirroring_of(surface);
    return 1.0 - schlick(ends.withheld, ends.edge_on, v_h);
}

Reflection reflect_classically(GoboSurface surface, vec3 to_light, vec3 to_eye, float n_l,
                               float size)
{
    float alignment = SHADING == GOBO_SHADING_PHONG
                          ? dot(reflect(-to_light, surface.normal), to_eye)
                          : dot(surface.normal, gobo_unit(to_light + to_eye));
    // A disc adds its variance to the lobe's.
    float spread = square(size) * (SHADING == GOBO_SHADING_PHONG ? 1.0 / 3.0 : 1.0 / 12.0);
    float kept = size > 0.0 ? 1.0 / (1.0 + surface.shininess * spread) : 1.0;
    float highlight = pow(clamp(alignment, 1e-30, 1.0), surface.shininess * kept) * kept;
    return Reflection(vec3(n_l), surface.specular * (surface.gloss * highlight));
}

// Over slopes, GGX is the light that a point at height alpha casts on a plane. So its mean over a
// disc follows from the form factor between the two. `spread` is 1 / sqrt(pi D / alpha^2).
float ggx_over_disc(float spread, float alpha2, float radius2)
{
    float outside = spread - radius2;
    float root = sqrt(outside * outside + 4.0 * alpha2 * radius2);
    return outside > 0.0 ? 0.5 * root * (root + outside)
                         : 2.0 * alpha2 * radius2 * root / (root - outside);
}

Reflection reflect_physically(GoboSurface surface, vec3 to_light, vec3 to_eye, float n_l,
                              float size)
{
    // The half vector keeps its length, so that nothing waits for a root and a division.
    vec3 halfway = to_light + to_eye;
    float length2 = max(dot(halfway, halfway), 1e-8);
    float n_v = max(dot(surface.normal, to_eye), 1e-4);
    float n_h = dot(surface.normal, halfway), v_h = 0.5 * sqrt(length2);
    float alpha2 = square(ggx_alpha(surface));

    // 1 - n_h^2 as a cross product: a mirror's peak is narrower than a float's step near 1.
    vec3 off_peak = cross(surface.normal, halfway);
    float spread = max(dot(off_peak, off_peak) + n_h * n_h * alpha2, alpha2 * length2);
    float ggx = square(spread); // alpha^2 / (pi D), times length^4
    if (size > 0.0)
        ggx = square(length2) *
              ggx_over_disc(spread / length2, alpha2, square(size) / (4.0 * max(v_h, 0.1)));
    float d_vis = alpha2 * (0.5 / PI) * square(length2) / max(ggx * smith(n_l, n_v, alpha2), 1e-36);

    return Reflection(unmirrored(surface, v_h) * (matte_reflectance(surface.metallic) * n_l),
                      fresnel(surface, v_h) * (d_vis * n_l));
}

// `n_l` must be above 0. `size` is the tangent of the light's angular radius.
Reflection reflect_light(GoboSurface surface, vec3 to_light, vec3 to_eye, float n_l, float size)
{
    if (SHADING == GOBO_SHADING_PBR)
        return reflect_physically(surface, to_light, to_eye, n_l, size);
    return reflect_classically(surface, to_light, to_eye, n_l, size);
}
