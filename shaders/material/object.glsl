// The vertex stage of every mesh. Locations match Attribute in engine/resources/store.h.
#include "material/material.glsl"

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
layout(location = 2) in vec2 a_uv0;
layout(location = 3) in vec2 a_uv1;
layout(location = 4) in vec4 a_tangent;
layout(location = 5) in vec4 a_color;
layout(location = 6) in vec4 a_row_x; // of the transform
layout(location = 7) in vec4 a_row_y;
layout(location = 8) in vec4 a_row_z;
layout(location = 9) in vec4 a_instance; // -1 if mirrored, layers, light, that light's share

// Additive passes must meet the depth of the base pass exactly.
invariant gl_Position;

vec2 map_uv(int map)
{
    vec4 matrix = u_material[4 + 2 * map];
    vec4 rest = u_material[5 + 2 * map];
    vec2 uv = rest.z > 0.5 ? a_uv1 : a_uv0;
    return matrix.xy * uv.x + matrix.zw * uv.y + rest.xy;
}

// Scaled so that its largest part is 1: squares of tiny or huge scales would not fit a float.
vec3 safe_unit(vec3 vector)
{
    vec3 size = abs(vector);
    return gobo_unit(vector / max(max(size.x, size.y), max(size.z, 1e-36)));
}

void place_vertex(mat4 view_projection)
{
    mat3x4 rows = mat3x4(a_row_x, a_row_y, a_row_z);
    vec3 x = a_row_x.xyz, y = a_row_y.xyz, z = a_row_z.xyz;
    vec3 position = vec4(a_position, 1.0) * rows;
    gl_Position = view_projection * vec4(position, 1.0);

    v_position = position;
    // The cofactors carry normals through any scale, even one that flattens the mesh.
    v_normal = safe_unit(a_normal * mat3(cross(y, z), cross(z, x), cross(x, y))) * a_instance.x;
    v_layers = uint(a_instance.y);
    v_base_and_normal_uv = vec4(map_uv(0), map_uv(1));
    v_metallic_and_emissive_uv = vec4(map_uv(2), map_uv(3));
#ifdef TANGENTS
    v_tangent = vec4(safe_unit(a_tangent.xyz * mat3(x, y, z)), a_tangent.w * a_instance.x);
#endif
#ifdef VERTEX_COLORS
    v_color = a_color;
#endif
}
