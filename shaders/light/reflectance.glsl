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

// Of even light: the specular reflectance where head-on Fresnel is 1, and where it is 0; and what
// grazing Fresnel leaves to the diffuse part.
vec3 reflectance(float cosine, float roughness)
{
    float away = 1.0 - cosine, away2 = away * away;
    vec4 by_view = vec4(1.0, away, away2, away2 * away2 * away);
    vec4 by_roughness = vec4(1.0, roughness, vec2(1.0, roughness) * (roughness * roughness));
    return clamp(vec3(dot(WHITE_MIRROR * by_view, by_roughness),
                      dot(BLACK_MIRROR * by_view, by_roughness), dot(MATTE_SHARE, by_view)),
                 0.0, 1.0);
}
