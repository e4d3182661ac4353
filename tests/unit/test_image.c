#include "image/image.h"
#include "test_hooks.h"

#include <string.h>

#define STB_IMAGE_WRITE_IMPLEMENTATION
#ifdef __clang_analyzer__
#undef STB_IMAGE_WRITE_IMPLEMENTATION
#endif
#include <stb_image_write.h>

enum { WIDTH = 19, HEIGHT = 11, VALUES = WIDTH * HEIGHT * 4 };
typedef enum Kind { PNG, JPEG, BMP, TGA, HDR, KINDS } Kind;

typedef struct Encoded {
    uint8_t bytes[8192];
    size_t size;
} Encoded;

static void append(void *user, void *data, int size)
{
    Encoded *file = user;
    memcpy(file->bytes + file->size, data, (size_t)size);
    file->size += (size_t)size;
}

static int pattern(int index)
{
    int x = index / 4 % WIDTH, y = index / 4 / WIDTH;
    const int rgba[] = {x * 10, y * 20, 100, 255};
    return rgba[index % 4];
}

static Encoded encode(Kind kind)
{
    uint8_t bytes[VALUES];
    float floats[VALUES];
    for (int i = 0; i < VALUES; i++)
        floats[i] = bytes[i] = (uint8_t)pattern(i);
    Encoded file = {0};
    assert_true(kind == PNG    ? stbi_write_png_to_func(append, &file, WIDTH, HEIGHT, 4, bytes, 0)
                : kind == JPEG ? stbi_write_jpg_to_func(append, &file, WIDTH, HEIGHT, 4, bytes, 100)
                : kind == BMP  ? stbi_write_bmp_to_func(append, &file, WIDTH, HEIGHT, 4, bytes)
                : kind == TGA  ? stbi_write_tga_to_func(append, &file, WIDTH, HEIGHT, 4, bytes)
                               : stbi_write_hdr_to_func(append, &file, WIDTH, HEIGHT, 4, floats));
    return file;
}

static gobo_result decode_and_compare(const gobo_hooks *hooks, void *user)
{
    Kind kind = *(Kind *)user;
    Encoded file = encode(kind);
    gobo_image image;
    gobo_result result = gobo_decode_image(hooks, file.bytes, file.size, "picture", &image);
    if (result != GOBO_OK)
        return result;
    assert_true(image.width == WIDTH && image.height == HEIGHT);
    assert_int_equal(image.format, kind == HDR ? GOBO_PIXELS_RGBA32F : GOBO_PIXELS_RGBA8);
    for (int i = 0; i < VALUES; i++) {
        if (kind == HDR)
            assert_near(((const float *)image.pixels)[i], i % 4 == 3 ? 1 : pattern(i), 1);
        else
            assert_near(((const uint8_t *)image.pixels)[i], pattern(i), kind == JPEG ? 4 : 0);
    }
    gobo_free_image(hooks, &image);
    assert_null(image.pixels);
    return GOBO_OK;
}

static void decodes_each_format_whichever_allocation_fails(void **state)
{
    (void)state;
    for (Kind kind = 0; kind < KINDS; kind++)
        assert_true(fail_each_allocation(decode_and_compare, &kind) > 0);
}

static void assert_undecodable(const void *bytes, size_t size, gobo_result code, const char *text)
{
    TestHooks test;
    test_hooks_init(&test);
    gobo_image image;
    assert_refused(&test, gobo_decode_image(&test.hooks, bytes, size, "picture", &image), code,
                   text);
    assert_true(!image.pixels && test.live == 0 && test.largest < 1 << 20);
}

static void refuses_a_file_cut_anywhere(void **state)
{
    (void)state;
    for (Kind kind = 0; kind < KINDS; kind++) {
        Encoded file = encode(kind);
        for (size_t size = 0; size < file.size; size++)
            assert_undecodable(file.bytes, size, GOBO_ERROR_FORMAT,
                               size > 200 ? "cut short" : "picture: ");
    }
}

static size_t find_marker(const Encoded *jpeg, uint8_t marker)
{
    size_t at = 0;
    while (jpeg->bytes[at] != 0xFF || jpeg->bytes[at + 1] != marker)
        at++;
    return at;
}

