// Ambient occlusion from slices through the view ray, as in GTAO (Jimenez et al. 2016), with a
// visibility bitmask in place of each horizon (Therrien et al. 2023), so that light passes behind
// what is thin. A texel has two slices, and each 4 x 4 block has 32, which the blur puts together.
//
//        to the eye (z)
//          |     front .---.      A sample is a slab: from its surface back by its thickness,
//          |           |   |      and as wide as the step to the next. It sets the bits of the
//          |      back '---'      directions that it covers, as far as it lies within the reach.
//     -----o--------------------- across (x)
#include "passes/indirect/occluders.glsl"

uniform usampler2D u_source; // from thickness.frag

layout(location = 0) out uint o_occlusion;

const int STEPS = 6;          // each way along a slice
const float EVEN_STEPS = 0.4; // the rest of their length grows with the distance
const float SECTORS = 31.0;   // the bits of a mask, each an equal share of the light

// The cosine-weighted share of a half slice's light that comes from between the view ray and a
// direction with this cosine to it. `tangent` is the surface's, as (x, z). The polynomial is
// asin(c) + c sqrt(1 - c^2), within 0.004.
float light_up_to(float cosine, vec2 tangent)
{
    float squared = cosine * cosine;
    float arc = cosine * (2.0 - squared * (0.3333333 + 0.0958704 * squared * squared));
    return 0.5 * (tangent.x * (1.0 - squared) + tangent.y * (arc - 0.5 * PI));
}

// The bits of the sectors from the view ray up to a direction with this cosine to it.
uint sectors_up_to(float cosine, vec2 tangent, float sectors_in_light, float dither)
{
    float sector = clamp(light_up_to(max(cosine, tangent.y), tangent) * sectors_in_light + dither, 0.0, SECTORS);
    return (1u << uint(int(sector))) - 1u;
}

float count_bits(uint bits)
{
    bits -= bits >> 1u & 0x55555555u;
    bits = (bits & 0x33333333u) + (bits >> 2u & 0x33333333u);
    return float(int(((bits + (bits >> 4u)) & 0x0F0F0F0Fu) * 0x01010101u >> 24u));
}

// What the half slices of one texel share.
struct Search {
    vec2 texel;
    float window_depth;
    vec2 slope;       // of window depth, for each texel
    mat2x4 per_texel; // as Neighbourhood's per_pixel
    vec3 to_eye;
    vec2 per_depth; // as Neighbourhood's, but its part toward the eye, and w
    float texels;   // in the reach
    float rounding; // of depths, in metres
    vec2 in_source; // texture coordinates for each texel
};

// The light that is hidden in the half slice toward `way`, a direction on the screen, and all of its
// light. Both leave out a factor that is the same for every slice.
vec2 hidden_toward(vec2 way, Search search, vec2 jitter)
{
    float reach = c_settings.x;
    vec4 along = search.per_texel * way;
    float along_z = dot(along.xyz, search.to_eye), along_x = length(along.xyz - search.to_eye * along_z);
    float tilt = (along_z + search.per_depth.x * dot(search.slope, way)) / along_x;
    vec2 tangent = vec2(1.0, tilt) * inversesqrt(1.0 + tilt * tilt);
    float all_light = max(light_up_to(tangent.y, tangent), 1e-6), sectors_in_light = SECTORS / all_light;
    // Where the surface rises toward the eye, less of the screen is within reach.
    float texels = search.texels * (tilt > 0.0 ? tangent.x : 1.0);

    uint hidden = 0u;
    float last_height = 0.0;
    for (int i = 0; i < STEPS; i++) {
        float part = (float(i) + jitter.x) * (1.0 / float(STEPS));
        float away = 1.0 + texels * part * mix(part, 1.0, EVEN_STEPS);
        float width = texels * along_x * (1.0 / float(STEPS)) * mix(2.0 * part, 1.0, EVEN_STEPS);
        vec2 exact = search.texel + way * away, found = floor(exact + 0.5);
        vec2 occluder = uintBitsToFloat(textureLod(u_source, (found + 0.5) * search.in_source, 0.0).xy);
        // That texel is up to half its width off the slice, and slides onto it along this surface.
        float change = occluder.x - search.window_depth + dot(search.slope, exact - found);
        float shrink = 1.0 / (1.0 + along.w * away + search.per_depth.y * change);
        float x = along_x * away * shrink;
        float z = (along_z * away + search.per_depth.x * change) * shrink - search.rounding;
        // Where the surface has leapt up since the last sample, it did so about half a step ago.
        float height = max(z - x * tilt, 0.0);
        x -= clamp(0.25 * (height - last_height), 0.0, 0.5 * min(width, abs(x)));
        last_height = height;
        float highest = sqrt(max(reach * reach - x * x, 0.0));
        float front = min(z, highest), back = max(z - occluder.y, -highest);
        float front_cosine = front * inversesqrt(x * x + front * front);
        float back_cosine = back * inversesqrt(min(square(x + width) + back * back, reach * reach));
        uint covered = sectors_up_to(back_cosine, tangent, sectors_in_light, jitter.y) &
                       ~sectors_up_to(front_cosine, tangent, sectors_in_light, jitter.y);
        // Comparisons are false for the NaNs of a far plane at infinity.
        bool in_view = clamp(found, vec2(0.0), c_occlusion_last) == found;
        hidden |= in_view && x > 0.0 && back < front ? covered : 0u;
    }
    return vec2(count_bits(hidden) * (1.0 / SECTORS), 1.0) * (all_light / tangent.x);
}

// The rotation of a texel's slices, from 0 to 1. Each row and each column of a block has rotations
// from all over that range. Blocks are laid like bricks, so that an upright edge does not meet the
// same ones all the way up.
float turn_of(vec2 texel)
{
    vec2 place = vec2(texel.x + 2.0 * floor(0.25 * texel.y), texel.y);
    place -= 4.0 * floor(0.25 * place);
    return fract(0.25 * (place.x + place.y)) + place.y / 16.0;
}

void main()
{
    load_constants();
    vec2 texel = floor(gl_FragCoord.xy), pixel = pixel_of_texel(texel);
    float window_depth = GOBO_FETCH(u_depth, ivec2(pixel)).r;
    o_occlusion = pack_occlusion(1e30, 0.0);
    if (window_depth == c_far_depth)
        return;
    Neighbourhood around = neighbourhood_of(pixel, window_depth);
    float depth = dot(around.position, c_forward), scale = c_occlusion_scale;
    Search search = Search(texel, window_depth, around.slope * scale, around.per_pixel * scale, around.to_eye,
                           vec2(dot(around.per_depth.xyz, around.to_eye), around.per_depth.w),
                           reach_in_pixels(around) / scale, c_depth_cycle.x + c_depth_cycle.y * depth * depth,
                           1.0 / vec2(textureSize(u_source, 0)));

    float turn = turn_of(texel), angle = (turn + 1.0 / 32.0) * (0.5 * PI);
    vec2 way = vec2(cos(angle), sin(angle));
    vec2 jitter = vec2(7.0, 3.0) * turn + 1.0 / 32.0; // of the steps, and of the sectors' rounding
    vec2 light = vec2(0.0);
    for (int side = 0; side < 4; side++) {
        light += hidden_toward(way, search, fract(jitter));
        way = vec2(-way.y, way.x);
        jitter += vec2(0.25, 0.5);
    }
    o_occlusion = pack_occlusion(depth, light.x / light.y * c_settings.y);
}
