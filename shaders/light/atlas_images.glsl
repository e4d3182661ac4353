// Cookies and IES profiles, from the atlas. It has one level, and is filtered across mips and along
// a footprint here, so that no image bleeds into the next.
#include "light/cookie_place.glsl"
#include "light/atlas_layout.glsl"

uniform sampler2D u_cookie_atlas;

ivec2 unpack_pair(uint word)
{
    return ivec2(word & 0xffffu, word >> 16u);
}

// A flat image's border holds its far side, and a face's holds its neighbours.
vec4 atlas_texel(uint corner, ivec4 rect, vec2 place, bvec2 clamped)
{
    vec2 size = vec2(rect.zw);
    vec2 texel = mix(place * size, clamp(place * size, vec2(0.5), size - 0.5), clamped);
    vec2 start = vec2(unpack_pair(corner) + rect.xy);
    return textureLod(u_cookie_atlas, (start + texel) * gobo_frame.atlas_texel, 0.0);
}

vec4 cookie_at_level(Light light, LightDetail detail, vec3 local, float level)
{
    bool cube = has(light.traits, TRAIT_CUBE_COOKIE);
    bool repeats = has(light.traits, TRAIT_DIRECTIONAL);
    CubePoint point = cube_point(local);
    vec2 place = cube ? 0.5 * point.place + 0.5 : cookie_place(light, local);
    place = repeats ? fract(place) : place;
    bvec2 clamped = bvec2(!cube && !repeats);
    ivec2 size = unpack_pair(detail.cookie_size), face_step = unpack_pair(detail.face_step);
    int face = cube ? point.face : 0, finer = int(level);

    ivec4 rect = atlas_rect(size, face_step, face, finer);
    vec4 texel = atlas_texel(detail.cookie_corner, rect, place, clamped);
    if (has(light.traits, TRAIT_MIPMAP) && level > float(finer)) {
        rect = atlas_rect(size, face_step, face, finer + 1);
        texel = mix(texel, atlas_texel(detail.cookie_corner, rect, place, clamped), fract(level));
    }
    return texel;
}

vec4 cookie_texel(Light light, vec3 local, mat2x3 footprint)
{
    LightDetail detail = fetch_detail(light.detail);
    vec2 spread = cookie_spread(light, local, footprint, vec2(unpack_pair(detail.cookie_size)));
    float longer = max(spread.x, spread.y), stretch = 1.0;
    if (has(light.traits, TRAIT_ANISOTROPIC))
        stretch = min(sqrt(max(longer / max(min(spread.x, spread.y), 1.0), 1.0)),
                      gobo_frame.anisotropy);
    float level = 0.0;
    if (has(light.traits, TRAIT_MIPMAP))
        level = min(mip_level(longer / square(stretch)), float(detail.traits >> TRAIT_BITS));
#if WITH_TRAIT(TRAIT_ANISOTROPIC)
    // The taps close up as the stretch falls to 1, so that their count can change unseen.
    int taps = int(ceil(min(stretch, 16.0))), tap = 0;
    vec3 stride = (spread.x > spread.y ? footprint[0] : footprint[1]) *
                  ((1.0 - 1.0 / stretch) / max(float(taps - 1), 1.0));
    vec4 sum = vec4(0.0);
    do {
        sum += cookie_at_level(light, detail, local + stride * (float(tap) - 0.5 * float(taps - 1)),
                               level);
    } while (++tap < taps);
    return sum / float(tap);
#else
    return cookie_at_level(light, detail, local, level);
#endif
}

// A gate's taps read each of its two wheels at one mip level, which lies between two of the atlas's.
#ifdef SPOT_OPTICS
struct WheelImage {
    uint corner, size;
    float level;
};

vec4 wheel_texel(WheelImage image, vec2 place, bool clamped)
{
    ivec2 size = unpack_pair(image.size);
    ivec4 finer = atlas_rect(size, ivec2(0), 0, int(image.level));
    ivec4 coarser = atlas_rect(size, ivec2(0), 0, int(ceil(image.level)));
    return mix(atlas_texel(image.corner, finer, place, bvec2(clamped)),
               atlas_texel(image.corner, coarser, place, bvec2(clamped)), fract(image.level));
}

vec2 first_size(Light light)
{
    return vec2(unpack_pair(fetch_detail(light.detail).cookie_size));
}

WheelImage first_image(Light light, float level)
{
    LightDetail detail = fetch_detail(light.detail);
    return WheelImage(detail.cookie_corner, detail.cookie_size,
                      min(level, float(detail.traits >> TRAIT_BITS)));
}

vec4 first_texel(WheelImage image, vec2 place)
{
    return wheel_texel(image, place, true);
}

vec2 second_size(Wheels wheels)
{
    return vec2(unpack_pair(wheels.second_size));
}

WheelImage second_image(Wheels wheels, float level)
{
    return WheelImage(wheels.second_corner, wheels.second_size,
                      min(level, float(wheels.second_traits >> TRAIT_BITS)));
}

vec4 second_texel(WheelImage image, vec2 place)
{
    return wheel_texel(image, fract(place), false);
}
#endif

float ies_profile(Light light, vec3 local)
{
    LightDetail detail = fetch_detail(light.detail);
    vec2 place = profile_place(local, detail.profile_width);
    ivec4 rect = atlas_rect(unpack_pair(detail.profile_size), ivec2(0), 0, 0);
    return atlas_texel(detail.profile_corner, rect, vec2(place.x, fract(place.y)), bvec2(1, 0)).r;
}
