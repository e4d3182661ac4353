// Puts a light on screen: as a sphere or cone for each instance, or as a quad for each strip.
// With FITTED, c_settings.x is the width of the lines that stand in for quads, or 0.
#include "light/light_varyings.glsl"
#include "passes/culling/strips.glsl"

uniform usampler2D u_source; // the rectangles that fit_strips.frag left of the strips

Strip find_strip(int index)
{
    ivec2 texel = strip_texel(index);
    Strip strip = fetch_strip(texel);
#ifdef FITTED
    strip.rect = unpack_rect(GOBO_FETCH(u_source, texel).xy);
#endif
    return strip;
}

vec4 rect_in_clip_space(ivec4 rect)
{
    return vec4(rect) * (2.0 / c_size.xyxy) - 1.0;
}

#ifdef VOLUME_MESH

// Polar angle from 0 to 1; x and y of a polygon around the unit circle; and the polar step, as a
// part of the whole angle, which is 0 for a cone's apex.
layout(location = 0) in vec4 a_volume;

void main()
{
    load_constants();
    Strip strip = find_strip(u_strip_range.x + gl_InstanceID);
    Light light = fetch_light(strip.light);
    send_light(light);

    float cosine = 1.0 - light.cone_versine;

    // A cone is part of a sphere. Both grow until their flat faces clear the round surface.
    float whole_angle = cosine > SLIMMEST_SPHERE ? acos(cosine) * 1.001 + 0.001 : PI;
    float polar = a_volume.x * whole_angle;
    float radius = 1.002 * inversesqrt(light.inverse_range_squared) / cos(0.5 * a_volume.w * whole_angle);
    vec3 outward = light.forward * cos(polar) +
                   (light.right * a_volume.y - light.up * a_volume.z) * sin(polar);
    vec3 position = light.position + outward * (a_volume.w > 0.0 ? radius : 0.0);
    gl_Position = gobo_frame.view_projection * vec4(position, 1.0);

#ifdef FITTED
    if (strip.rect.x >= strip.rect.z) // hidden, or touching nothing
        gl_Position = vec4(2.0, 2.0, 0.0, 1.0);
#ifndef GL_ES
    vec4 inside =
        (gl_Position.xyxy - rect_in_clip_space(strip.rect) * gl_Position.w) * vec4(1, 1, -1, -1);
    gl_ClipDistance[0] = inside.x;
    gl_ClipDistance[1] = inside.y;
    gl_ClipDistance[2] = inside.z;
    gl_ClipDistance[3] = inside.w;
#endif
#endif
}

#else

// A strip as a line of this width, in a viewport that is as much larger than the view. A quarter of
// a pixel in, every rule for the ends of a line gives the same pixels.
vec2 line_end(Strip whole, ivec4 fitted, float width)
{
    int shift = TILE_SHIFT + whole.level;
    vec2 end = vec2((gl_VertexID & 1) == 0 ? fitted.x : fitted.z, whole.rect.y >> shift << shift);
    return (end + vec2(0.25, 0.5 * width)) * 2.0 / (c_size + width) - 1.0;
}

void main()
{
    load_constants();
    int index = u_strip_range.x + gl_InstanceID * QUADS_IN_INSTANCE + (gl_VertexID >> 2);
    Strip strip = find_strip(min(index, u_strip_range.y - 1));
    send_light(fetch_light(strip.light));
    vec4 rect = index < u_strip_range.y ? rect_in_clip_space(strip.rect) : vec4(0.0);
    vec2 corner = mix(rect.xy, rect.zw, bvec2(gl_VertexID & 1, gl_VertexID & 2));
#if defined(ON_SOFTWARE) && defined(FITTED)
    if (c_settings.x > 0.0 && index < u_strip_range.y)
        corner = line_end(fetch_strip(strip_texel(index)), strip.rect, c_settings.x);
#endif
    gl_Position = vec4(corner, 0.5, 1.0);
}

#endif
