#include "light/sh.h"

#include "image/cookie_layout.h"
#include "light/emitter.h"

enum { TERMS = 9 };

/* What makes each shape orthonormal over the sphere. */
static const float norms[TERMS] = {0.28209479f, 0.48860251f, 0.48860251f, 0.48860251f, 1.09254843f,
                                   1.09254843f, 0.31539157f, 1.09254843f, 0.54627422f};
/* Convolution with the clamped cosine, over pi. */
static const float cosine_lobe[TERMS] = {1,     2 / 3.0f, 2 / 3.0f, 2 / 3.0f, 0.25f,
                                         0.25f, 0.25f,    0.25f,    0.25f};

typedef struct Shapes {
    float at[TERMS];
} Shapes;

static Shapes shapes_along(vec3s unit)
{
    float x = unit.x, y = unit.y, z = unit.z;
    return (Shapes){{1, y, z, x, x * y, y * z, 3 * z * z - 1, x * z, x * x - y * y}};
}

static void add_shapes(gobo_sh *sh, const Shapes *shapes, vec3s color)
{
    for (int term = 0; term < TERMS; term++) {
        float harmonic = norms[term] * shapes->at[term];
        sh->coefficients[term][0] += harmonic * color.x;
        sh->coefficients[term][1] += harmonic * color.y;
        sh->coefficients[term][2] += harmonic * color.z;
    }
}

void gobo__sh_add_distant(gobo_sh *sh, vec3s toward_light, vec3s irradiance)
{
    Shapes shapes = shapes_along(toward_light);
    add_shapes(sh, &shapes, irradiance);
}

void gobo__sh_polynomial(const gobo_sh *sh, float factors[9][4])
{
    for (int term = 0; term < TERMS; term++) {
        for (int channel = 0; channel < 3; channel++)
            factors[term][channel] =
                sh->coefficients[term][channel] * norms[term] * cosine_lobe[term];
        factors[term][3] = 0;
    }
}

static bool is_finite(const gobo_sh *sh)
{
    bool finite = sh != NULL;
    for (int term = 0; finite && term < TERMS; term++)
        finite = all_finite(sh->coefficients[term], 3);
    return finite;
}

static gobo_result add_if_finite(gobo_sh *sh, gobo_sh more)
{
    if (!sh)
        return GOBO_ERROR_ARGUMENT;
    for (int term = 0; term < TERMS; term++)
        glm_vec3_add(more.coefficients[term], sh->coefficients[term], more.coefficients[term]);
    if (!is_finite(&more))
        return GOBO_ERROR_ARGUMENT;
    *sh = more;
    return GOBO_OK;
}

gobo_result gobo_sh_add_ambient(gobo_sh *sh, const float radiance[3])
{
    if (!radiance || !all_within(radiance, 3, 0, INFINITY))
        return GOBO_ERROR_ARGUMENT;
    gobo_sh more = {0};
    add_shapes(&more, &(Shapes){{4 * GLM_PIf}}, vec3_of(radiance));
    return add_if_finite(sh, more);
}

gobo_result gobo_sh_add_light(gobo_sh *sh, const gobo_light *light, const float position[3])
{
    if (!light || !position || gobo__light_fault(light) ||
        !all_within(position, 3, -MAX_LENGTH, MAX_LENGTH))
        return GOBO_ERROR_ARGUMENT;
    vec3s toward_light, irradiance = gobo__light_at(light, vec3_of(position), &toward_light);
    gobo_sh more = {0};
    gobo__sh_add_distant(&more, toward_light, irradiance);
    return add_if_finite(sh, more);
}

/* Millions of texels are summed in doubles. */
typedef struct Integral {
    double sums[TERMS][3];
    double solid_angle;
} Integral;

static void integrate(Integral *integral, const Shapes *shapes, double solid_angle, vec3s radiance)
{
    integral->solid_angle += solid_angle;
    for (int term = 0; term < TERMS; term++) {
        double weight = shapes->at[term] * solid_angle;
        integral->sums[term][0] += weight * radiance.x;
        integral->sums[term][1] += weight * radiance.y;
        integral->sums[term][2] += weight * radiance.z;
    }
}

static gobo_result add_integral(gobo_sh *sh, const Integral *integral)
{
    gobo_sh more;
    double scale = 4 * GLM_PI / integral->solid_angle;
    for (int term = 0; term < TERMS; term++)
        for (int channel = 0; channel < 3; channel++)
            more.coefficients[term][channel] =
                (float)(integral->sums[term][channel] * norms[term] * scale);
    return add_if_finite(sh, more);
}

/* A small image is sampled several times a texel, since the harmonics bend within one. */
static int samples_across(int texels, int least)
{
    return (least + texels - 1) / texels * texels;
}

/* Along a row of a panorama, every shape is made of these five functions of the longitude. */
typedef struct Moments {
    double plain[3], by_x[3], by_z[3], by_xz[3], by_zz[3];
} Moments;

static inline void add_scaled(double sum[3], double weight, vec3s color)
{
    sum[0] += weight * color.x;
    sum[1] += weight * color.y;
    sum[2] += weight * color.z;
}

