#include "scene/gltf/document.h"

#include "scene/load/json.h"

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

bool gobo__gltf_read_fractions(Place value, float *numbers, size_t count)
{
    if (!gobo__read_numbers(value, &gobo__any, numbers, count))
        return false;
    for (size_t i = 0; i < count; i++)
        numbers[i] = clamp_to(numbers[i], 0, 1);
    return true;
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
        return !gobo__is_binary_gltf(gltf->root.file) ||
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
            ARRAY_ZEROED(hooks, &gltf->unpacked_views, json_array_size(gltf->views.json)) &&
            ARRAY_ZEROED(hooks, &gltf->image_textures, 2 * json_array_size(gltf->images.json)) &&
            ARRAY_ZEROED(hooks, &gltf->kept_materials, json_array_size(gltf->materials.json)) &&
            ARRAY_ZEROED(hooks, &gltf->visited, json_array_size(gltf->nodes.json))) ||
           NO_MEMORY(&gltf->root);
}

static bool parse_text(Gltf *gltf)
{
    if (!gobo__tidy_json(&gltf->root, gltf->text.data))
        return false;
    /* Exporters leave NaN, huge numbers and half characters in these. */
    gobo__blank_values(gltf->text.data, "extras");
    gobo__blank_values(gltf->text.data, "name");
    return gobo__parse_json(&gltf->root, gltf->text, 0);
}

bool gobo__gltf_open(const Place *asker, Path *path, Model *model, Gltf *gltf)
{
    *gltf = (Gltf){.root = gobo__file_place(asker, path->text), .model = model};
    gobo_hooks hooks = gobo__hooks_at(asker);
    Span json;
    bool guessed;
    return gobo__load_file(asker, path, GOBO_MAX_FILE_BYTES, &gltf->file) &&
           split_container(gltf, gltf->file, &json) &&
           gobo__decode_text(&hooks, json.data, json.size, path->text, &gltf->text, &guessed) ==
               GOBO_OK &&
           parse_text(gltf) && check_version(&gltf->root) && find_lists(gltf) && make_tables(gltf);
}

void gobo__gltf_close(Gltf *gltf)
{
    const gobo_hooks *hooks = gltf->root.loader->hooks;
    for (size_t i = 0; i < gltf->buffer_bytes.count; i++)
        if (gltf->buffer_bytes.items[i].data != gltf->binary_chunk.data)
            gobo__release(hooks, gltf->buffer_bytes.items[i].data);
    for (size_t i = 0; i < gltf->unpacked_views.count; i++)
        gobo__release(hooks, gltf->unpacked_views.items[i].data);
    ARRAY_FREE(hooks, &gltf->buffer_bytes);
    ARRAY_FREE(hooks, &gltf->unpacked_views);
    ARRAY_FREE(hooks, &gltf->image_textures);
    ARRAY_FREE(hooks, &gltf->kept_materials);
    ARRAY_FREE(hooks, &gltf->visited);
    ARRAY_FREE(hooks, &gltf->parents);
    gobo__table_free(hooks, &gltf->mesh_surfaces);
    gobo__table_free(hooks, &gltf->profiles);
    gobo__table_free(hooks, &gltf->unreadable_images);
    json_decref(gltf->root.json);
    gobo__release(hooks, gltf->text.data);
    gobo__release(hooks, gltf->file.data);
}

bool gobo__gltf_is_hidden(const Place *node)
{
    Place extensions, visibility = gobo__gltf_extension(node, "KHR_node_visibility", &extensions);
    return json_is_false(gobo__member(&visibility, "visible").json);
}
