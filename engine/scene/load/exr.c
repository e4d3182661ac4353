#include "scene/load/decoders.h"

#include "image/image.h"

#if HAVE_OPENEXR
#include "scene/load/openexr.h"

static bool refuse_exr(const Place *asker, const char *name, const ExrFile *file)
{
    if (file->out_of_memory)
        return REFUSE(asker, GOBO_ERROR_MEMORY, "%s: out of memory", name);
    return REJECT(asker, "%s: cannot read this OpenEXR: %s", name, file->fault);
}

static bool check_window(const Place *asker, const char *name, ExrWindow window)
{
    gobo_hooks hooks = gobo__hooks_at(asker);
    if (window.width < 1 || window.height < 1)
        return REJECT(asker, "%s: cannot read this OpenEXR: it has no pixels", name);
    return gobo__check_image_size(&hooks, window.width, window.height, name) == GOBO_OK;
}

static float *allocate_pixels(const Place *asker, ExrWindow window)
{
    return gobo__allocate(asker->loader->hooks, (size_t)(window.width * window.height),
                          sizeof(float[4]));
}

/* What is not stored is clear, or black in a file with no alpha. `stored` and `shown` may be one
 * block, if the windows are the same. */
static void fill_display(const ExrFile *file, const float *stored, bool divide_by_alpha,
                         float *shown)
{
    const ExrWindow data = file->data, display = file->display;
    for (int64_t y = display.y - data.y; y < display.y - data.y + display.height; y++)
        for (int64_t x = display.x - data.x; x < display.x - data.x + display.width;
             x++, shown += 4) {
            float pixel[4] = {0, 0, 0, file->has_alpha ? 0 : 1};
            if (x >= 0 && x < data.width && y >= 0 && y < data.height)
                memcpy(pixel, stored + 4 * (y * data.width + x), sizeof pixel);
            for (int i = 0; i < 3 && divide_by_alpha && pixel[3] > 0 && pixel[3] < 1; i++)
                pixel[i] /= pixel[3];
            memcpy(shown, pixel, sizeof pixel);
        }
}

bool gobo__decode_exr(const Place *asker, Span bytes, const char *name, bool divide_by_alpha,
                      gobo_image *image)
{
    ExrFile file = {.bytes = bytes.data, .size = bytes.size};
    if (!gobo__read_exr_windows(&file))
        return refuse_exr(asker, name, &file);
    if (!check_window(asker, name, file.display) || !check_window(asker, name, file.data))
        return false;
    bool whole = memcmp(&file.display, &file.data, sizeof file.data) == 0;
    float *stored = allocate_pixels(asker, file.data);
    float *shown = whole || !stored ? stored : allocate_pixels(asker, file.display);
    file.out_of_memory = !shown;
    bool read = shown && gobo__read_exr_pixels(&file, stored);
    if (read) {
        fill_display(&file, stored, divide_by_alpha, shown);
        *image = (gobo_image){(int)file.display.width, (int)file.display.height,
                              GOBO_PIXELS_RGBA32F, shown};
    }
    if (read && file.has_impossible_primaries)
        WARN(asker, GOBO_ERROR_FORMAT,
             "%s: its chromaticities are no colour space, so it is read as linear sRGB", name);
    gobo__release(asker->loader->hooks, whole ? NULL : stored);
    gobo__release(asker->loader->hooks, read ? NULL : shown);
    return read || refuse_exr(asker, name, &file);
}
#else
bool gobo__decode_exr(const Place *asker, Span bytes, const char *name, bool divide_by_alpha,
                      gobo_image *image)
{
    (void)bytes, (void)divide_by_alpha, (void)image;
    return REFUSE(asker, GOBO_ERROR_UNSUPPORTED,
                  "%s: this gobo was built without OpenEXR; convert the image to Radiance HDR",
                  name);
}
#endif
