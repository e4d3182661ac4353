#include "common/picture.h"

#include "common/console.h"
#include "common/output_file.h"

#include <SDL_endian.h>
#include <stdlib.h>
#include <string.h>

#define STB_IMAGE_WRITE_STATIC
#ifndef __clang_analyzer__
#define STB_IMAGE_WRITE_IMPLEMENTATION
#endif
#include <stb_image_write.h>

static void write_bytes(void *stream, void *bytes, int size)
{
    fwrite(bytes, 1, (size_t)size, stream);
}

static size_t pixel_count(const gobo_image *picture)
{
    return (size_t)picture->width * (size_t)picture->height;
}

static void *without_alpha(const gobo_image *picture, size_t channel_bytes)
{
    char *rgb = calloc(pixel_count(picture), 3 * channel_bytes);
    const char *rgba = picture->pixels;
    for (size_t i = 0; rgb && i < pixel_count(picture); i++)
        memcpy(rgb + i * 3 * channel_bytes, rgba + i * 4 * channel_bytes, 3 * channel_bytes);
    return rgb;
}

static bool write_png(FILE *stream, const void *content)
{
    const gobo_image *picture = content;
    void *rgb = without_alpha(picture, 1);
    bool encoded = rgb && stbi_write_png_to_func(write_bytes, stream, picture->width,
                                                 picture->height, 3, rgb, 0);
    free(rgb);
    return encoded;
}

static bool write_hdr(FILE *stream, const void *content)
{
    const gobo_image *picture = content;
    float *rgb = without_alpha(picture, sizeof(float));
    if (!rgb)
        return false;
    for (size_t i = 0; i < 3 * pixel_count(picture); i++)
        rgb[i] = rgb[i] > 0 ? rgb[i] : 0; /* the format has no sign */
    bool encoded =
        stbi_write_hdr_to_func(write_bytes, stream, picture->width, picture->height, 3, rgb);
    free(rgb);
    return encoded;
}

/* The scale's sign gives the byte order, and the bottom row comes first. */
static bool write_pfm(FILE *stream, const void *content)
{
    const gobo_image *picture = content;
    float *rgb = without_alpha(picture, sizeof(float));
    if (!rgb)
        return false;
    fprintf(stream, "PF\n%d %d\n%s\n", picture->width, picture->height,
            SDL_BYTEORDER == SDL_LIL_ENDIAN ? "-1.0" : "1.0");
    size_t row = 3 * (size_t)picture->width;
    for (size_t y = (size_t)picture->height; y-- > 0;)
        fwrite(rgb + y * row, sizeof(float), row, stream);
    free(rgb);
    return true;
}

typedef struct PictureFormat {
    const char *extension;
    gobo_pixel_format pixels;
    FileWriter *write;
} PictureFormat;

static const PictureFormat *find_format(const char *path)
{
    static const PictureFormat formats[] = {
        {".png", GOBO_PIXELS_RGBA8, write_png},
        {".pfm", GOBO_PIXELS_RGBA32F, write_pfm},
        {".hdr", GOBO_PIXELS_RGBA32F, write_hdr},
    };
    for (size_t i = 0; i < SDL_arraysize(formats); i++)
        if (has_extension(path, formats[i].extension))
            return &formats[i];
    print_error("%s: the picture's name must end in .png, .pfm or .hdr", path);
    return NULL;
}

bool check_picture_path(const char *path, bool *linear)
{
    const PictureFormat *format = find_format(path);
    *linear = format && format->pixels == GOBO_PIXELS_RGBA32F;
    return format != NULL;
}

bool write_picture(const char *path, const gobo_image *picture)
{
    const PictureFormat *format = find_format(path);
    if (!format)
        return false;
    if (format->pixels != picture->format)
        return print_error("%s: 8-bit pictures are saved as .png, and linear ones as .pfm or .hdr",
                           path);
    return write_whole_file(path, format->write, picture);
}

bool save_canvas(const Canvas *canvas, const char *path)
{
    gobo_image picture;
    bool saved = read_canvas(canvas, &picture) && write_picture(path, &picture);
    free_picture(&picture);
    return saved;
}
