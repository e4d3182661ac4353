#include "material/object.glsl"
#include "passes/forward/forward.glsl"

uniform vec4 u_vertex_lights[VERTEX_LIGHTS * VertexLight_ROWS];

#ifdef LOWER_TIERS
void add_vertex_lights()
{
    vec3 front = vec3(0.0), back = vec3(0.0);
    for (int i = 0; i < VERTEX_LIGHTS; i++) {
        VertexLight light = VertexLight_AT(u_vertex_lights, i * VertexLight_ROWS);
        vec3 offset = light.position - v_position;
        vec3 delivered = light.color * falloff(Traits(0, ANY_FALLOFF, int(light.traits)),
                                               dot(offset, offset), light.inverse_range_squared);
        float facing = dot(gobo_unit(v_normal), gobo_unit(offset));
        front += delivered * max(facing, 0.0);
        back += delivered * max(-facing, 0.0);
    }
    v_matte[0] = front;
    v_matte[1] = back;
}
#endif

void main()
{
    load_material();
    place_vertex(gobo_frame.view_projection);
#ifdef LOWER_TIERS
    add_vertex_lights();
#endif
#if TRAITS != 0 && !defined(LIGHT_GRID)
    Light light = fetch_light(int(instance().light));
    light.color *= instance().share;
#ifdef BASE_PASS
    light.layers = light.traits.actual == 0 ? 0u : light.layers;
#endif
#ifdef PER_VERTEX
    load_optics(light);
    for (int side = 0; side < 2; side++) {
        GoboSurface surface = plain_surface(side == 0 ? v_normal : -v_normal, v_layers);
        surface.albedo = min(surface.albedo * instance().tint.rgb, 1.0);
        Reflection reflection =
            shade(light, surface, v_position, Extent(mat2x3(0.0), 0.0, vec3(0.0)));
        v_diffuse[side] = reflection.diffuse;
        v_specular[side] = reflection.specular;
    }
#else
    send_light(light);
#endif
#endif
}
