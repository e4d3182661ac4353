// The three shading models.
#include "common/surface.glsl"
#include "common/variant.glsl"

// What a unit of light adds: albedo x diffuse + specular.
struct Reflection {
    vec3 diffuse;
    vec3 specular;
};

// The factor of albedo E N.L, for lights that have no specular part.
float matte_reflectance(float metallic)
{
    return SHADING == GOBO_SHADING_PBR ? (1.0 - metallic) * (1.0 / PI) : 1.0;
}

Reflection reflect_classically(GoboSurface surface, vec3 to_light, vec3 to_eye)
{
    float alignment = SHADING == GOBO_SHADING_PHONG
                          ? dot(reflect(-to_light, surface.normal), to_eye)
                          : dot(surface.normal, gobo_unit(to_light + to_eye));
    float highlight = pow(clamp(alignment, 1e-30, 1.0), surface.shininess);
    return Reflection(vec3(dot(surface.normal, to_light)),
                      surface.specular * (surface.gloss * highlight));
}

Reflection reflect_physically(GoboSurface surface, vec3 to_light, vec3 to_eye)
{
    vec3 halfway = gobo_unit(to_light + to_eye);
    float n_l = dot(surface.normal, to_light);
    float n_v = max(dot(surface.normal, to_eye), 1e-4);
    float n_h = dot(surface.normal, halfway);
    float alpha2 = square(max(square(1.0 - surface.gloss), 0.002));

    // 1 - n_h^2 as a cross product: a mirror's peak is narrower than a float's step near 1.
    vec3 off_peak = cross(surface.normal, halfway);
    float ggx = square(max(dot(off_peak, off_peak) + n_h * n_h * alpha2, alpha2));
    float smith = n_l * sqrt(n_v * n_v * (1.0 - alpha2) + alpha2) +
                  n_v * sqrt(n_l * n_l * (1.0 - alpha2) + alpha2);
    float d_vis = alpha2 * (0.5 / PI) / (ggx * smith);

    float grazing = 1.0 - saturate(dot(to_eye, halfway));
    vec3 head_on = mix(vec3(0.04), surface.albedo, surface.metallic);
    vec3 fresnel = head_on + (1.0 - head_on) * (square(square(grazing)) * grazing);
    return Reflection((1.0 - fresnel) * (matte_reflectance(surface.metallic) * n_l),
                      fresnel * (d_vis * n_l));
}

// N.L must be above 0.
Reflection reflect_light(GoboSurface surface, vec3 to_light, vec3 to_eye)
{
    if (SHADING == GOBO_SHADING_PBR)
        return reflect_physically(surface, to_light, to_eye);
    return reflect_classically(surface, to_light, to_eye);
}
