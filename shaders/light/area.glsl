// An area light on a surface, in the manner of linearly transformed cosines (LTC) but with no
// fitted table. The diffuse part is Lambert's form factor of the rectangle. GGX is a cosine lobe
// over half vectors whose slopes are divided by alpha, so the specular part is the form factor of
// the rectangle's image among those. All is along the light's axes.
#include "light/layers.glsl"
#include "light/light.glsl"

// An arc's angle times its normal. Over a polygon these sum to 2 pi x its form factor, along the
// mean direction of its light.
vec3 arc(vec3 from, vec3 to)
{
    float half_cosine = sqrt(max(0.5 + 0.5 * dot(from, to), 1e-8));
    // angle / sine, by Huygens's approximation of half the angle
    return cross(from, to - from) *
           ((14.0 + half_cosine) / ((9.0 + 6.0 * half_cosine) * half_cosine));
}

struct Lobe {
    vec3 normal, to_eye, mirrored;
    float alpha;
};

vec3 lobe_point(Lobe lobe, vec3 to_light)
{
    vec3 halfway = to_light + lobe.to_eye;
    return gobo_unit(halfway + lobe.normal * (dot(halfway, lobe.normal) * (lobe.alpha - 1.0)));
}

// An edge curves among half vectors. It is cut in two where it passes the lobe's peak, which makes
// a mirror's image exact; or for a rough surface, in the middle.
void add_edge(Lobe lobe, vec3 from, vec3 to, inout vec3 matte, inout vec3 glossy)
{
    vec3 edge = to - from, first = gobo_unit(from), last = gobo_unit(to);
    float ahead = dot(edge, lobe.mirrored);
    float nearest = (dot(from, lobe.mirrored) * ahead - dot(from, edge)) /
                    max(dot(edge, edge) - ahead * ahead, 1e-20);
    vec3 cut = mix(gobo_unit(from + edge * saturate(nearest)), gobo_unit(first + last),
                   saturate(3.0 * lobe.alpha));
    vec3 middle = lobe_point(lobe, gobo_unit(cut));
    matte += arc(first, last);
    glossy += arc(lobe_point(lobe, first), middle) + arc(middle, lobe_point(lobe, last));
}

// Only what is above the surface's horizon counts. The outline crosses that twice or never, and a
// fifth edge along it joins the crossings. One loop takes all five, for a fifth of the code.
void add_outline(Lobe lobe, vec3 local, vec2 reach, inout vec3 matte, inout vec3 glossy)
{
    vec2 corner = vec2(-1.0);
    vec3 sunk = vec3(-reach, 0.0) - local, risen = sunk;
    int edges = 4;
    for (int edge = 0; edge < edges; edge++) {
        vec3 from = vec3(corner * reach, 0.0) - local;
        corner = vec2(corner.y, -corner.x);
        vec3 to = vec3(corner * reach, 0.0) - local;
        vec2 heights = vec2(dot(from, lobe.normal), dot(to, lobe.normal));
        bvec2 above = greaterThan(heights, vec2(0.0));
        vec3 crossing =
            above.x == above.y ? from : mix(from, to, heights.x / (heights.x - heights.y));
        add_edge(lobe, edge == 4 ? sunk : above.x ? from : crossing,
                 edge == 4 ? risen : above.y ? to : crossing, matte, glossy);
        sunk = above.x && !above.y ? crossing : sunk;
        risen = above.y && !above.x ? crossing : risen;
        edges = above.x == above.y ? edges : 5;
    }
}

// The picture around where `direction` meets it. `blur` is radians across, and `least` metres.
CookieLookup picture_along(Light light, vec3 local, vec3 direction, float blur, float least)
{
    float metres = local.z / max(-direction.z, 1e-3);
    vec2 place = clamp(local.xy + direction.xy * metres, -half_size(light), half_size(light));
    // Two texels across are the fewest that still tell its nearer side from its farther.
    vec2 width = min(vec2(max(blur * metres, least)), half_size(light));
    return CookieLookup(vec3(place, 0.0), mat2x3(width.x, 0.0, 0.0, 0.0, width.y, 0.0));
}

