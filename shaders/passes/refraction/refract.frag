// What is behind glass, bent and blurred, in place of what its pixels held. The forward pass then
// adds the glass's own light. c_settings: x is the pyramid's last level.
#include "common/four_taps.glsl"
#include "material/material.glsl"

uniform sampler2D u_depth;
uniform sampler2D u_source; // level 0
uniform sampler2D u_odd_levels;
uniform sampler2D u_even_levels;
uniform vec4 u_frost[FROST_LEVELS * FrostLevel_ROWS];

layout(location = 0) out vec4 o_light;

vec4 read_level(sampler2D image, int number, vec2 pixel, float reach)
{
    FrostLevel level = FrostLevel_AT(u_frost, number * FrostLevel_ROWS);
    return four_taps(image, pixel * level.scale + level.offset, reach, level.rect);
}

// Two neighbouring levels are mixed to give the variance that `blur` has.
vec4 read_pyramid(vec2 pixel, float blur)
{
    float texels = blur / FROST_OF_LEVEL;
    int last = int(c_settings.x), low = clamp(int(log2(max(texels, 1.0))), 0, max(last - 1, 0));
    float finer = low == 0 ? 0.0 : exp2(float(2 * low)), coarser = exp2(float(2 * low + 2));
    float share = saturate((square(texels) - finer) / (coarser - finer));
    vec4 even = low == 0 ? read_level(u_source, 0, pixel, 0.0)
                         : read_level(u_even_levels, low + (low & 1), pixel, REACH_UP);
    if (last == 0)
        return even;
    vec4 odd = read_level(u_odd_levels, low | 1, pixel, REACH_UP);
    return mix(even, odd, (low & 1) == 0 ? share : 1.0 - share);
}

// As in KHR_materials_volume, a ray bends once as it enters, and shows what lies behind its end.
vec2 exit_pixel(GoboSurface surface, float thickness)
{
    vec3 to_eye = toward_eye(v_position);
    vec3 normal = dot(surface.normal, to_eye) < 0.0 ? reflect(surface.normal, to_eye) : surface.normal;
    vec3 ray = refract(-to_eye, normal, surface.ior > 0.0 ? 1.0 / surface.ior : 0.0);
    vec4 entry = gobo_frame.view_projection * vec4(v_position, 1.0);
    vec4 exit = entry + gobo_frame.view_projection * vec4(ray * thickness, 0.0);
    return gl_FragCoord.xy + 0.5 * c_size * (exit.xy / max(exit.w, 1e-9) - entry.xy / entry.w);
}

void main()
{
    load_material();
    Finish finish;
    GoboSurface surface = read_material(finish);
    float scene = texelFetch(u_depth, ivec2(gl_FragCoord.xy), 0).r;
    if (abs(gl_FragCoord.z - c_far_depth) < abs(scene - c_far_depth))
        discard;
    float bending = surface.ior > 0.0 ? min(abs(surface.ior - 1.0), MOST_BENDING) : MOST_BENDING;
    float blur = FROST_OF_ALPHA * square(1.0 - surface.gloss) * bending * c_size.y;
    vec4 behind = read_pyramid(exit_pixel(surface, gl_FrontFacing ? finish.thickness : 0.0), blur);
    // Where the ray ends behind something that hides the glass, it goes straight on instead.
    const float ENOUGH = 0.05;
    if (behind.a < ENOUGH)
        behind += read_pyramid(gl_FragCoord.xy, blur) * (ENOUGH - behind.a);
    vec3 light = behind.rgb / max(behind.a, 1e-6) * transmitted(surface, finish, unreflected(surface));
    o_light = vec4(min(light, c_light_limit), 1.0) * finish.alpha;
}
