// Cel shading. The sum of all lights picks a tone from the ramp, and a rim light outlines the shape.
// gobo_numbers: 0 is the light that reaches the ramp's end; 1 and 2 are the rim's width and strength.
// Run gobo-demo on toon.json, and save this file to see a change.

vec3 gobo_each_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered)
{
    return delivered * max(dot(surface.normal, to_light), 0.0);
}

vec3 gobo_after_lights(GoboSurface surface, vec3 to_eye, vec3 direct, vec3 indirect)
{
    float level = max(direct.r, max(direct.g, direct.b));
    vec3 hue = (direct + 0.2) / (level + 0.2); // white in the dark
    vec3 tone = gobo_ramp(level / gobo_numbers[0]).rgb;
    float rim = step(dot(surface.normal, to_eye), gobo_numbers[1]) * gobo_numbers[2];
    return surface.albedo * (tone * hue + indirect) + rim * tone * hue;
}
