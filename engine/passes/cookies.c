/* Keeps the cookie atlas filled, and the copies with mip levels that area lights and blurs read. */
#include "passes/passes.h"

static gobo_result allocate_copy(Pipeline *pipeline, Cookie *cookie)
{
    Device *device = pipeline->device;
    Surface copy = {0};
    gobo_result result =
        gobo__resize_surface(device, &copy, pipeline->targets.color_format, cookie->copy.width,
                             cookie->copy.height, "cookie copy");
    if (!result) {
        device->gl.GenerateMipmap(GL_TEXTURE_2D);
        result = gobo__end_allocating(device, "cookie copy");
    }
    if (result) {
        gobo__delete_surface(device, &copy);
        return result;
    }
    cookie->owned.copies[0] = cookie->copy.name = copy.name;
    cookie->owned.bytes = copy.bytes + copy.bytes / 3;
    pipeline->setup.renderer->resource_bytes += cookie->owned.bytes;
    return GOBO_OK;
}

static gobo_result allocate_atlas(Pipeline *pipeline)
{
    const CookieAtlas *planned = &pipeline->caches.cookies;
    const Gl *gl = &pipeline->device->gl;
    Surface *atlas = &pipeline->cookie_atlas;
    if (planned->images.count == 0 ||
        (atlas->width == planned->width && atlas->height == planned->height))
        return GOBO_OK;
    gobo_result result =
        gobo__resize_surface(pipeline->device, atlas, pipeline->targets.color_format,
                             planned->width, planned->height, "cookie atlas");
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    return result;
}

static gobo_result allocate_cookies(Pipeline *pipeline)
{
    const Kinds *kinds = &pipeline->plan.lights.kinds;
    gobo_result result = allocate_atlas(pipeline);
    for (size_t i = 0; i < kinds->all.count; i++)
        for (int wheel = 0; wheel < WHEELS && !result; wheel++) {
            Cookie *cookie = cookie_on(&kinds->all.items[i], wheel);
            if (reads_copy(&kinds->all.items[i], cookie) && !cookie->copy.name)
                result = allocate_copy(pipeline, cookie);
        }
    return result;
}

static Variant copy_variant(bool cube)
{
    return (Variant){SHADER_ATLAS_COPY, 0, cube ? TRAIT_CUBE_COOKIE : 0};
}

void gobo__sample_copy_source(Device *device, const Image *image)
{
    gobo_filter filter = image->mipmapped ? GOBO_FILTER_MIPMAP : GOBO_FILTER_LINEAR;
    gobo__set_texture(
        device, SAMPLER_COOKIE,
        (TextureBinding){image->cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D, image->name,
                         gobo__sampler(device, filter, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP)});
}

static void copy_image(Pipeline *pipeline, const Raster *raster, const Image *image, AtlasCopy copy)
{
    if (!gobo__use_variant(pipeline, copy_variant(image->cube)))
        return;
    gobo__sample_copy_source(pipeline->device, image);
    gobo__set_vectors(pipeline, UNIFORM_ATLAS_COPY, &copy, ROWS_OF(copy));
    gobo__draw_quads(pipeline, raster, (size_t)copy.levels * (image->cube ? CUBE_FACES : 1));
}

/* Draws a cookie into its copy, as if into an atlas slot that fills the copy and whose border lies
 * outside. */
static void refresh_copy(Pipeline *pipeline, Cookie *cookie)
{
    Device *device = pipeline->device;
    float width = (float)cookie->copy.width, height = (float)cookie->copy.height;
    Framebuffer framebuffer = {0};
    gobo__attach_level(device, &framebuffer, GL_TEXTURE_2D, cookie->copy.name, 0);
    Raster raster = {.framebuffer = &framebuffer,
                     .viewport = rect_of_size(cookie->copy.width, cookie->copy.height)};
    copy_image(pipeline, &raster, &cookie->image,
               (AtlasCopy){.corner = {-ATLAS_BORDER, -ATLAS_BORDER},
                           .size = {width, height},
                           .atlas_size = {width, height},
                           .levels = 1,
                           .taps = clamp_to(floorf((float)cookie->image.width / width / 2), 1, 8)});
    gobo__delete_framebuffer(device, &framebuffer);
    gobo__bind_texture(device, UNIT_UPLOAD, GL_TEXTURE_2D, cookie->copy.name, 0);
    device->gl.GenerateMipmap(GL_TEXTURE_2D);
    cookie->copied_frame = pipeline->caches.timeline.render;
}

static void fill_atlas(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const CookieAtlas *planned = &pipeline->caches.cookies;
    Raster raster = gobo__raster_over(pipeline, (Attachments){.colors = {&pipeline->cookie_atlas}},
                                      planned->width, planned->height);
    /* New storage may hold NaNs, which a filter would spread even at no weight. */
    if (planned->packed_render == pipeline->caches.timeline.render)
        gobo__clear_color(device, &raster, 0, (const float[4]){0});
    for (size_t i = 0; i < planned->images.count; i++) {
        const AtlasImage *item = &planned->images.items[i];
        if (item->stale)
            copy_image(pipeline, &raster, item->image, gobo__atlas_copy(planned, item));
    }
}

static bool has_stale_image(const CookieAtlas *atlas)
{
    bool stale = false;
    for (size_t i = 0; i < atlas->images.count; i++)
        stale |= atlas->images.items[i].stale;
    return stale;
}

static bool has_cookies_to_copy(const Pipeline *pipeline)
{
    const Kinds *kinds = &pipeline->plan.lights.kinds;
    bool copies = false;
    for (size_t i = 0; i < kinds->all.count; i++)
        copies |= reads_any_copy(&kinds->all.items[i]);
    return copies || has_stale_image(&pipeline->caches.cookies);
}

static void copy_cookies(Pipeline *pipeline)
{
    const Kinds *kinds = &pipeline->plan.lights.kinds;
    for (size_t i = 0; i < kinds->all.count; i++)
        for (int wheel = 0; wheel < WHEELS; wheel++) {
            Cookie *cookie = cookie_on(&kinds->all.items[i], wheel);
            if (reads_copy(&kinds->all.items[i], cookie) &&
                cookie->copied_frame != pipeline->caches.timeline.render)
                refresh_copy(pipeline, cookie);
        }
    if (has_stale_image(&pipeline->caches.cookies))
        fill_atlas(pipeline);
}

static void compile_cookies(Pipeline *pipeline, const Foresight *foresight)
{
    uint32_t packed = foresight->grid ? foresight->traits : 0;
    if (foresight->cookie_copies ||
        packed & (TRAIT_FLAT_COOKIE | TRAIT_SECOND_COOKIE | TRAIT_PROFILE))
        gobo__use_variant(pipeline, copy_variant(false));
    if (packed & TRAIT_CUBE_COOKIE)
        gobo__use_variant(pipeline, copy_variant(true));
}

const Pass gobo__cookie_pass = {
    .timer = GOBO_PASS_COOKIES,
    .name = "cookies",
    .allocate = allocate_cookies,
    .has_work = has_cookies_to_copy,
    .draw = copy_cookies,
    .compile = compile_cookies,
};