// An area light's reflection, with no shadow or picture. The two lookups say where in its picture
// the diffuse and the specular light come from. A point light that lay `toward` and delivered
// `delivered` would give the same diffuse light.
Reflection shade_area(Light light, GoboSurface surface, Arrival arrival, vec3 to_eye, Extent extent,
                      out CookieLookup for_diffuse, out CookieLookup for_specular, out vec3 toward,
                      out vec3 delivered)
{
    bool physical = SHADING == GOBO_SHADING_PBR;
    float exponent = surface.shininess * (SHADING == GOBO_SHADING_PHONG ? 4.0 : 1.0); // Blinn's
    vec3 normal = in_light_axes(light, surface.normal), local = arrival.local;
    to_eye = in_light_axes(light, to_eye);
    float n_v = dot(normal, to_eye);
    to_eye = gobo_unit(to_eye + normal * max(0.01 - n_v, 0.0)); // a normal map can face away
    n_v = max(n_v, 0.01);
    Lobe lobe = Lobe(normal, to_eye, reflect(-to_eye, normal),
                     physical ? ggx_alpha(surface) : sqrt(2.0 / (exponent + 2.0)));

    // Floats cannot find the form factor of a speck, so from far away the rectangle grows.
    float distance_squared = dot(local, local);
    vec2 reach = max(half_size(light), 0.002 * sqrt(distance_squared));
    vec3 matte = vec3(0.0), glossy = vec3(0.0);
    add_outline(lobe, local, reach, matte, glossy);

    // What varies slowly is taken at each part's mean direction.
    toward = gobo_unit(matte);
    float upright = max(dot(glossy, normal), 0.0);
    vec3 halfway = gobo_unit(mix(normal * upright, glossy, lobe.alpha));
    vec3 to_light = reflect(-to_eye, halfway);
    float v_h = max(dot(to_eye, halfway), 0.0), n_l = max(dot(normal, to_light), 0.01);
    float highlight = upright * v_h / max(dot(normal, halfway), 0.1);
    Reflection sum =
        Reflection(vec3(0.5 * max(dot(matte, normal), 0.0)),
                   surface.specular * (surface.gloss * highlight * 4.0 / (exponent + 2.0)));
    if (physical) {
        sum.diffuse *= unmirrored(surface, dot(to_eye, gobo_unit(toward + to_eye))) *
                       matte_reflectance(surface.metallic);
        sum.specular =
            fresnel(surface, v_h) * (highlight * n_l / (PI * smith(n_l, n_v, square(lobe.alpha))));
    }

    float window = square(1.0 - square(min(distance_squared * light.inverse_range_squared, 1.0)));
    vec3 radiance = light.color * (window / (4.0 * reach.x * reach.y));
    float pixel = length(extent.footprint[0]);
    for_diffuse = picture_along(light, local, toward, 1.0, pixel);
    for_specular = picture_along(light, local, to_light, 2.0 * lobe.alpha, pixel);
    delivered = radiance * (0.5 * length(matte));
    toward = mat3(light.right, light.up, light.forward) * toward;
    return times(sum, radiance);
}

#if WITH_LAYER(HAS_SHEEN)
// The mean of the sheen's lobe over the light that the rectangle gives. That lobe is wide, so nine
// points will do. They lie within twice the surface's distance, where most of the light is from.
float sheen_over_area(Light light, GoboSurface surface, vec3 local, vec3 to_eye)
{
    surface.normal = in_light_axes(light, surface.normal), to_eye = in_light_axes(light, to_eye);
    vec2 reach = half_size(light), nearest = clamp(local.xy, -reach, reach);
    float around = 2.0 * distance(vec3(nearest, 0.0), local);
    vec2 low = max(nearest - around, -reach), high = min(nearest + around, reach);
    float n_v = saturate(dot(surface.normal, to_eye));
    vec2 sum = vec2(0.0, 1e-12);
    int points = surface.sheen == vec3(0.0) ? 0 : 9; // which also keeps the loop from being unrolled
    for (int i = 0; i < points; i++) {
        vec2 place = mix(low, high, (vec2(i % 3, i / 3) + 0.5) / 3.0);
        vec3 to_light = gobo_unit(vec3(place, 0.0) - local);
        float n_l = max(dot(surface.normal, to_light), 1e-3);
        float weight = n_l * abs(to_light.z) * square(to_light.z);
        sum += vec2(sheen_lobe(surface, to_light, to_eye, n_l, n_v), 1.0) * weight;
    }
    return sum.x / sum.y;
}
#endif
