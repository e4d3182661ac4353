// A material's values and maps. The twin of bind_material() in engine/passes/objects.c.
#include "common/constants.glsl"
#include "common/surface.glsl"

// 0: colour, opacity   1: specular, shininess   2: emissive, metallic
// 3: gloss, gloss per unit of texture alpha, alpha cutoff, normal scale
// then for each map: its 2 x 2 matrix, and (offset u, offset v, uv set, -1 if it is upside down)
uniform vec4 u_material[12];
uniform vec4 u_ambient[9];

CONSTANT mat4 c_material;
CONSTANT float c_normal_map_sign;
CONSTANT vec3 c_even_ambient;

VARYING vec3 v_position;
VARYING vec3 v_normal;
VARYING vec4 v_tangent;
VARYING vec4 v_color;
VARYING vec4 v_base_and_normal_uv;
VARYING vec4 v_metallic_and_emissive_uv;
flat VARYING uint v_layers;

void load_material()
{
    load_constants();
#ifdef LOADS_CONSTANTS
    c_material = mat4(u_material[0], u_material[1], u_material[2], u_material[3]);
    c_normal_map_sign = u_material[7].w;
    c_even_ambient = max(u_ambient[0].rgb, 0.0);
#endif
}

vec3 ambient(vec3 normal)
{
#ifdef SH_AMBIENT
    return gobo_irradiance(u_ambient, normal);
#else
    return c_even_ambient;
#endif
}

// The surface with no map applied; its gloss is the most that a map can leave.
GoboSurface plain_surface(vec3 normal, uint layers)
{
    float gloss = max(c_material[3].x, c_material[3].x + c_material[3].y);
    return GoboSurface(c_material[0].rgb, gobo_unit(normal), c_material[2].rgb, c_material[1].rgb,
                       gloss, c_material[2].w, c_material[1].w, layers);
}

#ifndef VERTEX_STAGE

uniform sampler2D u_base_map;
uniform sampler2D u_normal_map;
uniform sampler2D u_metallic_roughness_map;
uniform sampler2D u_emissive_map;

vec3 mapped_normal(vec3 normal)
{
    vec2 uv = v_base_and_normal_uv.zw;
#ifdef TANGENTS
    vec3 right = gobo_unit(v_tangent.xyz);
    vec3 up = cross(normal, right) * (v_tangent.w < 0.0 ? -1.0 : 1.0);
#else
    vec2 uv_x = dFdx(uv), uv_y = dFdy(uv);
    vec3 along_x = dFdx(v_position), along_y = dFdy(v_position);
    float handedness = sign(uv_x.x * uv_y.y - uv_x.y * uv_y.x);
    vec3 along_u = (along_x * uv_y.y - along_y * uv_x.y) * handedness;
    vec3 along_v = (along_y * uv_x.x - along_x * uv_y.x) * handedness * c_normal_map_sign;
    vec3 right = gobo_unit(along_u - normal * dot(normal, along_u));
    vec3 up = cross(normal, right);
    up *= dot(up, along_v) > 0.0 ? -1.0 : 1.0;
#endif
    vec3 bump = texture(u_normal_map, uv).xyz * 2.0 - 1.0;
    return gobo_unit((right * bump.x + up * bump.y) * c_material[3].w + normal * bump.z);
}

vec4 base_texel()
{
#ifdef BASE_MAP
    return clamp(texture(u_base_map, v_base_and_normal_uv.xy), 0.0, 1.0);
#else
    return vec4(1.0);
#endif
}

vec4 tint()
{
#ifdef VERTEX_COLORS
    return c_material[0] * clamp(v_color, 0.0, 1.0);
#else
    return c_material[0];
#endif
}

// Call it after every texture read: derivatives are undefined once a neighbour is gone.
void cut_out(float alpha)
{
#ifdef ALPHA_MASK
    if (alpha < c_material[3].z)
        discard;
#endif
}

GoboSurface read_material(out float alpha)
{
    GoboSurface surface = plain_surface(v_normal, v_layers);
    vec4 texel = base_texel();
    vec4 color = texel * tint();
    surface.albedo = color.rgb;
    surface.gloss = c_material[3].x + c_material[3].y * texel.a;
    alpha = color.a;
#ifdef NORMAL_MAP
    surface.normal = mapped_normal(surface.normal);
#endif
#ifdef METALLIC_ROUGHNESS_MAP
    vec2 factors =
        clamp(texture(u_metallic_roughness_map, v_metallic_and_emissive_uv.xy).gb, 0.0, 1.0);
    surface.gloss = 1.0 - (1.0 - surface.gloss) * factors.x;
    surface.metallic *= factors.y;
#endif
#ifdef EMISSIVE_MAP
    surface.emissive *= texture(u_emissive_map, v_metallic_and_emissive_uv.zw).rgb;
#endif
    surface.normal = gl_FrontFacing ? surface.normal : -surface.normal;
    cut_out(alpha);
    return surface;
}

#endif
