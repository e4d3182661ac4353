// Printed by tools/fit_reflectance.py.
const mat4 WHITE_MIRROR = mat4(
    0.9806, 0.4385, -1.3310, 0.1905,
    -0.0387, 0.6131, -2.0016, 1.6795,
    0.1421, -1.9073, 3.6714, -1.7524,
    -0.0770, -0.0456, 1.9033, -1.5650); // within 0.028
const mat4 BLACK_MIRROR = mat4(
    -0.0007, 0.0655, -0.1610, 0.0974,
    0.0162, -1.2000, 2.9001, -1.7369,
    -0.0558, 3.1143, -7.1682, 4.1577,
    1.1313, -4.3398, 5.5962, -2.3446); // within 0.062
const vec4 MATTE_SHARE = vec4(
    0.9998, 0.0005, -0.0193, -0.0097); // within 0.000
const mat4 SCATTERED_AGAIN = mat4(
    -0.1511, 1.3283, -3.6441, 4.7254,
    1.4286, -12.3765, 29.7722, -20.9362,
    -3.7224, 28.2394, -54.6047, 30.1626,
    3.8966, -22.5029, 34.8450, -16.4019); // within 0.039
const mat4 SHEEN_CUBE_ROOT = mat4(
    0.6901, 1.4426, -1.2426, 0.5415,
    0.2454, -4.5731, 8.1810, -4.5852,
    -0.9632, 10.0911, -25.5071, 13.5070,
    0.8536, -9.3143, 20.6894, -10.0472); // within 0.014

vec4 powers_of(float value)
{
    return vec4(1.0, value, vec2(1.0, value) * (value * value));
}

vec4 view_terms(float cosine)
{
    float away = 1.0 - cosine, away2 = away * away;
    return vec4(1.0, away, away2, away2 * away2 * away);
}

// Of even light: the specular reflectance where head-on Fresnel is 1, and where it is 0; and what
// grazing Fresnel leaves to the diffuse part.
vec3 even_reflectance(float cosine, float roughness)
{
    vec4 by_view = view_terms(cosine), by_roughness = powers_of(roughness);
    return clamp(vec3(dot(WHITE_MIRROR * by_view, by_roughness),
                      dot(BLACK_MIRROR * by_view, by_roughness), dot(MATTE_SHARE, by_view)),
                 0.0, 1.0);
}

// 1 / R - 1, where R is the first of those: what further bounces between facets add to the first.
float scattered_again(float cosine, float roughness)
{
    return max(dot(SCATTERED_AGAIN * view_terms(cosine), powers_of(roughness)) * roughness, 0.0);
}

// The share of even light that a white sheen reflects. A glossy one's passes 1 at the very rim.
float sheen_reflectance(float cosine, float alpha)
{
    float root = max(dot(SHEEN_CUBE_ROOT * powers_of(sqrt(cosine)), powers_of(sqrt(0.02 / alpha))), 0.0);
    return root * root * root;
}
