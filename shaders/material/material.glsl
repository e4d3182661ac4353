// A material's values and maps.
#include "common/constants.glsl"
#include "common/srgb.glsl"
#include "common/surface.glsl"
#include "layouts/objects.h"
#include "light/layers.glsl"

// The values, then the placement of each map.
uniform vec4 u_material[MaterialValues_ROWS + MATERIAL_MAPS * MapPlacement_ROWS];
uniform vec4 u_ambient[9];
// Its entry of the material table, its extras, and then the placement of each layer's map.
const int EXTRAS_ROW = LayerValues_ROWS + OwnValues_ROWS;
const int LAYER_MAPS_ROW = EXTRAS_ROW + LayerExtras_ROWS;
#if LAYERING != 0
uniform vec4 u_layering[LAYER_MAPS_ROW + LAYER_MAPS * MapPlacement_ROWS];
#define EXTRAS LayerExtras_AT(u_layering, EXTRAS_ROW)
#endif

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
#if WITH_LAYER(ANY_LAYER_MAP)
VARYING vec4 v_both_uvs;
VARYING vec4 v_coat_tangent; // zero where the mesh has none
#endif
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
    GoboSurface surface = gobo_default_surface();
    surface.albedo = values.color;
    surface.normal = gobo_unit(normal);
    surface.emissive = values.emissive;
    surface.specular = values.specular;
    surface.gloss = max(values.gloss, values.gloss + values.gloss_per_alpha);
    surface.metallic = values.metallic;
    surface.shininess = values.shininess;
    surface.layers = layers;
#if LAYERING != 0
    surface = with_layers(surface, LayerValues_AT(u_layering, 0));
    surface.gobo_index = uint(values.index);
#endif
    return surface;
}

#define READS(map) WITH_LAYER(1 << (map))
#define LAYER_PLACEMENT(map) MapPlacement_AT(u_layering, LAYER_MAPS_ROW + (map) * MapPlacement_ROWS)

// `uvs` are both of a mesh's sets.
vec2 placed_uv(MapPlacement placement, vec4 uvs)
{
    vec2 uv = placement.uv_set > 0.5 ? uvs.zw : uvs.xy;
    return placement.per_u * uv.x + placement.per_v * uv.y + placement.offset;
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
    float thickness; // of glass, in metres
};

vec4 read_map(sampler2D image, vec2 uv)
{
    return texture(image, uv, material().mip_bias);
}

vec4 read_color(sampler2D image, int map, vec2 uv)
{
    vec4 texel = read_map(image, uv);
#ifdef SRGB_MAPS
    if ((int(material().srgb_maps) & (1 << map)) != 0)
        texel.rgb = decode_srgb(texel.rgb);
#endif
    return texel;
}

Surroundings draw_surroundings(GoboSurface surface)
{
    vec3 to_eye = toward_eye(v_position), lobe = lobe_direction(surface, to_eye);
#ifdef SKY_MAP
    vec3 along_lobe = u_sky[1].rgb;
#else
    vec3 along_lobe = ambient(lobe);
#endif
    OpenLobe base = OpenLobe(lobe, sky_radiance(lobe, 1.0 - surface.gloss, along_lobe, u_sky), ambient(lobe));
    OpenLight open = open_light(surface, to_eye, ambient(surface.normal), base, u_ambient, u_sky);
    return surroundings_of(surface, v_position, to_eye, open, u_ambient[0].w);
}

// A normal map's right and up, for a mesh with no tangents. `v_sign` is -1 if it is upside down.
mat2x3 axes_of_slopes(vec3 normal, vec2 uv, float v_sign)
{
    vec2 uv_x = dFdx(uv), uv_y = dFdy(uv);
    vec3 along_x = dFdx(v_position), along_y = dFdy(v_position);
    float handedness = sign(uv_x.x * uv_y.y - uv_x.y * uv_y.x);
    vec3 along_u = (along_x * uv_y.y - along_y * uv_x.y) * handedness;
    vec3 along_v = (along_y * uv_x.x - along_x * uv_y.x) * handedness * v_sign;
    vec3 right = gobo_unit(along_u - normal * dot(normal, along_u));
    vec3 up = cross(normal, right);
    return mat2x3(right, dot(up, along_v) > 0.0 ? -up : up);
}

mat2x3 axes_of_tangent(vec3 normal, vec4 tangent)
{
    vec3 right = gobo_unit(tangent.xyz);
    return mat2x3(right, cross(normal, right) * (tangent.w < 0.0 ? -1.0 : 1.0));
}

// `variance` is that of the slopes that its mip level has averaged away, which shortens the mean.
// `mirrored` is as MaterialValues.mirrored_axes.
vec3 bumped_normal(vec3 normal, mat2x3 axes, sampler2D image, vec2 uv, float scale, int mirrored,
                   out float variance)
{
    vec3 bump = read_map(image, uv).xyz * 2.0 - 1.0;
    vec2 texels = fwidth(uv) * vec2(textureSize(image, 0));
    variance = 2.0 * max(0.99 - length(bump), 0.0) * saturate(max(texels.x, texels.y) - 1.0) *
               square(scale);
    bump.xy *= vec2(1 - 2 * (ivec2(floor(uv)) & ivec2(mirrored, mirrored >> 1) & 1));
    return gobo_unit(axes * bump.xy * scale + normal * bump.z);
}

