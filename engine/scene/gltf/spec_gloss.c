#include "scene/gltf/spec_gloss.h"

#include "base/color.h"
#include "image/image.h"
#include "scene/gltf/textures.h"
#include "scene/load/assets.h"

#define DIELECTRIC 0.04f /* the reflectance, head on, of all that is not metal */

/* Diffuse and opacity, or specular and gloss. */
typedef struct Layer {
    float factor[4];
    gobo_map map;
    gobo_image image; /* may be empty */
    TexelReader reader;
} Layer;

typedef struct Metal {
    vec3s color;
    float metallic;
} Metal;

/* Solves  matte = c (1 - DIELECTRIC) (1 - m)  and  specular = DIELECTRIC (1 - m) + c m  for m by
 * brightness, and then for c by each channel of the two summed with their weights. */
static Metal convert(vec3s diffuse, vec3s specular)
{
    vec3s matte = glms_vec3_scale(diffuse, (1 - glms_vec3_max(specular)) / (1 - DIELECTRIC));
    float excess = max_of(luminance_of(specular) - DIELECTRIC, 0);
    float linear = luminance_of(matte) + excess - DIELECTRIC;
    float root = sqrtf(linear * linear + 4 * DIELECTRIC * excess);
    float metallic = excess > 0 ? clamp_to((root - linear) / (2 * DIELECTRIC), 0, 1) : 0;
    vec3s mirrored =
        glms_vec3_maxv(glms_vec3_subs(specular, DIELECTRIC * (1 - metallic)), GLMS_VEC3_ZERO);
    return (Metal){glms_vec3_clamp(glms_vec3_add(matte, mirrored), 0, 1), metallic};
}

static Texel scaled(Texel texel, const float factor[4])
{
    return (Texel){glms_vec3_mul(texel.color, vec3_of(factor)), texel.alpha * factor[3]};
}

/* Bilinear, with (u, v) from 0 to 1. */
static Texel sample(const Layer *layer, float u, float v)
{
    if (!layer->image.pixels)
        return scaled((Texel){GLMS_VEC3_ONE, 1}, layer->factor);
    float width = (float)layer->image.width, height = (float)layer->image.height;
    float x = clamp_to(u * width - 0.5f, 0, width - 1),
          y = clamp_to(v * height - 0.5f, 0, height - 1);
    float right = x - floorf(x), down = y - floorf(y);
    Texel sum = {0};
    for (int i = 0; i < 4; i++) {
        float weight = (i & 1 ? right : 1 - right) * (i & 2 ? down : 1 - down);
        if (weight == 0)
            continue;
        Texel texel = texel_at(&layer->reader, (int)x + (i & 1), (int)y + (i >> 1));
        sum = (Texel){vec3_along(sum.color, texel.color, weight), sum.alpha + texel.alpha * weight};
    }
    return scaled(sum, layer->factor);
}

/* Replaces a layer's image by its mean: two images can be combined texel by texel only if they are
 * laid on alike. */
static void reduce_to_mean(const gobo_hooks *hooks, Layer *layer)
{
    enum { SIDE = 32 };
    float mean[4] = {0};
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            Texel texel = sample(layer, ((float)x + 0.5f) / SIDE, ((float)y + 0.5f) / SIDE);
            for (int k = 0; k < 4; k++)
                mean[k] += (k < 3 ? texel.color.raw[k] : texel.alpha) / (SIDE * SIDE);
        }
    memcpy(layer->factor, mean, sizeof mean);
    gobo_free_image(hooks, &layer->image);
}

static bool laid_alike(const gobo_map *first, const gobo_map *second)
{
    bool alike = first->uv_set == second->uv_set;
    for (size_t i = 0; i < COUNT_OF(first->transform); i++)
        alike &= first->transform[i] == second->transform[i];
    return alike;
}

static void fill_maps(const Layer *diffuse, const Layer *shine, int width, int height,
                      uint8_t (*colors)[4], uint8_t (*factors)[4])
{
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++, colors++, factors++) {
            float u = ((float)x + 0.5f) / (float)width, v = ((float)y + 0.5f) / (float)height;
            Texel matte = sample(diffuse, u, v), mirror = sample(shine, u, v);
            Metal metal = convert(matte.color, mirror.color);
            for (int k = 0; k < 3; k++)
                (*colors)[k] = encode_byte(metal.color.raw[k], true);
            (*colors)[3] = encode_byte(matte.alpha, false);
            (*factors)[0] = (*factors)[3] = UINT8_MAX;
            (*factors)[1] = encode_byte(1 - mirror.alpha, false);
            (*factors)[2] = encode_byte(metal.metallic, false);
        }
}

