#include "scene/gltf/extensions.h"

#include <string.h>

#define TO_PNG "convert the model with \"gltf-transform png --formats '*' IN OUT\""

static const char *const always_read[] = {
    "EXT_lights_ies",
    "EXT_mesh_gpu_instancing",
    "KHR_lights_punctual",
    "KHR_materials_clearcoat",
    "KHR_materials_diffuse_transmission",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_node_visibility",
    "KHR_texture_transform",
    /* Without its decoder, a mesh is read from its plain copy, or is refused. */
    DRACO,
    MESHOPT,
    LATER_MESHOPT,
};

static const struct {
    const char *name, *lack, *remedy;
} image_formats[] = {
    {WEBP, "this gobo was built without libwebp", TO_PNG},
    {"EXT_texture_avif", "gobo does not read AVIF", TO_PNG},
    {"KHR_texture_basisu", "gobo does not read KTX2",
     "convert the model with \"gltf-transform ktxdecompress IN OUT\""},
};

static bool is_read(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(always_read); i++)
        if (strcmp(name, always_read[i]) == 0)
            return true;
    return HAVE_WEBP && strcmp(name, WEBP) == 0;
}

static bool lists(const json_t *names, const char *name)
{
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *listed = json_string_value(json_array_get(names, i));
        if (listed && strcmp(listed, name) == 0)
            return true;
    }
    return false;
}

static void warn_of(const Place *root, const char *name, bool required)
{
    for (size_t i = 0; i < COUNT_OF(image_formats); i++)
        if (strcmp(name, image_formats[i].name) == 0) {
            WARN(root, GOBO_ERROR_UNSUPPORTED,
                 "%s, so the textures that only %s has are left out; %s", image_formats[i].lack,
                 name, image_formats[i].remedy);
            return;
        }
    WARN(root, GOBO_ERROR_UNSUPPORTED, "the extension %.60s is not drawn%s", name,
         required ? ", though the model requires it; export the model again without it" : "");
}

void gobo__gltf_warn_of_extensions(const Place *root)
{
    enum { MOST_NAMED = 100 };
    const json_t *required = json_object_get(root->json, "extensionsRequired");
    const json_t *both[] = {required, json_object_get(root->json, "extensionsUsed")};
    for (size_t list = 0; list < COUNT_OF(both); list++)
        for (size_t i = 0; i < json_array_size(both[list]) && i < MOST_NAMED; i++) {
            const char *name = json_string_value(json_array_get(both[list], i));
            if (name && !is_read(name) && (list == 0 || !lists(required, name)))
                warn_of(root, name, list == 0);
        }
}
