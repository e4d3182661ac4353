/* SVG, by librsvg. It is given no base address, and so loads nothing but data: URLs. */
#include "scene/load/decoders.h"

#include "base/file.h"
#include "image/image.h"

#if HAVE_SVG
#include <librsvg/rsvg.h>

/* Gobos are drawn at the size of icons, and projected on walls. */
static const double LEAST_PIXELS = 1024 * 1024;
/* Some gobos are drawn at the size of the wall, which says nothing of their detail. */
static const double MOST_PIXELS = 2048 * 2048;
/* A size in pixels is its author's choice of resolution, up to that of a large texture. */
static const double MOST_CHOSEN_PIXELS = 4096 * 4096;

/* The size that a drawing declares, or else the reach of what it draws. */
static RsvgRectangle size_of_drawing(RsvgHandle *drawing)
{
    RsvgRectangle box = {0};
    if (rsvg_handle_get_intrinsic_size_in_pixels(drawing, &box.width, &box.height))
        return box;
    gboolean has_view_box;
    rsvg_handle_get_intrinsic_dimensions(drawing, NULL, NULL, NULL, NULL, &has_view_box, &box);
    if (has_view_box) {
        /* An SVG's own unit is arbitrary. */
        double unit = sqrt(LEAST_PIXELS / (box.width * box.height));
        return (RsvgRectangle){0, 0, box.width * unit, box.height * unit};
    }
    if (!rsvg_handle_get_geometry_for_layer(drawing, NULL, &(RsvgRectangle){0, 0, 100, 100}, &box,
                                            NULL, NULL))
        return (RsvgRectangle){0};
    return (RsvgRectangle){0, 0, box.x + box.width, box.y + box.height};
}

/* Pixels for each unit of `size`. */
static double scale_of_drawing(RsvgHandle *drawing, RsvgRectangle size)
{
    RsvgLength width;
    rsvg_handle_get_intrinsic_dimensions(drawing, NULL, &width, NULL, NULL, NULL, NULL);
    double area = size.width * size.height;
    double most = width.unit == RSVG_UNIT_PX && area <= MOST_CHOSEN_PIXELS ? area : MOST_PIXELS;
    double scale = sqrt(fmax(fmin(area, most), LEAST_PIXELS) / area);
    /* A long banner is drawn smaller to fit the limit, as long as one row of it is left. */
    double fitting = GOBO_MAX_IMAGE_SIDE / fmax(size.width, size.height);
    return fitting * fmin(size.width, size.height) >= 1 ? fmin(scale, fitting) : scale;
}

/* Turns cairo's premultiplied ARGB words into straight RGBA bytes, in place. */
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
    double scale = scale_of_drawing(drawing, size);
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

/* Keeps, in a string of g_strdup()'s, the first address of something to draw that is not in the
 * file. */
static void note_link(GMarkupParseContext *context, const char *element, const char **names,
                      const char **values, void *first_link, GError **error)
{
    (void)context, (void)error;
    static const char *const LINKING[] = {"image", "feImage", "use", NULL};
    char **link = first_link;
    const char *colon = strchr(element, ':');
    if (!g_strv_contains(LINKING, colon ? colon + 1 : element))
        return;
    for (size_t i = 0; names[i] && !*link; i++) {
        const char *address = values[i] + strspn(values[i], " ");
        if ((strcmp(names[i], "href") == 0 || g_str_has_suffix(names[i], ":href")) && *address &&
            *address != '#' && g_ascii_strncasecmp(address, "data:", 5) != 0)
            *link = g_strdup(address);
    }
}

/* librsvg skips a link without a word, so GLib's parser looks for one. Like both of those, this
 * takes its memory from outside the hooks. Free the result with g_free(). */
static char *find_link(Span file)
{
    Bytes text;
    if (gobo__decode_text(NULL, file.data, file.size, "", &text, NULL) != GOBO_OK)
        return NULL;
    g_strdelimit(text.data, "&",
                 '_'); /* GLib would stop at the entities that Illustrator declares. */
    char *link = NULL;
    const GMarkupParser parser = {.start_element = note_link};
    GMarkupParseContext *context = g_markup_parse_context_new(&parser, 0, (void *)&link, NULL);
    g_markup_parse_context_parse(context, text.data, (gssize)text.size, NULL);
    g_markup_parse_context_free(context);
    gobo__release(NULL, text.data);
    return link;
}

static bool is_blank(const gobo_image *image)
{
    const uint8_t *pixels = image->pixels;
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++)
        if (pixels[4 * i + 3])
            return false;
    return true;
}

static void warn_of_what_is_missing(const Place *asker, Span file, const char *name,
                                    const gobo_image *image)
{
    char *link = find_link(file);
    if (link)
        WARN(asker, GOBO_ERROR_UNSUPPORTED,
             "%s: this SVG links to \"%.200s\", which is left out: an SVG may load no other file. "
             "Embed it",
             name, link);
    else if (is_blank(image))
        WARN(asker, GOBO_ERROR_FORMAT,
             "%s: this SVG draws nothing. Its shapes may lie outside its viewBox, or need a linked "
             "file, which is never loaded",
             name);
    g_free(link);
}

/* RSVG_HANDLE_FLAG_UNLIMITED would lift the parser's limit on one value, but also its guard against
 * entities that expand without end. */
static bool refuse_xml(const Place *asker, Span file, const char *name, GError *error)
{
    const size_t longest_xml_value = 10000000;
    if (file.size >= 4 && memchr(file.data, 0, 4))
        g_prefix_error(&error, "it is in UTF-16 or UTF-32, and only UTF-16 with a byte-order mark "
                               "is sure to be read; save it as UTF-8. ");
    else if (file.size > longest_xml_value)
        g_prefix_error(&error,
                       "it has %zu MB, and no embedded picture or block of an editor's data may be "
                       "over 10 MB; save it as plain SVG, without editing data. ",
                       file.size / 1000000);
    return refuse_svg(asker, name, error);
}

bool gobo__decode_svg(const Place *asker, Span file, const char *name, gobo_image *image)
{
    GError *error = NULL;
    RsvgHandle *drawing = rsvg_handle_new_from_data((const guint8 *)file.data, file.size, &error);
    if (!drawing)
        return refuse_xml(asker, file, name, error);
    rsvg_handle_set_dpi(drawing, 96);
    bool drawn = rasterise(asker, drawing, name, image);
    g_object_unref(drawing);
    if (drawn)
        warn_of_what_is_missing(asker, file, name, image);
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
