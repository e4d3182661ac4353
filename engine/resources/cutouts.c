#include "resources/cutouts.h"

#include "gl/read_back.h"
#include "image/cutout.h"

#include <string.h>

static const float NEAR_ENOUGH = 0.03f; /* cutoffs this close share a copy */

static float cutoff_of(const gobo_material_desc *desc)
{
    return min_of(desc->alpha_cutoff / max_of(desc->opacity, 1e-6f), 2);
}

/* NULL unless the material cuts it out through its mip levels, and it has 8 bits and is gobo's. */
static Texture *masking_texture(const gobo_renderer *renderer, const gobo_material_desc *desc)
{
    if (desc->alpha_mode != GOBO_ALPHA_MASK || !wants_levels(desc->texture.filter) ||
        desc->gloss_source != GOBO_GLOSS_CONSTANT)
        return NULL;
    Texture *texture = find_resource(renderer, RESOURCE_TEXTURE, desc->texture.texture.id);
    return texture && (texture->format == GL_SRGB8_ALPHA8 || texture->format == GL_RGBA8) ? texture
                                                                                          : NULL;
}

static int nearest_cutout(const Texture *texture, float cutoff)
{
    int nearest = 0;
    for (int i = 1; i < texture->cutout_count; i++)
        if (fabsf(texture->cutoffs[i] - cutoff) < fabsf(texture->cutoffs[nearest] - cutoff))
            nearest = i;
    return nearest;
}

GLuint gobo__cutout_for(const gobo_renderer *renderer, const gobo_material_desc *desc)
{
    const Texture *texture = masking_texture(renderer, desc);
    return texture ? texture->owned.copies[nearest_cutout(texture, cutoff_of(desc))] : 0;
}

bool gobo__lacks_cutout(const gobo_renderer *renderer, const gobo_material_desc *desc)
{
    const Texture *texture = masking_texture(renderer, desc);
    if (!texture || texture->cutout_count == MOST_CUTOUTS)
        return false;
    float cutoff = cutoff_of(desc);
    return texture->cutout_count == 0 ||
           fabsf(texture->cutoffs[nearest_cutout(texture, cutoff)] - cutoff) > NEAR_ENOUGH;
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

static gobo_result make_cutout(gobo_renderer *renderer, Texture *texture, float cutoff)
{
    Device *device = &renderer->device;
    MipChain chain;
    GLuint name = 0;
    bool has_memory =
        gobo__allocate_chain(device->hooks, texture->image.width, texture->image.height, &chain);
    gobo__begin_allocating(device);
    if (has_memory)
        gobo__read_back(device, texture->image.name, 0, texture->image.width, texture->image.height,
                        memset(chain.levels[0].pixels, 0, chain.bytes));
    if (has_memory && gobo__cuts_anything(&chain, cutoff)) {
        has_memory = gobo__make_cutout_levels(device->hooks, &chain,
                                              texture->format == GL_SRGB8_ALPHA8, cutoff);
        name = has_memory ? upload(device, &chain, texture->format) : 0;
    }
    gobo__release(device->hooks, chain.levels[0].pixels);
    gobo_result result = has_memory
                             ? gobo__end_allocating(device, "cut-out")
                             : REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a cut-out");
    if (result) {
        device->gl.DeleteTextures(1, &name);
        return result;
    }
    texture->cutoffs[texture->cutout_count] = cutoff;
    texture->owned.copies[texture->cutout_count++] = name;
    texture->owned.bytes += name ? chain.bytes : 0;
    renderer->resource_bytes += name ? chain.bytes : 0;
    return GOBO_OK;
}

gobo_result gobo__make_cutouts(gobo_renderer *renderer)
{
    const Pool *materials = &renderer->pools[RESOURCE_MATERIAL];
    gobo_result result = GOBO_OK;
    for (size_t i = 0; renderer->lacks_cutouts && !result && i < materials->slots.count; i++) {
        const Material *material = materials->slots.items[i].item;
        if (material && gobo__lacks_cutout(renderer, &material->desc))
            result = make_cutout(renderer, masking_texture(renderer, &material->desc),
                                 cutoff_of(&material->desc));
    }
    renderer->lacks_cutouts = result != GOBO_OK;
    return result;
}
