#include "patterns.h"

static vec3s grey(float value)
{
    return xyz(value, value, value);
}

static vec2s from_centre(vec2s uv)
{
    return xy(2 * uv.x - 1, 1 - 2 * uv.y);
}

/* Rings of stars and quatrefoils, fewer to a ring towards the poles so that they keep their size.
 * The waist is frosted, so that what stands beside the lantern keeps its form. */
vec3s paint_piercing(vec2s uv, const void *subject)
{
    (void)subject;
    const float rings = 19;
    float ring = floorf(uv.y * rings);
    float holes = 2 * roundf(rings * sinf((ring + 0.5f) / rings * GLM_PIf));
    vec2s point = xy(repeat(uv.x * holes, 1), fraction(uv.y * rings) - 0.5f);
    float hole = (int)ring % 2 ? star(point, 8, 0.5f) : foil(point, 4, 0.37f);
    float bead = circle(xy(0.5f - fabsf(point.x), 0.5f - fabsf(point.y)), 0.1f);
    float frost = glm_smoothstep(0.13f, 0.2f, uv.y) - glm_smoothstep(0.68f, 0.74f, uv.y);
    float panel = 0.1f + 0.35f * glm_smoothstep(0.04f, 0.3f, fabsf(repeat(uv.x * 10, 1)));
    return grey(glm_lerp(0.03f + 0.97f * inside(fminf(hole, bead), 0.05f), panel, frost));
}

/* Cut glass: rays below the rim, and open above it. */
static vec3s paint_votive(vec2s uv, const void *subject)
{
    (void)subject;
    float rays = glm_smoothstep(-0.5f, 0.5f, sinf(uv.x * 10 * TURN));
    float below_rim = glm_smoothstep(0.3f, 0.45f, uv.y);
    return glms_vec3_lerp(grey(1), xyz(0.3f, 0.17f, 0.1f), below_rim * rays);
}

static vec3s paint_spark(vec2s uv, const void *subject)
{
    (void)subject;
    return grey(0.15f + inside(star(from_centre(uv), 4, 1.1f), 0.15f));
}

static vec3s paint_sunburst(vec2s uv, const void *subject)
{
    (void)subject;
    vec2s point = from_centre(uv), ray = fold(point, 12);
    float petal = circle(xy(fabsf(ray.x) + 0.42f, ray.y - 0.62f), 0.52f);
    return grey(inside(fminf(petal, foil(point, 6, 0.22f)), 0.03f));
}

static vec3s paint_stars(vec2s uv, const void *subject)
{
    (void)subject;
    vec2s point = from_centre(uv), ray = fold(point, 7);
    float outer = star(xy(ray.x, ray.y - 0.68f), 5, 0.27f);
    return grey(inside(fminf(outer, star(point, 8, 0.42f)), 0.02f));
}

static vec3s paint_trellis(vec2s uv, const void *subject)
{
    (void)subject;
    vec2s point = from_centre(uv);
    vec2s cell = xy(repeat(point.x, 0.38f), repeat(point.y, 0.38f));
    bool whole = circle(glms_vec2_sub(point, cell), 0.8f) < 0;
    return grey(whole ? inside(foil(cell, 4, 0.16f), 0.02f) : 0);
}

static vec3s paint_ripples(vec2s uv, const void *subject)
{
    (void)subject;
    return grey(1 - 0.45f * glm_smoothstep(0, 0.35f, fabsf(noise(uv, 8, 1))));
}

static vec3s paint_clouds(vec2s uv, const void *subject)
{
    (void)subject;
    return grey(0.2f + 0.8f * glm_smoothstep(-0.3f, 0.4f, noise(uv, 4, 3)));
}

bool create_patterns(gobo_renderer *renderer, Patterns *patterns)
{
    const struct {
        bool (*paint)(gobo_renderer *, Painting, gobo_cookie *);
        Painting painting;
        gobo_cookie *cookie;
    } list[] = {
        {paint_cube_cookie, {"lantern", 640, 320, paint_piercing, NULL}, &patterns->lantern},
        {paint_cube_cookie, {"votive", 128, 64, paint_votive, NULL}, &patterns->votive},
        {paint_cube_cookie, {"spark", 32, 32, paint_spark, NULL}, &patterns->spark},
        {paint_flat_cookie, {"sunburst", 128, 128, paint_sunburst, NULL}, &patterns->wheel[0]},
        {paint_flat_cookie, {"stars", 128, 128, paint_stars, NULL}, &patterns->wheel[1]},
        {paint_flat_cookie, {"trellis", 128, 128, paint_trellis, NULL}, &patterns->wheel[2]},
        {paint_flat_cookie, {"ripples", 128, 128, paint_ripples, NULL}, &patterns->ripples},
        {paint_flat_cookie, {"clouds", 128, 128, paint_clouds, NULL}, &patterns->clouds},
    };
    for (int i = 0; i < COUNT_OF(list); i++)
        if (!list[i].paint(renderer, list[i].painting, list[i].cookie))
            return false;
    return true;
}
