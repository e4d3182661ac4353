#include "scene/load/assets.h"

#include "base/hash.h"
#include "light/ies_file.h"

#include <string.h>

void gobo__start_key(AssetKey *key, AssetKind kind)
{
    key->bytes[0] = (char)kind;
    key->size = 1;
}

void gobo__extend_key(AssetKey *key, const void *bytes, size_t size)
{
    memcpy(key->bytes + key->size, bytes, size);
    key->size += size;
}

static void extend_key_by_path(AssetKey *key, const Path *path)
{
    gobo__extend_key(key, path->text, strlen(path->text) + 1);
}

/* The leading zero tells such a key from a path, which is never empty. */
static void extend_key_by_contents(AssetKey *key, Span contents)
{
    const uint64_t digest[] = {0, contents.size, hash_bytes(0, contents.data, contents.size)};
    gobo__extend_key(key, digest, sizeof digest);
}

bool gobo__find_asset(const Place *asker, const AssetKey *key, uint64_t *id)
{
    return gobo__table_find(&asker->loader->assets, key->bytes, key->size, id);
}

static void destroy_asset(gobo_renderer *renderer, Asset asset)
{
    switch (asset.kind) {
    case ASSET_MESH:
        gobo_destroy_mesh(renderer, (gobo_mesh){asset.id});
        break;
    case ASSET_MATERIAL:
        gobo_destroy_material(renderer, (gobo_material){asset.id});
        break;
    case ASSET_TEXTURE:
        gobo_destroy_texture(renderer, (gobo_texture){asset.id});
        break;
    case ASSET_COOKIE:
        gobo_destroy_cookie(renderer, (gobo_cookie){asset.id});
        break;
    case ASSET_IES:
        gobo_destroy_ies(renderer, (gobo_ies){asset.id});
        break;
    case ASSET_SKY:
        gobo_destroy_sky(renderer, (gobo_sky){asset.id});
        break;
    case ASSET_SHADER:
        gobo_destroy_shader(renderer, (gobo_shader){asset.id});
        break;
    }
}

void gobo__destroy_assets(gobo_scene *scene)
{
    /* Newest first, so that a material goes before its textures. */
    for (size_t i = scene->assets.count; i-- > 0;)
        destroy_asset(scene->renderer, scene->assets.items[i]);
    ARRAY_FREE(&scene->hooks, &scene->assets);
}

static bool name_asset(const Place *asker, const AssetKey *key, uint64_t id)
{
    Loader *loader = asker->loader;
    return gobo__table_add(loader->hooks, &loader->assets, key->bytes, key->size, id) ||
           NO_MEMORY(asker);
}

bool gobo__keep_asset(const Place *asker, gobo_result made, const AssetKey *key, Asset asset)
{
    Loader *loader = asker->loader;
    if (made != GOBO_OK) {
        loader->result = made; /* the core has logged it, under our label */
        return false;
    }
    if (!ARRAY_PUSH(loader->hooks, &loader->scene->assets, asset)) {
        destroy_asset(loader->scene->renderer, asset);
        return NO_MEMORY(asker);
    }
    return !key || name_asset(asker, key, asset.id);
}

static gobo_renderer *renderer_of(const Place *place)
{
    return place->loader->scene->renderer;
}

bool gobo__share_shape(const Place *asker, gobo_shape shape, int subdivisions, gobo_mesh *mesh)
{
    AssetKey key;
    gobo__start_key(&key, ASSET_MESH);
    gobo__extend_key(&key, &shape, sizeof shape);
    gobo__extend_key(&key, &subdivisions, sizeof subdivisions);
    if (gobo__find_asset(asker, &key, &mesh->id))
        return true;
    gobo_result made = gobo_create_shape(renderer_of(asker), shape, subdivisions, mesh);
    return gobo__keep_asset(asker, made, &key, (Asset){ASSET_MESH, mesh->id});
}