#ifdef NORMAL_MAP
vec3 mapped_normal(vec3 normal, out float variance)
{
    vec2 uv = v_base_and_normal_uv.zw;
    mat2x3 axes = axes_of_slopes(normal, uv, material().normal_map_sign);
#ifdef TANGENTS
    if (USES(TANGENTS))
        axes = axes_of_tangent(normal, v_tangent);
#endif
    int mirrored = 0;
#ifdef MIRRORED_NORMALS
    mirrored = int(material().mirrored_axes);
#endif
    return bumped_normal(normal, axes, u_normal_map, uv, material().normal_scale, mirrored, variance);
}
#endif

#include "material/layer_maps.glsl"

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
    finish = Finish(color.a, 1.0, vec3(0.0), 0.0, 0.0);
#if WITH_LAYER(HAS_THICKNESS)
    finish.thickness = EXTRAS.thickness;
#endif
    read_layer_maps(surface, finish);
    float variance = 0.0;
#ifdef NORMAL_MAP
    if (USES(NORMAL_MAP))
        surface.normal = mapped_normal(surface.normal, variance);
#endif
#ifdef METALLIC_ROUGHNESS_MAP
    if (USES(METALLIC_ROUGHNESS_MAP)) {
        vec2 factors =
            clamp(read_map(u_metallic_roughness_map, v_metallic_and_emissive_uv.xy).gb, 0.0, 1.0);
        surface.gloss = 1.0 - (1.0 - surface.gloss) * factors.x;
        surface.metallic *= factors.y;
    }
#endif
#ifdef SMOOTH_GLOSS
    // The G-buffer keeps no shininess of such a pixel's own, and both paths must agree.
    if (SHADING == GOBO_SHADING_PBR || !WITH_LAYER(OWN_SHADING))
        surface = with_smooth_gloss(surface, variance + normal_variance(surface.normal));
#endif
#ifdef EMISSIVE_MAP
    surface.emissive *= read_color(u_emissive_map, MAP_EMISSIVE, v_metallic_and_emissive_uv.zw).rgb;
#endif
#ifdef OCCLUSION_MAP
    finish.ambient_occlusion =
        mix(1.0, saturate(read_map(u_occlusion_map, v_occlusion_and_light_uv.xy).r),
            material().occlusion_strength);
#endif
#ifdef TRANSMISSION
    finish.alpha = max(finish.alpha, material().least_alpha);
    finish.clear =
        material().transmission * (SHADING == GOBO_SHADING_PBR ? 1.0 - surface.metallic : 1.0);
#endif
#if defined(LIGHT_MAP) && defined(TRANSMISSION)
    if (USES(LIGHT_MAP))
        finish.clear *= saturate(read_map(u_light_map, v_occlusion_and_light_uv.zw).r);
#elif defined(LIGHT_MAP)
    finish.baked = read_color(u_light_map, MAP_LIGHT, v_occlusion_and_light_uv.zw).rgb *
                   material().light_map_scale;
#endif
    surface.translucency_color.rgb *= 1.0 - finish.clear;
#ifdef UNLIT
    finish = Finish(color.a, 0.0, vec3(1.0), 0.0, 0.0);
    surface.layers = 0u;
#endif
    surface.normal = gl_FrontFacing ? surface.normal : -surface.normal;
    surface.clearcoat_normal *= gl_FrontFacing ? 1.0 : -1.0;
    cut_out(color.a);
    return surface;
}

// What its surface does not mirror, of the light behind glass that is seen through it.
vec3 unreflected(GoboSurface surface)
{
    if (SHADING != GOBO_SHADING_PBR)
        return vec3(1.0);
    // Rough glass mirrors less at its rim, since few of its facets are seen edge on.
    vec3 to_eye = toward_eye(v_position);
    float facing = mix(1.0, abs(dot(surface.normal, to_eye)), surface.gloss);
    return unmirrored(surface, facing) * uncovered(surface, to_eye);
}

// The share of the light behind glass that comes through it, where `entering` of that gets in.
vec3 transmitted(GoboSurface surface, Finish finish, vec3 entering)
{
#if WITH_LAYER(HAS_THICKNESS)
    entering *= exp(-EXTRAS.absorption * finish.thickness);
#endif
    return entering * surface.albedo * finish.clear;
}

// The same of any blended surface, with the part that its alpha leaves uncovered.
vec3 transmittance(GoboSurface surface, Finish finish, vec3 entering)
{
    return mix(vec3(1.0), transmitted(surface, finish, entering), finish.alpha);
}

#endif