static void refuses_by_the_header(void **state)
{
    (void)state;
    Encoded png = encode(PNG), tga = encode(TGA), jpeg = encode(JPEG);
    png.bytes[17] = 1;
    assert_undecodable(png.bytes, png.size, GOBO_ERROR_LIMIT, "65555 x 11");
    tga.bytes[13] = tga.bytes[15] = 0x3F;
    assert_undecodable(tga.bytes, tga.size, GOBO_ERROR_LIMIT, "16147 x 16139");
    memset(jpeg.bytes + find_marker(&jpeg, 0xC4) + 5, 200, 16);
    assert_undecodable(jpeg.bytes, jpeg.size, GOBO_ERROR_FORMAT, "Huffman");
    assert_undecodable("\x76\x2F\x31\x01", 4, GOBO_ERROR_FORMAT, "OpenEXR");
    assert_undecodable("RIFF....WEBP", 12, GOBO_ERROR_FORMAT, "WebP");
    assert_undecodable("GIF89a", 6, GOBO_ERROR_FORMAT, "GIF");
    assert_undecodable("just some words, and no image", 29, GOBO_ERROR_FORMAT, "no known format");
    assert_undecodable(NULL, 1, GOBO_ERROR_ARGUMENT, "NULL");
}

static void a_missing_jpeg_table_reads_no_stale_memory(void **state)
{
    (void)state;
    Encoded jpeg = encode(JPEG);
    jpeg.bytes[find_marker(&jpeg, 0xDA) + 6] = 0x33; /* the first plane's tables */
    TestHooks test;
    test_hooks_init(&test);
    gobo_image image;
    gobo_result result = gobo_decode_image(&test.hooks, jpeg.bytes, jpeg.size, "picture", &image);
    assert_int_equal(test.errors, result != GOBO_OK);
    gobo_free_image(&test.hooks, &image);
    assert_int_equal(test.live, 0);
}

static void keeps_sixteen_bits(void **state)
{
    (void)state;
    /* One grey pixel of 0x8001 in a stored block. The decoder reads no checksum. */
    static const char png[] = "\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\1\0\0\0\1\x10\0\0\0\0...."
                              "\0\0\0\x0EIDAT\x78\1\1\3\0\xFC\xFF\0\x80\1........\0\0\0\0IEND....";
    gobo_image image;
    assert_int_equal(gobo_decode_image(NULL, png, sizeof png - 1, NULL, &image), GOBO_OK);
    assert_int_equal(image.format, GOBO_PIXELS_RGBA16);
    assert_memory_equal(image.pixels, ((uint16_t[]){0x8001, 0x8001, 0x8001, 0xFFFF}), 8);
    TexelReader reader;
    gobo__begin_reading(&reader, &image);
    assert_near(texel_at(&reader, 0, 0).color.y, pow((0x8001 / 65535.0 + 0.055) / 1.055, 2.4),
                1e-5);
    gobo_free_image(NULL, &image);
}

static void reads_bad_floats_as_light(void **state)
{
    (void)state;
    const float pixel[] = {NAN, INFINITY, -1, 7};
    TexelReader reader;
    gobo__begin_reading(&reader, &(gobo_image){1, 1, GOBO_PIXELS_RGBA32F, pixel});
    Texel texel = texel_at(&reader, 0, 0);
    assert_true(texel.color.x == 0 && texel.color.y == HALF_FLOAT_MAX && texel.color.z == 0 &&
                texel.alpha == 1);
}

static double mean_of(const LinearImage *image, int channel)
{
    double sum = 0;
    for (int i = 0; i < image->width * image->height; i++)
        sum += image->texels[i * image->channels + channel];
    return sum / (image->width * image->height);
}

static void halving_keeps_the_mean(void **state)
{
    (void)state;
    float texels[WIDTH * HEIGHT * 3];
    uint32_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(texels); i++)
        texels[i] = random_between(&seed, 0, (float)(i % 3 + 1));
    LinearImage image = {WIDTH, HEIGHT, 3, texels};
    double mean = mean_of(&image, 2);
    for (int level = 1; level <= 4; level++) {
        gobo__halve_image(&image);
        assert_int_equal(image.width, WIDTH >> level);
        assert_near(mean_of(&image, 2), mean, 1e-5);
    }
    image = (LinearImage){1, 4, 1, (float[]){0, 2, 4, 8}};
    gobo__halve_image(&image);
    assert_true(image.width == 1 && image.height == 2 && image.texels[0] == 1 &&
                image.texels[1] == 6);
}

