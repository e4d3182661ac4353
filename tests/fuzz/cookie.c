/* Any bytes give either one error or faces of finite light. */
#include "fuzz.h"
#include "image/cookie_layout.h"

static gobo_result read_faces(const gobo_hooks *hooks, const gobo_image *image,
                              gobo_cookie_options options)
{
    CookieSource source;
    gobo_result result = gobo__inspect_cookie(hooks, image, 1, &options, "fuzz", &source);
    if (result != GOBO_OK)
        return result;
    size_t count = (size_t)source.info.width * (size_t)source.info.height * (size_t)source.channels;
    LinearImage face = {source.info.width, source.info.height, source.channels,
                        malloc(count * sizeof(float))};
    REQUIRE(face.texels);
    for (int index = 0; index < source.face_count; index++) {
        gobo__read_cookie_face(&source, index, face.texels);
        REQUIRE(all_within(face.texels, count, 0, HALF_FLOAT_MAX));
    }
    gobo__halve_image(&face);
    free(face.texels);
    return GOBO_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    int errors = 0;
    gobo_hooks hooks = fuzz_hooks(&errors);
    gobo_image image;
    gobo_result result = gobo_decode_image(&hooks, bytes, size, "fuzz", &image);
    if (result == GOBO_OK)
        result = gobo_turn_image_upright(&hooks, bytes, size, "fuzz", &image);
    if (result == GOBO_OK && image.width * image.height <= 128 * 128) {
        gobo_cookie_options options = {.channel = (gobo_cookie_channel)(size % 5)};
        REQUIRE(read_faces(&hooks, &image, options) == GOBO_OK);
        options.cube = true;
        result = read_faces(&hooks, &image, options);
    }
    REQUIRE(errors == (result != GOBO_OK));
    gobo_free_image(&hooks, &image);
    return 0;
}
