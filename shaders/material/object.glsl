// The vertex stage of every mesh.
#include "material/material.glsl"
#include "material/pose.glsl"

layout(location = ATTRIBUTE_POSITION) in vec3 a_position;
layout(location = ATTRIBUTE_NORMAL) in vec3 a_normal;
layout(location = ATTRIBUTE_UV0) in vec2 a_uv0;
layout(location = ATTRIBUTE_UV1) in vec2 a_uv1;
layout(location = ATTRIBUTE_TANGENT) in vec4 a_tangent;
layout(location = ATTRIBUTE_COLOR) in vec4 a_color;
layout(location = ATTRIBUTE_INSTANCE_0) in vec4 a_instance_0;
layout(location = ATTRIBUTE_INSTANCE_1) in vec4 a_instance_1;
layout(location = ATTRIBUTE_INSTANCE_2) in vec4 a_instance_2;
layout(location = ATTRIBUTE_INSTANCE_3) in vec4 a_instance_3;
layout(location = ATTRIBUTE_INSTANCE_4) in vec4 a_instance_4;
layout(location = ATTRIBUTE_INSTANCE_5) in vec4 a_instance_5;

// Additive passes must meet the depth of the base pass exactly.
invariant gl_Position;

Instance instance()
{
    return unpack_Instance(a_instance_0, a_instance_1, a_instance_2, a_instance_3, a_instance_4,
                           a_instance_5);
}

MapPlacement placement_of(int map)
{
    return MapPlacement_AT(u_material, MaterialValues_ROWS + map * MapPlacement_ROWS);
}

vec4 both_uvs()
{
    return vec4(a_uv0 * instance().uv_rect.zw + instance().uv_rect.xy, a_uv1);
}

vec2 map_uv(int map)
{
    return placed_uv(placement_of(map), both_uvs());
}

// A vector scaled so that its largest part is 1: squares of tiny or huge scales would not fit a
// float.
vec3 safe_unit(vec3 vector)
{
    vec3 size = abs(vector);
    return gobo_unit(vector / max(max(size.x, size.y), max(size.z, 1e-36)));
}

float sum_of_sizes(vec3 vector)
{
    return dot(abs(vector), vec3(1.0));
}

// A normal that lies in the plane of a flattened mesh is left with only rounding, which may point
// to the wrong side. Its corner then has next to no say across the triangle.
float normal_weight(vec3 normal, mat3 cofactors)
{
    const float SQUASHED = 1e-4; // of the length that the transform could give it
    float longest = sum_of_sizes(abs(cofactors[0]) + abs(cofactors[1]) + abs(cofactors[2])) *
                    sum_of_sizes(normal);
    return clamp(sum_of_sizes(normal * cofactors) / max(SQUASHED * longest, 1e-36), 1e-3, 1.0);
}

// A mesh's tangent follows its own u. This one follows a normal map's, however that is laid on.
vec4 map_tangent(vec3 normal, vec4 tangent, MapPlacement placement, float v_sign)
{
    vec2 scale = placement.uv_set > 0.5 ? vec2(1.0) : instance().uv_rect.zw;
    placement.per_u *= scale.x, placement.per_v *= scale.y;
    vec2 v_slope = vec2(placement.per_u.y, placement.per_v.y) * v_sign;
    float turn = sign(placement.per_u.x * v_slope.y - placement.per_v.x * v_slope.x);
    vec3 up = cross(normal, tangent.xyz) * (tangent.w < 0.0 ? -1.0 : 1.0);
    vec3 right = safe_unit(tangent.xyz * v_slope.y + up * v_slope.x);
    return turn == 0.0 ? tangent : vec4(right, tangent.w < 0.0 ? -1.0 : 1.0) * turn;
}

MeshVertex posed_vertex(usampler2D poses, int pose)
{
    MeshVertex vertex = MeshVertex(a_position, a_normal, vec4(0.0));
#ifdef TANGENTS
    vertex.tangent = a_tangent;
#endif
#ifdef MORPHED
    // ANGLE's Direct3D back end crashes if gl_VertexID is named before the last attribute.
    morph(vertex, gl_VertexID, poses, pose);
#endif
#ifdef SKINNED
    skin(vertex, poses, pose);
#endif
    return vertex;
}

void place_vertex(mat4 view_projection)
{
    Instance placed = instance();
    mat3x4 rows = mat3x4(placed.row_x, placed.row_y, placed.row_z);
    vec3 x = placed.row_x.xyz, y = placed.row_y.xyz, z = placed.row_z.xyz;
    MeshVertex vertex = posed_vertex(u_poses, int(abs(placed.signed_pose)) - 1);
    float handedness = sign(placed.signed_pose);
    vec3 position = vec4(vertex.position, 1.0) * rows;
    gl_Position = view_projection * vec4(position, 1.0);

    v_position = position;
    // The cofactors carry normals through any scale, even one that flattens the mesh.
    mat3 cofactors = mat3(cross(y, z), cross(z, x), cross(x, y));
    vec3 normal = safe_unit(vertex.normal * cofactors) * handedness;
    v_normal = normal * normal_weight(vertex.normal, cofactors);
    v_layers = uint(placed.layers);
    v_base_and_normal_uv = vec4(map_uv(MAP_BASE), map_uv(MAP_NORMAL));
    v_metallic_and_emissive_uv = vec4(map_uv(MAP_METALLIC_ROUGHNESS), map_uv(MAP_EMISSIVE));
    v_occlusion_and_light_uv = vec4(map_uv(MAP_OCCLUSION), map_uv(MAP_LIGHT));
    v_tint = placed.tint;
#if WITH_LAYER(ANY_LAYER_MAP)
    v_both_uvs = both_uvs();
    v_coat_tangent = vec4(0.0);
#endif
#ifdef TANGENTS
    vec4 tangent = vec4(safe_unit(vertex.tangent.xyz * mat3(x, y, z)), vertex.tangent.w * handedness);
    v_tangent = map_tangent(normal, tangent, placement_of(MAP_NORMAL), material().normal_map_sign);
#if READS(MAP_CLEARCOAT_NORMAL)
    if (USES(TANGENTS))
        v_coat_tangent = map_tangent(normal, tangent, LAYER_PLACEMENT(MAP_CLEARCOAT_NORMAL),
                                     EXTRAS.coat_normal_sign);
#endif
#endif
#ifdef VERTEX_COLORS
    if (USES(VERTEX_COLORS))
        v_tint *= clamp(a_color, 0.0, 1.0);
#endif
}