/* Turns a 3 x 2 image whose pixels are the letters abc over def, and gives what it then reads. */
static gobo_result turn_letters(const gobo_hooks *hooks, const uint8_t *file, size_t size,
                                char letters[8])
{
    char *pixels = gobo__allocate(hooks, 6, 4);
    if (!pixels)
        return FAIL(hooks, GOBO_ERROR_MEMORY, "out of memory");
    for (int i = 0; i < 24; i++)
        pixels[i] = (char)('a' + i / 4);
    gobo_image image = {3, 2, GOBO_PIXELS_RGBA8, pixels};
    gobo_result result = gobo_turn_image_upright(hooks, file, size, NULL, &image);
    for (size_t i = 0; i < 6; i++)
        letters[i] = ((const char *)image.pixels)[4 * i + 3];
    letters[6] = (char)('0' + image.width), letters[7] = 0;
    gobo_free_image(hooks, &image);
    return result;
}

#define JPEG_START                                                                                 \
    "\xFF\xD8\xFF\xE0\0\4..\xFF\xFF\xE1\0\x2A"                                                     \
    "Exif\0\0"
static uint8_t big_endian_exif[] = JPEG_START "MM\0*\0\0\0\x08\0\2"
                                              "\1\0\0\3\0\0\0\1\0\7\0\0"
                                              "\1\x12\0\3\0\0\0\1\0\6\0\0";
static uint8_t little_endian_exif[] = JPEG_START "II*\0\x08\0\0\0\2\0"
                                                 "\0\1\3\0\1\0\0\0\7\0\0\0"
                                                 "\x12\1\3\0\1\0\0\0\6\0\0\0";

static gobo_result turn_and_free(const gobo_hooks *hooks, void *letters)
{
    return turn_letters(hooks, big_endian_exif, sizeof big_endian_exif, letters);
}

static void all_eight_exif_orientations_in_either_byte_order(void **state)
{
    (void)state;
    static const char *const UPRIGHT[] = {"abcdef3", "abcdef3", "cbafed3", "fedcba3", "defabc3",
                                          "adbecf2", "daebfc2", "fcebda2", "cfbead2", "abcdef3"};
    const size_t size = sizeof big_endian_exif;
    char letters[8];
    assert_int_equal(fail_each_allocation(turn_and_free, letters), 2);
    for (size_t cut = 0; cut < size - 1; cut++) {
        assert_int_equal(turn_letters(NULL, big_endian_exif, cut, letters), GOBO_OK);
        assert_string_equal(letters, UPRIGHT[1]);
    }
    for (int i = 0; i < 20; i++) {
        big_endian_exif[size - 4] = little_endian_exif[size - 5] = (uint8_t)(i / 2);
        assert_int_equal(
            turn_letters(NULL, i % 2 ? big_endian_exif : little_endian_exif, size, letters),
            GOBO_OK);
        assert_string_equal(letters, UPRIGHT[i / 2]);
    }
    assert_int_equal(turn_letters(NULL, NULL, size, letters), GOBO_ERROR_ARGUMENT);
    assert_int_equal(gobo_turn_image_upright(NULL, "", 0, NULL, NULL), GOBO_ERROR_ARGUMENT);
    assert_int_equal(gobo_turn_image_upright(NULL, "", 0, NULL, &(gobo_image){0}),
                     GOBO_ERROR_ARGUMENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decodes_each_format_whichever_allocation_fails),
        cmocka_unit_test(refuses_a_file_cut_anywhere),
        cmocka_unit_test(refuses_by_the_header),
        cmocka_unit_test(a_missing_jpeg_table_reads_no_stale_memory),
        cmocka_unit_test(keeps_sixteen_bits),
        cmocka_unit_test(reads_bad_floats_as_light),
        cmocka_unit_test(halving_keeps_the_mean),
        cmocka_unit_test(all_eight_exif_orientations_in_either_byte_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