/* Frees the image. */
static bool upload_texture(const Place *asker, gobo_image *image, const char *name, bool srgb,
                           const AssetKey *key, gobo_texture *texture)
{
    Label label = gobo__label_at(asker, name);
    gobo_texture_options options = gobo_default_texture_options();
    options.srgb = srgb;
    options.label = label.text;
    gobo_result made = gobo_create_texture(renderer_of(asker), image, &options, texture);
    gobo_free_image(asker->loader->hooks, image);
    return gobo__keep_asset(asker, made, key, (Asset){ASSET_TEXTURE, texture->id});
}

static void start_texture_key(AssetKey *key, bool srgb)
{
    gobo__start_key(key, ASSET_TEXTURE);
    gobo__extend_key(key, &srgb, sizeof srgb);
}

bool gobo__share_encoded_texture(const Place *asker, Span file, const char *name, bool srgb,
                                 gobo_texture *texture)
{
    AssetKey key;
    start_texture_key(&key, srgb);
    extend_key_by_contents(&key, file);
    gobo_image image;
    return gobo__find_asset(asker, &key, &texture->id) ||
           (gobo__decode_pixels(asker, file, name, &image) &&
            upload_texture(asker, &image, name, srgb, &key, texture));
}

bool gobo__share_texture(const Place *asker, Path *path, bool srgb, gobo_texture *texture)
{
    AssetKey key;
    start_texture_key(&key, srgb);
    extend_key_by_path(&key, path);
    if (gobo__find_asset(asker, &key, &texture->id))
        return true;
    Bytes file;
    bool shared = gobo__load_file(asker, path, GOBO_MAX_FILE_BYTES, &file) &&
                  gobo__share_encoded_texture(asker, (Span){file.data, file.size}, path->text, srgb,
                                              texture) &&
                  name_asset(asker, &key, texture->id);
    gobo__release(asker->loader->hooks, file.data);
    return shared;
}

bool gobo__share_baked_texture(const Place *asker, gobo_image *image, bool srgb,
                               gobo_texture *texture)
{
    AssetKey key;
    start_texture_key(&key, srgb);
    extend_key_by_contents(&key, (Span){image->pixels, (size_t)image->width * image->height * 4});
    gobo__extend_key(&key, &image->width, sizeof image->width);
    if (!gobo__find_asset(asker, &key, &texture->id))
        return upload_texture(asker, image, NULL, srgb, &key, texture);
    gobo_free_image(asker->loader->hooks, image);
    return true;
}

/* One image, or the six of a cube. */
typedef struct Faces {
    size_t count;
    Path paths[CUBE_FACES];
    gobo_image images[CUBE_FACES];
} Faces;

static Place face_of(const Place *value, size_t face)
{
    return json_is_array(value->json) ? gobo__element(value, face) : *value;
}

static bool read_face_paths(const Place *value, Faces *faces, AssetKey *key)
{
    faces->count = json_is_array(value->json) ? CUBE_FACES : 1;
    memset(faces->images, 0, sizeof faces->images);
    if (faces->count == CUBE_FACES && json_array_size(value->json) != CUBE_FACES)
        return REJECT(value, "a cube needs six files (+X -X +Y -Y +Z -Z), and this lists %zu",
                      json_array_size(value->json));
    for (size_t i = 0; i < faces->count; i++) {
        Place face = face_of(value, i);
        if (!gobo__read_path(&face, &faces->paths[i]))
            return false;
        extend_key_by_path(key, &faces->paths[i]);
    }
    return true;
}

/* Makes a cookie of the files that `value` names, or with no options a sky. */
static bool share_faces(const Place *value, gobo_cookie_options *options, AssetKey *key,
                        uint64_t *id)
{
    Faces faces;
    if (!read_face_paths(value, &faces, key))
        return false;
    if (gobo__find_asset(value, key, id))
        return true;
    bool loaded = true;
    for (size_t i = 0; loaded && i < faces.count; i++) {
        Place face = face_of(value, i);
        loaded = gobo__load_upright_pixels(&face, &faces.paths[i], !options, &faces.images[i]);
    }
    Label label = gobo__label_at(value, faces.count == 1 ? faces.paths[0].text : NULL);
    if (loaded && options) {
        gobo_cookie cookie;
        options->label = label.text;
        gobo_result made =
            gobo_create_cookie(renderer_of(value), faces.images, faces.count, options, &cookie);
        loaded = gobo__keep_asset(value, made, key, (Asset){ASSET_COOKIE, *id = cookie.id});
    } else if (loaded) {
        gobo_sky sky;
        gobo_result made = (faces.count == 1 ? gobo_create_sky : gobo_create_sky_faces)(
            renderer_of(value), faces.images, label.text, &sky);
        loaded = gobo__keep_asset(value, made, key, (Asset){ASSET_SKY, *id = sky.id});
    }
    for (size_t i = 0; i < faces.count; i++)
        gobo_free_image(value->loader->hooks, &faces.images[i]);
    return loaded;
}

