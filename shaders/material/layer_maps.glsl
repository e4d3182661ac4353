// The maps of a material's layers. This is a part of material.glsl, whose functions it uses.

#if WITH_LAYER(ANY_LAYER_MAP)
uniform sampler2D u_clearcoat_map;
uniform sampler2D u_translucency_map;
uniform sampler2D u_sheen_map;
uniform sampler2D u_thickness_map;
uniform sampler2D u_translucency_color_map;
uniform sampler2D u_reflectance_map;
uniform sampler2D u_clearcoat_normal_map;
uniform sampler2D u_clearcoat_roughness_map;
uniform sampler2D u_reflectance_color_map;
uniform sampler2D u_sheen_roughness_map;

vec4 layer_texel(sampler2D image, int map)
{
    return clamp(read_map(image, placed_uv(LAYER_PLACEMENT(map), v_both_uvs)), 0.0, 1.0);
}

vec3 layer_color(sampler2D image, int map)
{
    vec3 texel = layer_texel(image, map).rgb;
    return (int(EXTRAS.srgb_layer_maps) & (1 << map)) != 0 ? decode_srgb(texel) : texel;
}
#endif

// Before the base's normal map is applied, since the coat does not follow that.
void read_layer_maps(inout GoboSurface surface, inout Finish finish)
{
#if READS(MAP_REFLECTANCE)
    surface.reflectance *= layer_texel(u_reflectance_map, MAP_REFLECTANCE).a;
#endif
#if READS(MAP_REFLECTANCE_COLOR)
    surface.reflectance_color *= layer_color(u_reflectance_color_map, MAP_REFLECTANCE_COLOR);
#endif
#if READS(MAP_TRANSLUCENCY)
    surface.translucency *= layer_texel(u_translucency_map, MAP_TRANSLUCENCY).a;
#endif
#if READS(MAP_TRANSLUCENCY_COLOR)
    surface.translucency_color.rgb *= layer_color(u_translucency_color_map, MAP_TRANSLUCENCY_COLOR);
#endif
#if READS(MAP_SHEEN)
    surface.sheen *= layer_color(u_sheen_map, MAP_SHEEN);
#endif
#if READS(MAP_SHEEN_ROUGHNESS)
    surface.sheen_gloss =
        mix(1.0, surface.sheen_gloss, layer_texel(u_sheen_roughness_map, MAP_SHEEN_ROUGHNESS).a);
#endif
#if READS(MAP_THICKNESS)
    finish.thickness *= layer_texel(u_thickness_map, MAP_THICKNESS).g;
#endif
#if READS(MAP_CLEARCOAT)
    surface.clearcoat *= layer_texel(u_clearcoat_map, MAP_CLEARCOAT).r;
#endif
#if READS(MAP_CLEARCOAT_ROUGHNESS)
    surface.clearcoat_gloss = mix(1.0, surface.clearcoat_gloss,
                                  layer_texel(u_clearcoat_roughness_map, MAP_CLEARCOAT_ROUGHNESS).g);
#endif
#if WITH_LAYER(HAS_CLEARCOAT)
    surface.clearcoat_normal = surface.normal;
    float variance = 0.0;
#endif
#if READS(MAP_CLEARCOAT_NORMAL)
    vec2 uv = placed_uv(LAYER_PLACEMENT(MAP_CLEARCOAT_NORMAL), v_both_uvs);
    mat2x3 axes = axes_of_slopes(surface.normal, uv, EXTRAS.coat_normal_sign);
    if (v_coat_tangent.w != 0.0)
        axes = axes_of_tangent(surface.normal, v_coat_tangent);
    surface.clearcoat_normal =
        bumped_normal(surface.normal, axes, u_clearcoat_normal_map, uv, EXTRAS.coat_normal_scale,
                      int(EXTRAS.coat_mirrored_axes), variance);
#endif
#if WITH_LAYER(HAS_CLEARCOAT) && defined(SMOOTH_GLOSS)
    surface = with_smooth_coat(surface, variance + normal_variance(surface.clearcoat_normal));
#endif
}
