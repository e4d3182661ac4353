#include "scene/gltf.h"

#include <string.h>

enum { GLB_HEADER_BYTES = 12, CHUNK_HEADER_BYTES = 8 };

bool gobo__gltf_follow(Place reference, const Place *list, Place *object)
{
    *object = reference;
    if (!reference.json)
        return true;
    size_t count = json_array_size(list->json), index = 0;
    if (!gobo__read_integer(reference, 0, UINT32_MAX, &index))
        return false;
    if (index >= count)
        return REJECT(&reference, "refers to %s[%zu], and the model has %zu", list->key, index,
                      count);
    *object = gobo__element(list, index);
    return gobo__check_object(object);
}

Place gobo__gltf_extension(const Place *object, const char *name, Place *extensions)
{
    *extensions = gobo__member(object, "extensions");
    return gobo__member(extensions, name);
}

static bool refuse_version(const Place *file, const char *version)
{
    return REFUSE(file, GOBO_ERROR_UNSUPPORTED,
                  "this is glTF %.20s, and gobo reads glTF 2.0; export the model again", version);
}

/* Finds the JSON and the binary chunk of a GLB file. Any other file is all JSON. */
static bool split_container(Gltf *gltf, Bytes file, Span *json)
{
    *json = (Span){file.data, file.size};
    if (file.size < GLB_HEADER_BYTES || memcmp(file.data, "glTF", 4) != 0)
        return !gobo__has_extension(gltf->root.file, ".glb") ||
               REJECT(&gltf->root, "not a GLB file: it lacks the \"glTF\" header");
    uint32_t version = little_endian(file.data + 4, 4), length = little_endian(file.data + 8, 4);
    if (version != 2)
        return refuse_version(&gltf->root, version == 1 ? "1.0" : "of an unknown version");
    if (length > file.size)
        return REJECT(&gltf->root, "the file is cut short: it has %zu of its %lu bytes", file.size,
                      (unsigned long)length);
    *json = (Span){0};
    for (size_t at = GLB_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= length;) {
        const char *type = file.data + at + 4;
        Span chunk = {file.data + at + CHUNK_HEADER_BYTES, little_endian(file.data + at, 4)};
        if (chunk.size > length - at - CHUNK_HEADER_BYTES)
            return REJECT(&gltf->root, "the chunk at byte %zu runs past the end of the file", at);
        if (memcmp(type, "JSON", 4) == 0)
            *json = chunk;
        else if (memcmp(type, "BIN", 4) == 0)
            gltf->binary_chunk = chunk;
        at += CHUNK_HEADER_BYTES + chunk.size;
    }
    while (json->size > 0 && json->data[json->size - 1] == 0) /* some exporters pad with zeros */
        json->size--;
    return json->size > 0 || REJECT(&gltf->root, "the file has no JSON chunk");
}

static bool check_version(const Place *root)
{
    Place asset = gobo__member(root, "asset"), version = gobo__member(&asset, "version");
    const char *text = json_string_value(version.json);
    if (json_is_object(json_object_get(root->json, "meshes")))
        return refuse_version(root, "1.0");
    if (!text)
        return EXPECTED(&version, "\"2.0\"");
    return text[0] == '2' || refuse_version(root, text);
}

static bool is_supported(const char *extension)
{
    static const char *const supported[] = {
        "KHR_draco_mesh_compression", "KHR_lights_punctual",   "KHR_materials_emissive_strength",
        "KHR_materials_unlit",        "KHR_mesh_quantization", "KHR_texture_transform",
    };
    for (size_t i = 0; i < COUNT_OF(supported); i++)
        if (strcmp(extension, supported[i]) == 0)
            return true;
    return false;
}

/* Without any other extension there is still a model to draw. */
static bool check_compression(const Place *root)
{
    Place required = gobo__member(root, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required.json); i++) {
        const char *name = json_string_value(json_array_get(required.json, i));
        if (name && strstr(name, "_meshopt_compression"))
            return REFUSE(&required, GOBO_ERROR_UNSUPPORTED,
                          "the meshes need %.60s, which gobo cannot decode", name);
    }
    return true;
}

