// Uniforms that fragments read often, as c_* names that load_constants() fills at the top of main.
// Mesa's software driver loads a uniform again for every pixel, and a flat varying once for
// sixteen. With ON_SOFTWARE they come from the vertex stage; otherwise this all compiles away.
#include "common/variant.glsl"

#ifdef ON_SOFTWARE
#define CONSTANT flat VARYING
#else
#define CONSTANT
#endif
#if defined(VERTEX_STAGE) || !defined(ON_SOFTWARE)
#define LOADS_CONSTANTS
#endif

uniform vec4 u_settings; // each pass says what it holds

CONSTANT vec4 c_settings;
CONSTANT mat4 c_unproject;
CONSTANT mat3 c_ray_origin;
CONSTANT mat3 c_ray_direction;
CONSTANT vec4 c_eye;
CONSTANT vec4 c_fog;
CONSTANT vec2 c_fog_height;
CONSTANT vec4 c_haze;
CONSTANT vec4 c_clouds;
CONSTANT float c_cloud_amount;
CONSTANT vec3 c_forward;
CONSTANT float c_far_depth;
CONSTANT vec2 c_size;
CONSTANT float c_light_scale;
CONSTANT float c_light_limit;
CONSTANT vec2 c_subpixel; // FrameBlock's subpixel and snap_depth
CONSTANT vec2 c_depth_cycle;
CONSTANT float c_cycles_in_w;
CONSTANT vec2 c_shadow_texel;
CONSTANT float c_texture_footprint;

// Only the indirect pass has varyings to spare for these.
#if defined(ON_SOFTWARE) && defined(BOUNCE) && defined(FULLSCREEN)
#define RELAYS_BOUNCE
CONSTANT vec4 c_bounce_grid[5];
CONSTANT vec4 c_ambient[9];
#endif

// Passes over the whole screen have varyings to spare for these, unless bounce light has them.
#if defined(ON_SOFTWARE) && defined(OCCLUSION) && defined(FULLSCREEN) && !defined(BOUNCE)
#define RELAYS_OCCLUSION
CONSTANT vec2 c_occlusion_last;
CONSTANT float c_occlusion_scale;
#else
#define c_occlusion_last gobo_frame.occlusion_last
#define c_occlusion_scale gobo_frame.occlusion_scale
#endif

void load_constants()
{
#ifdef LOADS_CONSTANTS
    c_settings = u_settings;
    c_unproject = gobo_frame.unproject;
    c_ray_origin = gobo_frame.ray_origin;
    c_ray_direction = gobo_frame.ray_direction;
    c_eye = gobo_frame.eye;
    c_fog = gobo_frame.fog;
    c_fog_height = gobo_frame.fog_height;
    c_haze = gobo_frame.haze;
    c_clouds = gobo_frame.clouds;
    c_cloud_amount = gobo_frame.cloud_amount;
    c_forward = gobo_frame.forward;
    c_far_depth = gobo_frame.far_depth;
    c_size = gobo_frame.size;
    c_light_scale = gobo_frame.light_scale;
    c_light_limit = gobo_frame.light_limit;
    c_subpixel = vec2(gobo_frame.subpixel, gobo_frame.snap_depth);
    c_depth_cycle = gobo_frame.depth_cycle;
    c_cycles_in_w = gobo_frame.cycles_in_w;
    c_shadow_texel = gobo_frame.shadow_texel;
    c_texture_footprint = gobo_frame.texture_footprint;
#ifdef RELAYS_OCCLUSION
    c_occlusion_last = gobo_frame.occlusion_last;
    c_occlusion_scale = gobo_frame.occlusion_scale;
#endif
#ifdef RELAYS_BOUNCE
    c_bounce_grid = gobo_frame.bounce_grid;
    c_ambient = gobo_frame.ambient;
#endif
#endif
}

// What goes into the HDR target, where half floats would overflow to infinity.
vec3 store_light(vec3 light)
{
    return min(light * c_light_scale, c_light_limit);
}

vec3 toward_eye(vec3 position)
{
    return gobo_unit(c_eye.xyz - position * c_eye.w);
}
