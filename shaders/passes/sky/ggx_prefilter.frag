// The split sum's prefiltered environment: the sky as a GGX surface reflects it, seen head on. The
// setting is alpha. Taps lie on widening rings, and read the mip level whose texels fill the gaps
// between them. The sun is too small even for that, and is added by formula.
#include "passes/sky/face.glsl"

uniform samplerCube u_cookie;

layout(location = 0) out vec4 o_light;

const float WIDEST_RING = 0.26; // radians

// The share of the lobe within this angle of its middle.
float within(float angle, float alpha)
{
    float slope2 = square(tan(0.5 * angle));
    return slope2 / (slope2 + alpha * alpha);
}

// The lobe's weight for each steradian, as the rings have it: GGX's D / 4, times the cosine.
float sun_weight(float cosine, float alpha)
{
    float spread = 0.5 * (1.0 - cosine) + 0.5 * (1.0 + cosine) * square(alpha);
    return square(alpha / spread) / (4.0 * PI) * max(cosine, 0.0);
}

void main()
{
    float alpha = u_face[0].w;
    vec3 middle = normalize(face_direction(vec2(0.0)));
    vec3 right = normalize(cross(middle, abs(middle.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
    vec3 up = cross(right, middle);
    vec4 sum = vec4(u_sky[1].rgb * sun_weight(dot(middle, u_sky[0].xyz), alpha), 0.0);
    for (float inner = 0.0; inner < 0.499 * PI;) {
        float width = min(max(0.5 * inner, 0.8 * alpha), WIDEST_RING);
        float outer = min(inner + width, 0.5 * PI), angle = 0.5 * (inner + outer);
        float taps = ceil(2.0 * PI * sin(angle) / width);
        float level = log2(width * (0.6 * float(PREFILTERED_SIDE)));
        float weight = (within(outer, alpha) - within(inner, alpha)) * cos(angle) / taps;
        vec2 turn = vec2(cos(2.0 * PI / taps), sin(2.0 * PI / taps)), spoke = vec2(sin(angle), 0.0);
        vec3 ahead = middle * cos(angle);
        for (float tap = 0.0; tap < taps; tap++) {
            vec3 light = textureLod(u_cookie, ahead + right * spoke.x + up * spoke.y, level).rgb;
            sum += vec4(light, 1.0) * weight;
            spoke = vec2(spoke.x * turn.x - spoke.y * turn.y, dot(spoke, turn.yx));
        }
        inner = outer;
    }
    o_light = min(sum / sum.a, GOBO_HALF_MAX);
}
