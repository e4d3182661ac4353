// A material's values and maps.
#include "common/constants.glsl"
#include "common/srgb.glsl"
#include "common/surface.glsl"
#include "layouts/objects.h"
#include "light/brdf.glsl"

// The values, then the placement of each map.
uniform vec4 u_material[MaterialValues_ROWS + MATERIAL_MAPS * MapPlacement_ROWS];
uniform vec4 u_ambient[9];

// Whether this draw uses a feature that its variant has.
#ifdef CHOOSES
#define USES(feature) ((int(c_settings.y) & feature) != 0)
#else
#define USES(feature) true
#endif

CONSTANT vec4 c_material[MaterialValues_ROWS];
CONSTANT vec3 c_even_ambient;

VARYING vec3 v_position;
VARYING vec3 v_normal;
VARYING vec4 v_tangent;
VARYING vec4 v_base_and_normal_uv;
VARYING vec4 v_metallic_and_emissive_uv;
VARYING vec4 v_occlusion_and_light_uv;
flat VARYING uint v_layers;
#ifdef VERTEX_COLORS
VARYING vec4 v_tint;
#else
flat VARYING vec4 v_tint;
#endif

void load_material()
{
    load_constants();
#ifdef LOADS_CONSTANTS
    for (int row = 0; row < MaterialValues_ROWS; row++)
        c_material[row] = u_material[row];
    c_even_ambient = max(u_ambient[0].rgb, 0.0);
#endif
}

MaterialValues material()
{
    return MaterialValues_AT(c_material, 0);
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
    MaterialValues values = material();
    float gloss = max(values.gloss, values.gloss + values.gloss_per_alpha);
    return GoboSurface(values.color, gobo_unit(normal), values.emissive, values.specular, gloss,
                       values.metallic, values.shininess, layers);
}

#ifndef VERTEX_STAGE
#include "light/surroundings.glsl"
#include "material/smooth_gloss.glsl"

uniform vec4 u_sky[2];
uniform sampler2D u_base_map;
uniform sampler2D u_normal_map;
uniform sampler2D u_metallic_roughness_map;
uniform sampler2D u_emissive_map;
uniform sampler2D u_occlusion_map;
uniform sampler2D u_light_map;

// What a material says of a point, besides its GoboSurface.
struct Finish {
    float alpha;
    float ambient_occlusion; // how much of the ambient light reaches it
    vec3 baked;     // light that is added to that
    float clear;    // the share of its matte light that glass lets through instead
};

vec4 read_color(sampler2D image, int map, vec2 uv)
{
    vec4 texel = texture(image, uv);
#ifdef SRGB_MAPS
    if ((int(material().srgb_maps) & (1 << map)) != 0)
        texel.rgb = decode_srgb(texel.rgb);
#endif
    return texel;
}

Surroundings draw_surroundings(GoboSurface surface)
{
    vec3 to_eye = toward_eye(v_position), lobe = lobe_direction(surface, to_eye);
    Bounced bounced = bounce_on(surface, v_position, lobe, u_ambient[0].w);
#ifdef SKY_MAP
    vec3 along_lobe = u_sky[1].rgb;
#else
    vec3 along_lobe = ambient(lobe);
#endif
    return Surroundings(with_bounce(bounced, ambient(surface.normal)),
                        reflect_surroundings(surface, to_eye, lobe, along_lobe, u_sky, bounced));
}

// The normal map's right and up, for a mesh with no tangents.
mat2x3 axes_of_slopes(vec3 normal, vec2 uv)
{
    vec2 uv_x = dFdx(uv), uv_y = dFdy(uv);
    vec3 along_x = dFdx(v_position), along_y = dFdy(v_position);
    float handedness = sign(uv_x.x * uv_y.y - uv_x.y * uv_y.x);
    vec3 along_u = (along_x * uv_y.y - along_y * uv_x.y) * handedness;
    vec3 along_v = (along_y * uv_x.x - along_x * uv_y.x) * handedness * material().normal_map_sign;
    vec3 right = gobo_unit(along_u - normal * dot(normal, along_u));
    vec3 up = cross(normal, right);
    return mat2x3(right, dot(up, along_v) > 0.0 ? -up : up);
}

// `variance` is that of the slopes that its mip level has averaged away, which shortens the mean.
vec3 mapped_normal(vec3 normal, out float variance)
{
    vec2 uv = v_base_and_normal_uv.zw;
    mat2x3 axes = axes_of_slopes(normal, uv);
#ifdef TANGENTS
    vec3 right = gobo_unit(v_tangent.xyz);
    if (USES(TANGENTS))
        axes = mat2x3(right, cross(normal, right) * (v_tangent.w < 0.0 ? -1.0 : 1.0));
#endif
    vec3 bump = texture(u_normal_map, uv).xyz * 2.0 - 1.0;
    vec2 texels = fwidth(uv) * vec2(textureSize(u_normal_map, 0));
    variance = 2.0 * max(0.99 - length(bump), 0.0) * saturate(max(texels.x, texels.y) - 1.0) *
               square(material().normal_scale);
#ifdef MIRRORED_NORMALS
    int mirrored = int(material().mirrored_axes);
    bump.xy *= vec2(1 - 2 * (ivec2(floor(uv)) & ivec2(mirrored, mirrored >> 1) & 1));
#endif
    return gobo_unit(axes * bump.xy * material().normal_scale + normal * bump.z);
}

