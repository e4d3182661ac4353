#include "material/object.glsl"
#include "passes/forward/forward.glsl"

const int VERTEX_LIGHTS = 4;

// For each: (position, 1 / range^2), (colour x intensity x share, gobo_falloff).
uniform vec4 u_vertex_lights[2 * VERTEX_LIGHTS];

#ifdef BASE_PASS
void add_vertex_lights()
{
    vec3 front = vec3(0.0), back = vec3(0.0);
    for (int i = 0; i < VERTEX_LIGHTS; i++) {
        vec4 place = u_vertex_lights[2 * i];
        vec4 color = u_vertex_lights[2 * i + 1];
        vec3 offset = place.xyz - v_position;
        vec3 delivered = color.rgb * falloff(int(color.w), dot(offset, offset), place.w);
        float facing = dot(v_normal, gobo_unit(offset));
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
#ifdef BASE_PASS
    add_vertex_lights();
#endif
#ifdef ANY_LIGHT
    Light light = fetch_light(int(a_instance.z));
    light.color *= a_instance.w;
#ifdef PER_VERTEX
    for (int side = 0; side < 2; side++) {
        GoboSurface surface = plain_surface(side == 0 ? v_normal : -v_normal, v_layers);
        Reflection reflection = shade(light, surface, v_position, mat2x3(0.0));
        v_diffuse[side] = reflection.diffuse;
        v_specular[side] = reflection.specular;
    }
#else
    send_light(light);
#endif
#endif
}