static void warn_of_extensions(const Place *root)
{
    const json_t *used = json_object_get(root->json, "extensionsUsed");
    for (size_t i = 0; i < json_array_size(used); i++) {
        const char *name = json_string_value(json_array_get(used, i));
        if (name && !is_supported(name))
            WARN(root, GOBO_ERROR_UNSUPPORTED, "the extension %.60s is not drawn", name);
    }
}

static bool find_list(const Gltf *gltf, const char *key, Place *list)
{
    *list = gobo__member(&gltf->root, key);
    return gobo__check_list(list);
}

static bool find_lists(Gltf *gltf)
{
    return find_list(gltf, "accessors", &gltf->accessors) &&
           find_list(gltf, "buffers", &gltf->buffers) &&
           find_list(gltf, "bufferViews", &gltf->views) &&
           find_list(gltf, "meshes", &gltf->meshes) && find_list(gltf, "nodes", &gltf->nodes) &&
           find_list(gltf, "materials", &gltf->materials) &&
           find_list(gltf, "textures", &gltf->textures) &&
           find_list(gltf, "images", &gltf->images) &&
           find_list(gltf, "samplers", &gltf->samplers) &&
           find_list(gltf, "cameras", &gltf->cameras);
}

static bool make_tables(Gltf *gltf)
{
    const gobo_hooks *hooks = gltf->root.loader->hooks;
    return (ARRAY_ZEROED(hooks, &gltf->buffer_bytes, json_array_size(gltf->buffers.json)) &&
            ARRAY_ZEROED(hooks, &gltf->image_textures, 2 * json_array_size(gltf->images.json)) &&
            ARRAY_ZEROED(hooks, &gltf->mesh_uses, json_array_size(gltf->meshes.json)) &&
            ARRAY_ZEROED(hooks, &gltf->visited, json_array_size(gltf->nodes.json))) ||
           NO_MEMORY(&gltf->root);
}

static void free_tables(const gobo_hooks *hooks, Gltf *gltf)
{
    for (size_t i = 0; i < gltf->buffer_bytes.count; i++)
        if (gltf->buffer_bytes.items[i].data != gltf->binary_chunk.data)
            gobo__release(hooks, gltf->buffer_bytes.items[i].data);
    ARRAY_FREE(hooks, &gltf->buffer_bytes);
    ARRAY_FREE(hooks, &gltf->image_textures);
    ARRAY_FREE(hooks, &gltf->mesh_uses);
    ARRAY_FREE(hooks, &gltf->visited);
    ARRAY_FREE(hooks, &gltf->primitives);
}

static bool read_document(Gltf *gltf)
{
    if (!check_version(&gltf->root) || !check_compression(&gltf->root) || !find_lists(gltf) ||
        !make_tables(gltf) || !gobo__gltf_read_nodes(gltf) || !gobo__gltf_read_surfaces(gltf))
        return false;
    gltf->model->omitted[OMIT_ANIMATION] =
        json_array_size(json_object_get(gltf->root.json, "animations")) > 0;
    warn_of_extensions(&gltf->root);
    return true;
}

bool gobo__read_gltf(const Place *asker, Path *path, Model *model)
{
    gobo_hooks hooks = gobo__hooks_at(asker);
    Gltf gltf = {.root = gobo__file_place(asker, path->text), .model = model};
    Bytes file, text = {0};
    Span json;
    bool guessed;
    bool read =
        gobo__load_file(asker, path, GOBO_MAX_FILE_BYTES, &file) &&
        split_container(&gltf, file, &json) &&
        gobo__decode_text(&hooks, json.data, json.size, path->text, &text, &guessed) == GOBO_OK &&
        gobo__parse_json(&gltf.root, text.data, text.size, 0) && read_document(&gltf);
    free_tables(&hooks, &gltf);
    json_decref(gltf.root.json);
    gobo__release(&hooks, text.data);
    gobo__release(&hooks, file.data);
    return read;
}