vec4 base_texel()
{
#ifdef BASE_MAP
    if (USES(BASE_MAP))
        return clamp(read_color(u_base_map, MAP_BASE, v_base_and_normal_uv.xy), 0.0, 1.0);
#endif
    return vec4(1.0);
}

vec4 tinted(vec4 texel)
{
    return min(texel * (vec4(material().color, material().opacity) * v_tint), 1.0);
}

// Call it after every texture read: derivatives are undefined once a neighbour is gone.
void cut_out(float alpha)
{
#ifdef ALPHA_MASK
    if (USES(ALPHA_MASK) && alpha < material().alpha_cutoff)
        discard;
#endif
}

vec3 mesh_normal()
{
#if defined(SKINNED) || defined(MORPHED)
    vec3 face = cross(gobo_unit(dFdx(v_position)), gobo_unit(dFdy(v_position)));
    // The front faces the eye, or else is turned over with the rest.
    face *= (dot(face, toward_eye(v_position)) > 0.0) == gl_FrontFacing ? 1.0 : -1.0;
    if ((v_layers & uint(FACETED)) != 0u)
        return face;
#endif
    return v_normal;
}

GoboSurface read_material(out Finish finish)
{
    GoboSurface surface = plain_surface(mesh_normal(), v_layers);
    vec4 texel = base_texel();
    vec4 color = tinted(texel);
    surface.albedo = color.rgb;
    surface.gloss = material().gloss + material().gloss_per_alpha * texel.a;
    finish = Finish(color.a, 1.0, vec3(0.0), 0.0);
    float variance = 0.0;
#ifdef NORMAL_MAP
    if (USES(NORMAL_MAP))
        surface.normal = mapped_normal(surface.normal, variance);
#endif
#ifdef METALLIC_ROUGHNESS_MAP
    if (USES(METALLIC_ROUGHNESS_MAP)) {
        vec2 factors =
            clamp(texture(u_metallic_roughness_map, v_metallic_and_emissive_uv.xy).gb, 0.0, 1.0);
        surface.gloss = 1.0 - (1.0 - surface.gloss) * factors.x;
        surface.metallic *= factors.y;
    }
#endif
#ifdef SMOOTH_GLOSS
    surface = with_smooth_gloss(surface, variance + normal_variance(surface.normal));
#endif
#ifdef EMISSIVE_MAP
    surface.emissive *= read_color(u_emissive_map, MAP_EMISSIVE, v_metallic_and_emissive_uv.zw).rgb;
#endif
#ifdef OCCLUSION_MAP
    finish.ambient_occlusion =
        mix(1.0, saturate(texture(u_occlusion_map, v_occlusion_and_light_uv.xy).r),
            material().occlusion_strength);
#endif
#ifdef TRANSMISSION
    finish.alpha = max(finish.alpha, material().least_alpha);
    finish.clear =
        material().transmission * (SHADING == GOBO_SHADING_PBR ? 1.0 - surface.metallic : 1.0);
#endif
#if defined(LIGHT_MAP) && defined(TRANSMISSION)
    if (USES(LIGHT_MAP))
        finish.clear *= saturate(texture(u_light_map, v_occlusion_and_light_uv.zw).r);
#elif defined(LIGHT_MAP)
    finish.baked = read_color(u_light_map, MAP_LIGHT, v_occlusion_and_light_uv.zw).rgb *
                   material().light_map_scale;
#endif
#ifdef UNLIT
    finish = Finish(color.a, 0.0, vec3(1.0), 0.0);
    surface.layers = 0u;
#endif
    surface.normal = gl_FrontFacing ? surface.normal : -surface.normal;
    cut_out(color.a);
    return surface;
}

// What its surface does not mirror, of the light behind glass that is seen through it.
vec3 unreflected(GoboSurface surface)
{
    if (SHADING != GOBO_SHADING_PBR)
        return vec3(1.0);
    // Rough glass mirrors less at its rim, since few of its facets are seen edge on.
    float facing = mix(1.0, abs(dot(surface.normal, toward_eye(v_position))), surface.gloss);
    return 1.0 - fresnel(surface, facing);
}

// The share of the light behind glass that comes through it, where `entering` of that gets in.
vec3 transmitted(GoboSurface surface, Finish finish, vec3 entering)
{
    return entering * surface.albedo * finish.clear;
}

// The same of any blended surface, with the part that its alpha leaves uncovered.
vec3 transmittance(GoboSurface surface, Finish finish, vec3 entering)
{
    return mix(vec3(1.0), transmitted(surface, finish, entering), finish.alpha);
}

#endif