static Moments sum_row(const TexelReader *reader, int row, int columns)
{
    double step = 2 * GLM_PI / columns, step_sine = sin(step), step_cosine = cos(step);
    double x = -sin(step / 2), z = cos(step / 2);
    int repeats = columns / reader->image.width;
    Moments sums = {0};
    for (int column = 0; column < reader->image.width; column++) {
        vec3s color = texel_at(reader, column, row).color;
        for (int i = 0; i < repeats; i++) {
            add_scaled(sums.plain, 1, color);
            add_scaled(sums.by_x, x, color);
            add_scaled(sums.by_z, z, color);
            add_scaled(sums.by_xz, x * z, color);
            add_scaled(sums.by_zz, z * z, color);
            double next_x = x * step_cosine - z * step_sine;
            z = z * step_cosine + x * step_sine;
            x = next_x;
        }
    }
    return sums;
}

/* The terms are those of shapes_along(), on a circle of latitude. */
static void integrate_row(Integral *integral, double polar, int columns, Moments sums)
{
    double radius = sin(polar), y = cos(polar), square = radius * radius;
    integral->solid_angle += radius * columns;
    for (int k = 0; k < 3; k++) {
        double all = sums.plain[k], x = radius * sums.by_x[k], z = radius * sums.by_z[k];
        double xz = square * sums.by_xz[k], zz = square * sums.by_zz[k], xx = square * all - zz;
        const double terms[TERMS] = {all, y * all,         z, x, x * y, y * z, 3 * zz - all,
                                     xz,  xx - y * y * all};
        for (int term = 0; term < TERMS; term++)
            integral->sums[term][k] += radius * terms[term];
    }
}

gobo_result gobo_sh_add_equirectangular(gobo_sh *sh, const gobo_image *image)
{
    gobo_result result = gobo__check_image(NULL, image, "");
    if (result != GOBO_OK)
        return result;
    TexelReader reader;
    gobo__begin_reading_light(&reader, image);
    int columns = samples_across(image->width, 256), rows = samples_across(image->height, 128);
    Integral integral = {0};
    for (int row = 0; row < rows; row++)
        integrate_row(&integral, GLM_PI * (row + 0.5) / rows, columns,
                      sum_row(&reader, row * image->height / rows, columns));
    return add_integral(sh, &integral);
}

gobo_result gobo_sh_add_cube(gobo_sh *sh, const gobo_image faces[6])
{
    /* The alpha channel spares the search for hue: only the checks are wanted. */
    const gobo_cookie_options options = {.channel = GOBO_CHANNEL_ALPHA};
    CookieSource source;
    gobo_result result = gobo__inspect_cookie(NULL, faces, 6, &options, "", &source);
    if (result != GOBO_OK)
        return result == GOBO_ERROR_FORMAT ? GOBO_ERROR_ARGUMENT : result;
    int size = faces->width, samples = samples_across(size, 64);
    Integral integral = {0};
    for (int face = 0; face < 6; face++) {
        TexelReader reader;
        gobo__begin_reading_light(&reader, &faces[face]);
        for (int y = 0; y < samples; y++) {
            for (int x = 0; x < samples; x++) {
                vec3s ray = gobo__cube_direction(face, x, y, samples);
                float cosine = 1 / glms_vec3_norm(ray);
                Shapes shapes = shapes_along(glms_vec3_scale(ray, cosine));
                Texel texel = texel_at(&reader, x * size / samples, y * size / samples);
                integrate(&integral, &shapes, cosine * cosine * cosine, texel.color);
            }
        }
    }
    return add_integral(sh, &integral);
}

gobo_result gobo_sh_evaluate(const gobo_sh *sh, const float normal[3], float color[3])
{
    if (!color)
        return GOBO_ERROR_ARGUMENT;
    bool valid = is_finite(sh) && normal && all_finite(normal, 3) && !all_within(normal, 3, 0, 0);
    vec3s sum = glms_vec3_zero();
    if (valid) {
        float factors[TERMS][4];
        gobo__sh_polynomial(sh, factors);
        Shapes shapes = shapes_along(gobo__unit_vector(normal));
        for (int term = 0; term < TERMS; term++)
            sum = vec3_along(sum, vec3_of(factors[term]), shapes.at[term]);
    }
    for (int channel = 0; channel < 3; channel++)
        color[channel] = clamp_to(sum.raw[channel], 0, FLT_MAX);
    return valid ? GOBO_OK : GOBO_ERROR_ARGUMENT;
}

void gobo__sh_add_turned(gobo_sh *sh, const gobo_sh *more, float turn, float scale)
{
    const float root3 = 1.7320508f;
    float cosine = cosf(turn), sine = sinf(turn), cosine2 = cosf(2 * turn), sine2 = sinf(2 * turn);
    for (int k = 0; k < 3; k++) {
        float in[TERMS];
        for (int term = 0; term < TERMS; term++)
            in[term] = more->coefficients[term][k] * scale;
        /* The last three harmonics mix into 3yy - 1, which stays, and zz - xx, which turns with
         * xz. */
        float upright = -0.5f * (in[6] + root3 * in[8]), level = 0.5f * (root3 * in[6] - in[8]);
        float turned = level * cosine2 - in[7] * sine2;
        const float out[TERMS] = {in[0],
                                  in[1],
                                  in[2] * cosine - in[3] * sine,
                                  in[3] * cosine + in[2] * sine,
                                  in[4] * cosine + in[5] * sine,
                                  in[5] * cosine - in[4] * sine,
                                  0.5f * (root3 * turned - upright),
                                  in[7] * cosine2 + level * sine2,
                                  -0.5f * (root3 * upright + turned)};
        for (int term = 0; term < TERMS; term++)
            sh->coefficients[term][k] += turn == 0 ? in[term] : out[term];
    }
}
