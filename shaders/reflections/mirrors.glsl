// Planar reflections: a point that lies in one of the view's mirrors reads that mirror's image.
#include "common/rays.glsl"
#include "reflections/reflected.glsl"

uniform sampler2D u_mirrors;

vec2 mirror_pixel(vec3 position)
{
    vec4 clip = gobo_frame.view_projection * vec4(position, 1.0);
    return (0.5 * clip.xy / max(clip.w, 1e-9) + 0.5) * c_size;
}

vec4 mirror_texel(MirrorImage image, vec2 pixel)
{
    vec2 inside = clamp(pixel, image.pixels.xy + 0.5, image.pixels.zw - 0.5);
    return textureLod(u_mirrors, (inside + image.shift) * image.texel, 0.0);
}

// The mirror that a point lies in. The image's `texel` is 0 for a point in no mirror.
MirrorImage mirror_under(vec2 pixel, vec3 position, vec3 normal)
{
    MirrorImage image = MirrorImage(vec4(0.0), vec4(0.0), vec2(0.0), vec2(0.0));
    float ahead = abs(dot(position, c_forward));
    float nearest = 0.001 * ahead + 0.25 * length(ray_spacing(1, ahead));
    int i = 0;
    do {
        MirrorImage one = MirrorImage_AT(gobo_frame.mirrors, i * MirrorImage_ROWS);
        float height = abs(dot(one.plane, vec4(position, 1.0)));
        bool inside = all(greaterThan(vec4(pixel, one.pixels.zw), vec4(one.pixels.xy, pixel)));
        if (inside && height < nearest && dot(normal, one.plane.xyz) > 0.5)
            image = one, nearest = height;
    } while (++i < min(gobo_frame.mirror_count, MOST_MIRRORS));
    return image;
}

// Where a ray that a normal map has bent shows in the image. It is taken to go as far as a straight one.
vec2 bent_pixel(MirrorImage image, vec2 pixel, vec3 position, vec3 normal)
{
    vec3 to_eye = toward_eye(position);
    vec3 bend = reflect(reflect(-to_eye, normal), image.plane.xyz) + to_eye;
    float metres = min(mirror_texel(image, pixel).a, 4.0 * abs(dot(position, c_forward)));
    vec3 seen = position - to_eye * metres;
    return pixel + mirror_pixel(seen + bend * metres) - mirror_pixel(seen);
}

// What a point sees in its mirror's image. The cover is 0 for a point in no mirror.
Reflected from_mirrors(vec2 pixel, vec3 position, vec3 normal)
{
    MirrorImage image = mirror_under(pixel, position, normal);
    if (image.texel.x == 0.0)
        return ONLY_SKY;
    vec4 texel = mirror_texel(image, bent_pixel(image, pixel, position, normal));
    return Reflected(texel.rgb, 1.0, texel.a);
}

// How far a lobe of this spread blurs a flat surface's reflection, in pixels.
float blur_on_screen(vec3 position, float spread, float metres)
{
    return spread * metres / length(ray_spacing(1, abs(dot(position, c_forward)) + metres));
}

// A normal's direction on screen, along which its reflection is stretched.
vec2 stretch_on_screen(vec3 position, vec3 normal)
{
    vec3 to_eye = toward_eye(position), leaning = normal - to_eye * dot(normal, to_eye);
    float depth = dot(position, c_forward);
    return gobo_unit(vec3(dot(leaning, ray_spacing(0, depth)), dot(leaning, ray_spacing(1, depth)) + 1e-12, 0.0)).xy;
}

// The same as from_mirrors(), for a surface that no later pass blurs. Taps lie on a golden spiral.
Reflected from_rough_mirrors(vec2 pixel, vec3 position, vec3 normal, float spread)
{
    const float MOST_TAPS = 32.0;
    const mat2 GOLDEN_TURN = mat2(-0.737369, 0.675490, -0.675490, -0.737369);
    MirrorImage image = mirror_under(pixel, position, normal);
    if (image.texel.x == 0.0)
        return ONLY_SKY;
    pixel = bent_pixel(image, pixel, position, normal);
    vec4 sum = mirror_texel(image, pixel);
    float radius = 2.0 * blur_on_screen(position, spread, sum.a);
    float taps = min(floor(square(radius)), MOST_TAPS);
    vec2 along = stretch_on_screen(position, normal), spoke = vec2(radius, 0.0);
    mat2 axes = mat2(along, vec2(along.y, -along.x) * dot(normal, toward_eye(position)));
    for (float tap = 1.0; tap <= taps; tap++) {
        sum.rgb += mirror_texel(image, pixel + axes * spoke * (tap / taps)).rgb;
        spoke = GOLDEN_TURN * spoke;
    }
    return Reflected(sum.rgb / (taps + 1.0), 1.0, sum.a);
}