static size_t pixel_count(const Layer *layer)
{
    return (size_t)layer->image.width * (size_t)layer->image.height;
}

static bool bake(const Place *source, const Layer *diffuse, const Layer *shine,
                 gobo_material_desc *desc)
{
    const gobo_hooks *hooks = source->loader->hooks;
    const Layer *finer = pixel_count(shine) > pixel_count(diffuse) ? shine : diffuse;
    int width = finer->image.width, height = finer->image.height;
    void *colors = gobo__allocate(hooks, pixel_count(finer), 4);
    void *factors = gobo__allocate(hooks, pixel_count(finer), 4);
    gobo_image images[] = {{width, height, GOBO_PIXELS_RGBA8, colors},
                           {width, height, GOBO_PIXELS_RGBA8, factors}};
    bool baked = (colors && factors) || NO_MEMORY(source);
    if (baked)
        fill_maps(diffuse, shine, width, height, colors, factors);
    desc->texture = desc->metallic_roughness_map =
        diffuse->image.pixels ? diffuse->map : shine->map;
    desc->metallic = 1;
    desc->gloss = 0;
    baked =
        baked && gobo__share_baked_texture(source, &images[0], true, &desc->texture.texture) &&
        gobo__share_baked_texture(source, &images[1], false, &desc->metallic_roughness_map.texture);
    gobo_free_image(hooks, &images[0]);
    gobo_free_image(hooks, &images[1]);
    return baked;
}

static bool read_layer(Gltf *gltf, Place use, Layer *layer)
{
    if (!gobo__gltf_read_pixels(gltf, use, &layer->map, &layer->image))
        return false;
    if (layer->image.pixels)
        gobo__begin_reading(&layer->reader, &layer->image);
    return true;
}

static void set_factors(const Layer *diffuse, const Layer *shine, gobo_material_desc *desc)
{
    Metal metal = convert(vec3_of(diffuse->factor), vec3_of(shine->factor));
    vec3_store(metal.color, desc->color);
    desc->metallic = metal.metallic;
    desc->opacity = diffuse->factor[3];
    desc->gloss = shine->factor[3];
}

static bool convert_layers(Gltf *gltf, const Place *source, Layer *diffuse, Layer *shine,
                           gobo_material_desc *desc)
{
    Place diffuse_use = gobo__member(source, "diffuseTexture");
    if (!OPTIONALLY(source, "it is left out",
                    read_layer(gltf, gobo__member(source, "specularGlossinessTexture"), shine)))
        return false;
    /* With no metal anywhere, the diffuse image serves as it is, and can be shared. */
    if (!shine->image.pixels && glms_vec3_max(vec3_of(shine->factor)) <= DIELECTRIC) {
        set_factors(diffuse, shine, desc);
        return gobo__gltf_read_map(gltf, diffuse_use, true, &desc->texture);
    }
    if (!read_layer(gltf, diffuse_use, diffuse))
        return false;
    if (diffuse->image.pixels && !laid_alike(&diffuse->map, &shine->map))
        reduce_to_mean(source->loader->hooks, shine);
    if (diffuse->image.pixels || shine->image.pixels)
        return bake(source, diffuse, shine, desc);
    set_factors(diffuse, shine, desc);
    return true;
}

bool gobo__gltf_read_spec_gloss(Gltf *gltf, const Place *source, gobo_material_desc *desc)
{
    gobo_material_desc converted = *desc;
    Layer diffuse = {.factor = {1, 1, 1, 1}, .map = desc->texture}, shine = diffuse;
    bool read =
        gobo__gltf_read_fractions(gobo__member(source, "diffuseFactor"), diffuse.factor, 4) &&
        gobo__gltf_read_fractions(gobo__member(source, "specularFactor"), shine.factor, 3) &&
        gobo__gltf_read_fractions(gobo__member(source, "glossinessFactor"), &shine.factor[3], 1) &&
        convert_layers(gltf, source, &diffuse, &shine, &converted);
    gobo_free_image(source->loader->hooks, &diffuse.image);
    gobo_free_image(source->loader->hooks, &shine.image);
    if (read)
        *desc = converted;
    return read;
}
