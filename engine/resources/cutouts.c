#include "resources/cutouts.h"

#include "image/cutout.h"

#include <string.h>

static const float NEAR_ENOUGH = 0.03f; /* cutoffs this close share a copy */

static float cutoff_of(const gobo_material_desc *desc)
{
    return min_of(desc->alpha_cutoff / max_of(desc->opacity, 1e-6f), 2);
}

bool gobo__keep_mask_pixels(const gobo_hooks *hooks, Texture *texture, const uint8_t *pixels)
{
    size_t count = (size_t)texture->image.width * texture->image.height, alike = 1;
    while (alike < count && pixels[4 * alike + 3] == pixels[3])
        alike++;
    texture->has_even_alpha = alike == count;
    if (texture->has_even_alpha)
        return true;
    texture->owned.memory = gobo__allocate(hooks, count, 4);
    return texture->owned.memory && memcpy(texture->owned.memory, pixels, 4 * count);
}

/* The material's texture, if it is a cut-out that is sampled through its mip levels; otherwise
 * NULL. */
static Texture *masking_texture(const gobo_renderer *renderer, const gobo_material_desc *desc)
{
    if (desc->alpha_mode != GOBO_ALPHA_MASK || !wants_levels(desc->texture.filter) ||
        desc->gloss_source != GOBO_GLOSS_CONSTANT)
        return NULL;
    return find_resource(renderer, RESOURCE_TEXTURE, desc->texture.texture.id);
}

/* Chooses the first copy whose cutoff is near enough, so that a later copy changes no material's
 * look; or else the nearest. */
static int choose_cutout(const Texture *texture, float cutoff)
{
    const float *cutoffs = texture->cutoffs;
    int best = 0;
    for (int i = 1; i < texture->cutout_count && fabsf(cutoffs[best] - cutoff) > NEAR_ENOUGH; i++)
        if (fabsf(cutoffs[i] - cutoff) < fabsf(cutoffs[best] - cutoff))
            best = i;
    return best;
}

GLuint gobo__cutout_for(const gobo_renderer *renderer, const gobo_material_desc *desc)
{
    const Texture *texture = masking_texture(renderer, desc);
    return texture ? texture->owned.copies[choose_cutout(texture, cutoff_of(desc))] : 0;
}

/* NULL when there is no memory. */
static uint8_t *make_levels(const gobo_hooks *hooks, const Texture *texture, float cutoff)
{
    int width = texture->image.width, height = texture->image.height;
    uint8_t *block = gobo__allocate(hooks, gobo__lay_out_chain(width, height, NULL).bytes, 1);
    if (!block)
        return NULL;
    MipChain chain = gobo__lay_out_chain(width, height, block);
    memcpy(block, texture->owned.memory, (size_t)width * height * 4);
    if (gobo__make_cutout_levels(hooks, &chain, texture->format == GL_SRGB8_ALPHA8, cutoff))
        return block;
    gobo__release(hooks, block);
    return NULL;
}

bool gobo__make_cutout(gobo_renderer *renderer, const gobo_material_desc *desc)
{
    const gobo_hooks *hooks = renderer->device.hooks;
    Texture *texture = masking_texture(renderer, desc);
    float cutoff = cutoff_of(desc);
    if (!texture || !texture->owned.memory ||
        (texture->cutout_count > 0 &&
         fabsf(texture->cutoffs[choose_cutout(texture, cutoff)] - cutoff) <= NEAR_ENOUGH))
        return true;
    Owned *owned = &texture->owned;
    if (gobo__cuts_anything(owned->memory, (size_t)texture->image.width * texture->image.height,
                            cutoff) &&
        !(owned->to_upload[texture->cutout_count] = make_levels(hooks, texture, cutoff)))
        return false;
    texture->cutoffs[texture->cutout_count++] = cutoff;
    if (texture->cutout_count == MOST_CUTOUTS) {
        gobo__release(hooks, owned->memory);
        owned->memory = NULL;
    }
    return true;
}

static GLuint upload(Device *device, const MipChain *chain, GLint format)
{
    const Gl *gl = &device->gl;
    GLuint name = 0;
    gl->GenTextures(1, &name);
    gobo__bind_texture(device, UNIT_UPLOAD, GL_TEXTURE_2D, name, 0);
    gobo__label(device, GL_TEXTURE, name, "cut-out");
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, chain->count - 1);
    for (int i = 0; i < chain->count; i++)
        gl->TexImage2D(GL_TEXTURE_2D, i, format, chain->levels[i].width, chain->levels[i].height, 0,
                       GL_RGBA, GL_UNSIGNED_BYTE, chain->levels[i].pixels);
    return name;
}

gobo_result gobo__upload_cutout(gobo_renderer *renderer, const gobo_material_desc *desc)
{
    Device *device = &renderer->device;
    Texture *texture = masking_texture(renderer, desc);
    int copy = texture ? choose_cutout(texture, cutoff_of(desc)) : 0;
    if (!texture || !texture->owned.to_upload[copy])
        return GOBO_OK;
    Owned *owned = &texture->owned;
    MipChain chain =
        gobo__lay_out_chain(texture->image.width, texture->image.height, owned->to_upload[copy]);
    gobo__begin_allocating(device);
    GLuint name = upload(device, &chain, texture->format);
    gobo_result result = gobo__end_allocating(device, "cut-out");
    if (result) {
        device->gl.DeleteTextures(1, &name);
        return result;
    }
    gobo__release(device->hooks, owned->to_upload[copy]);
    owned->to_upload[copy] = NULL;
    owned->copies[copy] = name;
    owned->bytes += chain.bytes;
    renderer->resource_bytes += chain.bytes;
    return GOBO_OK;
}
