#include "light/sky_sun.h"

#include "image/cookie_layout.h"
#include "light/sh.h"

static const float SUN_CONE = 0.09f; /* the half-angle in radians, with the glare around the sun */
static const float ABOVE_MEAN = 16;  /* times the mean light; what is dimmer is sky */
static const float LEAST_SHARE = 0.1f; /* of all the light; less rings too little to matter */

typedef struct SkyTexel {
    vec3s direction;
    float solid_angle;
} SkyTexel;

/* `face` is -1 in a panorama. */
static SkyTexel sky_texel(const gobo_image *image, int face, int x, int y)
{
    float width = (float)image->width, height = (float)image->height;
    if (face >= 0) {
        vec3s ray = gobo__cube_direction(face, x, y, image->width);
        float cosine = 1 / glms_vec3_norm(ray);
        return (SkyTexel){glms_vec3_scale(ray, cosine),
                          4 * cosine * cosine * cosine / (width * width)};
    }
    float polar = GLM_PIf * ((float)y + 0.5f) / height,
          around = 2 * GLM_PIf * ((float)x + 0.5f) / width;
    float radius = sinf(polar);
    return (SkyTexel){{{-radius * sinf(around), cosf(polar), radius * cosf(around)}},
                      2 * GLM_PIf * GLM_PIf * radius / (width * height)};
}

static SkyTexel find_peak(const gobo_image *images, size_t count, float *peak)
{
    int face = 0, column = 0, row = 0;
    *peak = 0;
    for (int i = 0; i < (int)count; i++) {
        TexelReader reader;
        gobo__begin_reading_light(&reader, &images[i]);
        for (int y = 0; y < images->height; y++)
            for (int x = 0; x < images->width; x++) {
                float level = glms_vec3_max(texel_at(&reader, x, y).color);
                if (level > *peak)
                    *peak = level, face = i, column = x, row = y;
            }
    }
    return sky_texel(images, count == 1 ? -1 : face, column, row);
}

/* Adds an image's light above the ceiling to the sun. Gives the sum of those texels' directions,
 * each weighted by its light. */
static vec3s add_excess(const gobo_image *image, int face, SkySun *sun)
{
    vec3s pull = glms_vec3_zero();
    TexelReader reader;
    gobo__begin_reading_light(&reader, image);
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++) {
            vec3s excess = glms_vec3_subs(texel_at(&reader, x, y).color, sun->ceiling);
            if (glms_vec3_max(excess) <= 0)
                continue;
            SkyTexel texel = sky_texel(image, face, x, y);
            if (glms_vec3_dot(texel.direction, sun->direction) < sun->cosine)
                continue;
            excess = glms_vec3_scale(glms_vec3_maxv(excess, glms_vec3_zero()), texel.solid_angle);
            sun->irradiance = glms_vec3_add(sun->irradiance, excess);
            pull = vec3_along(pull, texel.direction, glms_vec3_max(excess));
        }
    return pull;
}

SkySun gobo__take_sky_sun(const gobo_image *images, size_t count, gobo_sh *sh, float *peak)
{
    float factors[9][4];
    gobo__sh_polynomial(sh, factors);
    float mean = glms_vec3_max(vec3_of(factors[0]));
    SkyTexel brightest = find_peak(images, count, peak);
    SkySun sun = {brightest.direction, .cosine = cosf(SUN_CONE), .ceiling = ABOVE_MEAN * mean};
    if (*peak <= sun.ceiling || brightest.solid_angle > SUN_CONE * SUN_CONE)
        return (SkySun){0};
    vec3s pull = glms_vec3_zero();
    for (int i = 0; i < (int)count; i++)
        pull = glms_vec3_add(pull, add_excess(&images[i], count == 1 ? -1 : i, &sun));
    float strength = glms_vec3_max(sun.irradiance);
    if (!(strength > LEAST_SHARE * 4 * GLM_PIf * mean))
        return (SkySun){0};
    sun.direction = glms_vec3_normalize(glms_vec3_divs(pull, strength));
    gobo__sh_add_distant(sh, sun.direction, glms_vec3_negate(sun.irradiance));
    return sun;
}
