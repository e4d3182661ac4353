// What every shader knows of the frame. Hosts include this too, so its names have a prefix.
// Positions are in world axes, relative to the camera, which keeps them precise anywhere.
#ifdef GL_ES
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp usampler2D;
#endif

const float GOBO_HALF_MAX = 65504.0;

// The twin of FrameBlock in engine/passes/pipeline.c.
layout(std140) uniform GoboFrame {
    mat4 view_projection;
    mat4 unproject;        // (pixel x, pixel y, window depth, 1) to a homogeneous position
    mat3 ray_origin;       // (pixel x, pixel y, 1) to where a view ray starts
    mat3 ray_direction;    // likewise, to its step for a metre of view depth
    vec4 eye;              // homogeneous: the camera, or the direction toward an orthographic one
    vec4 ambient[9];       // factors for gobo_irradiance()
    vec3 origin;           // the camera in the world
    float far_depth;       // window depth where nothing was drawn
    vec3 forward;          // the view axis
    float light_scale;     // 1, unless the HDR target has only 8 bits
    vec2 size;             // pixels
    bool pbr;
    float far_clip; // clip z / w of the far plane
} gobo_frame;

// Irradiance / pi from nine spherical harmonics.
vec3 gobo_irradiance(vec4 sh[9], vec3 n)
{
    vec4 sum = sh[0] + sh[1] * n.y + sh[2] * n.z + sh[3] * n.x + sh[4] * (n.x * n.y) +
               sh[5] * (n.y * n.z) + sh[6] * (3.0 * n.z * n.z - 1.0) + sh[7] * (n.x * n.z) +
               sh[8] * (n.x * n.x - n.y * n.y);
    return max(sum.rgb, 0.0);
}

// Never NaN, even for a zero vector.
vec3 gobo_unit(vec3 vector)
{
    return vector * inversesqrt(max(dot(vector, vector), 1e-30));
}
