// Two quads over a target of 1 x 2 pixels. They start 1/256 of a pixel before the first's centre,
// and as far after the second's. A rasteriser with fewer bits draws both or neither.
// It has no frame block, since there is no frame yet.
void main()
{
    float start = (gl_InstanceID == 0 ? -2.0 : 2.0) / 256.0;
    float x = (gl_VertexID & 1) == 0 ? start : 1.0;
    gl_Position = vec4(x, float(gl_InstanceID + (gl_VertexID >> 1) - 1), 0.0, 1.0);
}
