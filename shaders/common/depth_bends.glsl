// Where window depth, which is linear across a plane, breaks or bends: at an edge of geometry.
// `steps` are the depths to the left, right, below and above, less the pixel's own.

float depth_slope(vec4 steps)
{
    return min(abs(steps.x), abs(steps.y)) + min(abs(steps.z), abs(steps.w));
}

// `tolerance` is from gobo__find_bend_tolerance().
bool depth_bends(float here, vec4 steps, vec4 tolerance)
{
    float bend = max(abs(steps.x + steps.y), abs(steps.z + steps.w)) - 0.05 * depth_slope(steps);
    return bend > tolerance.x + tolerance.y * abs(here - tolerance.z);
}
