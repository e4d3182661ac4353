/* SVG, by librsvg. It is given no base address, and so loads nothing but data: URLs. */
#include "scene/load/decoders.h"

#include "image/image.h"

#if HAVE_SVG
#include <librsvg/rsvg.h>

/* Gobos are drawn at the size of icons, and projected on walls. */
static const double LEAST_PIXELS = 1024 * 1024;

/* What it declares, or else the reach of what it draws. */
static RsvgRectangle size_of_drawing(RsvgHandle *drawing)
{
    RsvgRectangle box = {0};
    if (rsvg_handle_get_intrinsic_size_in_pixels(drawing, &box.width, &box.height))
        return box;
    gboolean has_view_box;
    rsvg_handle_get_intrinsic_dimensions(drawing, NULL, NULL, NULL, NULL, &has_view_box, &box);
    if (has_view_box) {
        double unit = sqrt(LEAST_PIXELS / (box.width * box.height)); /* its own is arbitrary */
        return (RsvgRectangle){0, 0, box.width * unit, box.height * unit};
    }
    if (!rsvg_handle_get_geometry_for_layer(drawing, NULL, &(RsvgRectangle){0, 0, 100, 100}, &box,
                                            NULL, NULL))
        return (RsvgRectangle){0};
    return (RsvgRectangle){0, 0, box.x + box.width, box.y + box.height};
}

/* From cairo's premultiplied words, in place. */
static void straighten(uint8_t *pixels, size_t count)
{
    for (uint8_t *pixel = pixels; pixel < pixels + 4 * count; pixel += 4) {
        uint32_t word;
        memcpy(&word, pixel, sizeof word);
        uint32_t alpha = word >> 24;
        for (int i = 0; i < 3; i++)
            pixel[i] =
                alpha ? (uint8_t)(((word >> (16 - 8 * i) & 255) * 255 + alpha / 2) / alpha) : 0;
        pixel[3] = (uint8_t)alpha;
    }
}

static bool refuse_svg(const Place *asker, const char *name, GError *error)
{
    gobo__report_at(asker, GOBO_LOG_ERROR, GOBO_ERROR_FORMAT, "%s: cannot read this SVG: %s", name,
                    error ? g_strchomp(error->message) : "it cannot be drawn");
    g_clear_error(&error);
    return false;
}

static bool paint(RsvgHandle *drawing, RsvgRectangle size, const gobo_image *image, GError **error)
{
    cairo_surface_t *surface =
        cairo_image_surface_create_for_data((uint8_t *)image->pixels, CAIRO_FORMAT_ARGB32,
                                            image->width, image->height, 4 * image->width);
    cairo_t *pen = cairo_create(surface);
    cairo_scale(pen, image->width / size.width, image->height / size.height);
    bool painted = cairo_status(pen) == CAIRO_STATUS_SUCCESS &&
                   rsvg_handle_render_document(drawing, pen, &size, error);
    cairo_destroy(pen);
    cairo_surface_destroy(surface);
    return painted;
}

static bool rasterise(const Place *asker, RsvgHandle *drawing, const char *name, gobo_image *image)
{
    gobo_hooks hooks = gobo__hooks_at(asker);
    RsvgRectangle size = size_of_drawing(drawing);
    if (!(size.width > 1e-6 && size.height > 1e-6))
        return REJECT(asker, "%s: this SVG has no size; give it a viewBox", name);
    double scale = fmax(sqrt(LEAST_PIXELS / (size.width * size.height)), 1);
    int64_t width = llround(fmin(fmax(size.width * scale, 1), 1e9));
    int64_t height = llround(fmin(fmax(size.height * scale, 1), 1e9));
    if (gobo__check_image_size(&hooks, width, height, name) != GOBO_OK)
        return false;
    size_t count = (size_t)(width * height);
    uint8_t *pixels = gobo__allocate(&hooks, count, 4);
    if (!pixels)
        return REFUSE(asker, GOBO_ERROR_MEMORY, "%s: out of memory", name);
    *image = (gobo_image){(int)width, (int)height, GOBO_PIXELS_RGBA8, memset(pixels, 0, 4 * count)};
    GError *error = NULL;
    if (!paint(drawing, size, image, &error)) {
        gobo_free_image(&hooks, image);
        return refuse_svg(asker, name, error);
    }
    straighten(pixels, count);
    return true;
}

bool gobo__decode_svg(const Place *asker, Span file, const char *name, gobo_image *image)
{
    GError *error = NULL;
    RsvgHandle *drawing = rsvg_handle_new_from_data((const guint8 *)file.data, file.size, &error);
    if (!drawing)
        return refuse_svg(asker, name, error);
    rsvg_handle_set_dpi(drawing, 96);
    bool drawn = rasterise(asker, drawing, name, image);
    g_object_unref(drawing);
    return drawn;
}
#else
bool gobo__decode_svg(const Place *asker, Span file, const char *name, gobo_image *image)
{
    (void)file, (void)image;
    return REFUSE(asker, GOBO_ERROR_UNSUPPORTED,
                  "%s: this gobo was built without librsvg; convert the SVG to PNG", name);
}
#endif
