#include "images.h"

#include "fixture.h"

const gobo_image *make_image(int width, int height, gobo_pixel_format format,
                             Texel (*formula)(double u, double v))
{
    gobo_image *image = scratch(sizeof *image);
    void *pixels = scratch(sizeof(float[4]) * width * height);
    *image = (gobo_image){width, height, format, pixels};
    for (int y = 0, i = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            Texel texel = formula((x + 0.5) / width, (y + 0.5) / height);
            for (int k = 0; k < 4; k++, i++) {
                double value = k < 3 ? part(texel.color, k) : texel.alpha;
                if (format == GOBO_PIXELS_RGBA8)
                    ((uint8_t *)pixels)[i] = (uint8_t)lround(value * 255);
                else if (format == GOBO_PIXELS_RGBA16)
                    ((uint16_t *)pixels)[i] = (uint16_t)lround(value * 65535);
                else
                    ((float *)pixels)[i] = (float)value;
            }
        }
    return image;
}

Texel gradient(double u, double v)
{
    return (Texel){vec(0.4 + 0.6 * u, 0.45 + 0.5 * v, 1 - 0.55 * u * v), 0.2 + 0.5 * u + 0.3 * v};
}

Texel opaque_gradient(double u, double v)
{
    return (Texel){gradient(u, v).color, 1};
}

Vec color_wheel(Vec direction)
{
    return along(grey(0.6), direction, 0.35);
}

Texel read_texel(const gobo_image *image, int x, int y, bool srgb)
{
    double values[4];
    for (int k = 0; k < 4; k++) {
        int i = 4 * (y * image->width + x) + k;
        bool is_float = image->format == GOBO_PIXELS_RGBA32F;
        values[k] = is_float ? ((const float *)image->pixels)[i]
                    : image->format == GOBO_PIXELS_RGBA8
                        ? ((const uint8_t *)image->pixels)[i] / 255.0
                        : ((const uint16_t *)image->pixels)[i] / 65535.0;
        if (srgb && k < 3 && !is_float)
            values[k] = from_srgb(values[k]);
    }
    return (Texel){vec(values[0], values[1], values[2]), values[3]};
}

static int wrapped(int place, int size, gobo_wrap wrap)
{
    if (wrap == GOBO_WRAP_CLAMP)
        return place < 0 ? 0 : place < size ? place : size - 1;
    int twice = (place % (2 * size) + 2 * size) % (2 * size);
    return wrap == GOBO_WRAP_MIRROR && twice >= size ? 2 * size - 1 - twice : twice % size;
}

Texel sample(const gobo_image *image, double u, double v, gobo_wrap wrap_u, gobo_wrap wrap_v,
             bool srgb)
{
    double x = u * image->width - 0.5, y = v * image->height - 0.5;
    Texel sum = {0};
    for (int corner = 0; corner < 4; corner++) {
        int column = (int)floor(x) + corner % 2, row = (int)floor(y) + corner / 2;
        double weight = (1 - fabs(x - column)) * (1 - fabs(y - row));
        Texel texel = read_texel(image, wrapped(column, image->width, wrap_u),
                                 wrapped(row, image->height, wrap_v), srgb);
        sum = (Texel){along(sum.color, texel.color, weight), sum.alpha + texel.alpha * weight};
    }
    return sum;
}

/* Outward, toward larger u, and toward larger v. */
static const Vec FACES[6][3] = {
    {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}}, {{-1, 0, 0}, {0, 0, 1}, {0, -1, 0}},
    {{0, 1, 0}, {1, 0, 0}, {0, 0, 1}},   {{0, -1, 0}, {1, 0, 0}, {0, 0, -1}},
    {{0, 0, 1}, {1, 0, 0}, {0, -1, 0}},  {{0, 0, -1}, {-1, 0, 0}, {0, -1, 0}}};

Vec cube_direction(int face, double u, double v)
{
    return unit(along(along(FACES[face][0], FACES[face][1], 2 * u - 1), FACES[face][2], 2 * v - 1));
}

void cube_place(Vec direction, double *u, double *v)
{
    const Vec *face = FACES[0];
    for (int i = 1; i < 6; i++)
        if (dot(direction, FACES[i][0]) > dot(direction, face[0]))
            face = FACES[i];
    *u = 0.5 + 0.5 * dot(direction, face[1]) / dot(direction, face[0]);
    *v = 0.5 + 0.5 * dot(direction, face[2]) / dot(direction, face[0]);
}

Vec panorama_direction(double u, double v)
{
    double longitude = 2 * PI * (u - 0.5), ring = sin(PI * v);
    return vec(ring * sin(longitude), cos(PI * v), -ring * cos(longitude));
}