bool gobo__share_cookie(const Place *value, gobo_cookie_options options, gobo_cookie *cookie)
{
    if (json_is_array(value->json) && !options.cube)
        return REJECT(value, "only a point light takes a list of faces; give one image");
    AssetKey key;
    gobo__start_key(&key, ASSET_COOKIE);
    gobo__extend_key(&key, &options.cube, sizeof options.cube);
    gobo__extend_key(&key, &options.channel, sizeof options.channel);
    return share_faces(value, &options, &key, &cookie->id);
}

/* The renderer's refusal would end the load, even where a model can do without the profile. */
static bool is_sound_profile(const Place *asker, Span file, const char *name)
{
    gobo_hooks hooks = gobo__hooks_at(asker);
    IesFile parsed;
    gobo_result result = gobo__parse_ies(&hooks, file.data, file.size, name, &parsed);
    gobo__free_ies_file(&hooks, &parsed);
    return result == GOBO_OK;
}

static bool upload_profile(const Place *asker, Span file, const char *name, const AssetKey *key,
                           gobo_ies *ies)
{
    if (asker->loader->excuse_count > 0 && !is_sound_profile(asker, file, name))
        return false;
    Label label = gobo__label_at(asker, name);
    gobo_result made = gobo_create_ies(renderer_of(asker), file.data, file.size, label.text, ies);
    return gobo__keep_asset(asker, made, key, (Asset){ASSET_IES, ies->id});
}

bool gobo__share_embedded_ies(const Place *asker, Span file, const char *name, gobo_ies *ies)
{
    AssetKey key;
    gobo__start_key(&key, ASSET_IES);
    extend_key_by_contents(&key, file);
    return gobo__find_asset(asker, &key, &ies->id) || upload_profile(asker, file, name, &key, ies);
}

bool gobo__share_ies(const Place *asker, Path *path, gobo_ies *ies)
{
    AssetKey key;
    gobo__start_key(&key, ASSET_IES);
    extend_key_by_path(&key, path);
    if (gobo__find_asset(asker, &key, &ies->id))
        return true;
    Bytes file;
    bool shared = gobo__load_file(asker, path, MAX_IES_BYTES, &file) &&
                  upload_profile(asker, (Span){file.data, file.size}, path->text, &key, ies);
    gobo__release(asker->loader->hooks, file.data);
    return shared;
}

bool gobo__share_sky(const Place *value, gobo_sky *sky)
{
    AssetKey key;
    gobo__start_key(&key, ASSET_SKY);
    return share_faces(value, NULL, &key, &sky->id);
}

bool gobo__share_shader(const Place *value, gobo_shader *shader)
{
    Path path;
    if (!gobo__read_path(value, &path))
        return false;
    AssetKey key;
    gobo__start_key(&key, ASSET_SHADER);
    extend_key_by_path(&key, &path);
    if (gobo__find_asset(value, &key, &shader->id))
        return true;
    Bytes text;
    bool guessed; /* only a comment can hold what is not ASCII */
    if (!gobo__load_text(value, &path, GOBO_MAX_SHADER_BYTES, &text, &guessed))
        return false;
    Label label = gobo__label_at(value, path.text);
    gobo_result made = gobo_create_shader(renderer_of(value), text.data, label.text, shader);
    gobo__release(value->loader->hooks, text.data);
    return made == GOBO_ERROR_FORMAT
               ? name_asset(value, &key, 0)
               : gobo__keep_asset(value, made, &key, (Asset){ASSET_SHADER, shader->id});
}
