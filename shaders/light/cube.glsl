// OpenGL's cube map convention, for square cookies on point lights and for point shadows.
#include "common/variant.glsl"

struct CubePoint {
    int face;      // +X -X +Y -Y +Z -Z
    vec2 place;    // -1 to 1 across the face
    float forward; // the distance along the face's axis
};

CubePoint cube_point(vec3 p)
{
    vec3 size = abs(p);
    vec3 along = vec3(p.z < 0.0 ? -p.x : p.x, -p.y, size.z);
    int face = p.z < 0.0 ? 5 : 4;
    if (size.x >= max(size.y, size.z)) {
        along = vec3(p.x < 0.0 ? p.z : -p.z, -p.y, size.x);
        face = p.x < 0.0 ? 1 : 0;
    } else if (size.y >= size.z) {
        along = vec3(p.x, p.y < 0.0 ? -p.z : p.z, size.y);
        face = p.y < 0.0 ? 3 : 2;
    }
    float forward = max(along.z, 1e-12);
    return CubePoint(face, along.xy / forward, forward);
}

// The reverse of cube_point(), but for the scale: `place` is not multiplied by `forward`.
vec3 cube_position(CubePoint point)
{
    float side = (point.face & 1) == 0 ? 1.0 : -1.0;
    vec3 p = vec3(point.place, point.forward);
    if (point.face < 2)
        return vec3(side * p.z, -p.y, -side * p.x);
    return point.face < 4 ? vec3(p.x, side * p.z, side * p.y) : vec3(side * p.x, -p.y, side * p.z);
}
