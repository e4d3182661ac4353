layout(location = 0) out mediump vec4 o_covered;

void main()
{
    o_covered = vec4(1.0);
}
