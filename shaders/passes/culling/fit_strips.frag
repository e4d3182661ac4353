// Shrinks each strip to the tiles where its light's volume meets the depth of the surfaces.
#include "common/rays.glsl"
#include "light/light_record.glsl"
#include "passes/culling/strips.glsl"

uniform usampler2D u_source; // depth bounds

layout(location = 0) out uvec2 o_rect;

// A tile's surfaces lie within `thickness` of a stretch of its central ray. So they can be lit
// only if that stretch meets the light's sphere and cone, both grown by the thickness.
bool tile_is_lit(vec4 sphere, vec4 cone, ivec4 rect, DepthBounds depths)
{
    vec2 centre = 0.5 * vec2(rect.xy + rect.zw);
    vec2 reach = 0.5 * vec2(rect.zw - rect.xy - 1); // to the farthest pixel centre
    vec3 ray = ray_direction(centre);
    vec3 start = ray_origin(centre) - sphere.xyz;
    float metres = length(ray);
    vec3 direction = ray / metres;

    float deepest = min(depths.back.y, dot(sphere.xyz, c_forward) + sphere.w);
    vec3 along_x = ray_spacing(0, deepest) * reach.x;
    vec3 along_y = ray_spacing(1, deepest) * reach.y;
    float spread = dot(along_x, along_x) + dot(along_y, along_y) + 2.0 * abs(dot(along_x, along_y));
    float thickness = sqrt(spread) + 1e-4 * (abs(deepest) + sphere.w); // with room for rounding

    vec2 span = span_in_sphere(start, direction, sphere.w + thickness);
    if (cone.w > 0.0) {
        float cosine = cone.w * (1.0 - 1e-6);
        float setback = thickness * inversesqrt(1.0 - cosine * cosine);
        span = overlap(span, span_in_cone(start + cone.xyz * setback, direction, cone.xyz, cosine));
        span =
            overlap(span, span_above(dot(start, cone.xyz) + thickness, dot(direction, cone.xyz)));
    }
    if (span.x <= span.y) // a surface's depth phase may move it by half a cycle
        span += vec2(-1.0, 1.0) * (c_depth_cycle.y * deepest * deepest * metres);
    vec2 front = overlap(span, depths.front * metres);
    vec2 back = overlap(span, depths.back * metres);
    return front.x <= front.y || back.x <= back.y;
}

void main()
{
    load_constants();
    ivec2 texel = ivec2(gl_FragCoord.xy);
    Strip strip = fetch_strip(texel);
    bool whole = strip.level == WHOLE_STRIP || texel.y * STRIPS_IN_ROW + texel.x >= u_strip_range.y;
    int light = whole ? 0 : strip.light;
    int level = whole ? 0 : strip.level;
    LightRecord record = fetch_record(light);
    vec4 sphere = vec4(record.position, record.range);
    vec4 cone = vec4(record.forward, 1.0 - record.cone_versine);

    ivec2 corner = level_corner(u_source, level);
    int shift = TILE_SHIFT + level;
    ivec2 first = strip.rect.xy >> shift;
    ivec2 last = (strip.rect.zw - 1) >> shift;
    ivec4 fitted = strip.rect.zwxy;
    ivec2 tile = first;
    for (bool more = !whole; more; more = tile.y <= last.y) {
        ivec4 rect =
            ivec4(max(tile << shift, strip.rect.xy), min((tile + 1) << shift, strip.rect.zw));
        if (tile_is_lit(sphere, cone, rect,
                        unpack_bounds(GOBO_FETCH(u_source, corner + tile).xy)))
            fitted = ivec4(min(fitted.xy, rect.xy), max(fitted.zw, rect.zw));
        tile = tile.x < last.x ? ivec2(tile.x + 1, tile.y) : ivec2(first.x, tile.y + 1);
    }
    o_rect = pack_rect(whole ? strip.rect : fitted.x < fitted.z ? fitted : ivec4(0));
}
