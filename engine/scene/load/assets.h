/* The renderer's resources that a scene owns. Asking twice for the same gives the same handle,
 * which is what lets the renderer batch lights and instance draws. */
#ifndef GOBO_SCENE_ASSETS_H
#define GOBO_SCENE_ASSETS_H

#include "scene/load/images.h"

/* What tells one asset from another. */
typedef struct AssetKey {
    size_t size;
    char bytes[7 * sizeof(Path)];
} AssetKey;

void gobo__start_key(AssetKey *key, AssetKind kind);
void gobo__extend_key(AssetKey *key, const void *bytes, size_t size);
bool gobo__find_asset(const Place *asker, const AssetKey *key, uint64_t *id);
/* Takes over what the core has just made, or fails the load with `made`. `key` may be NULL. */
bool gobo__keep_asset(const Place *asker, gobo_result made, const AssetKey *key, Asset asset);
void gobo__destroy_assets(gobo_scene *scene);

bool gobo__share_shape(const Place *asker, gobo_shape shape, int subdivisions, gobo_mesh *mesh);
bool gobo__share_texture(const Place *asker, Path *path, bool srgb, gobo_texture *texture);
bool gobo__share_ies(const Place *asker, Path *path, gobo_ies *ies);
/* These are known by their contents, since each file of a kit holds the same atlas. */
bool gobo__share_encoded_texture(const Place *asker, Span file, const char *name, bool srgb,
                                 gobo_texture *texture);
bool gobo__share_embedded_ies(const Place *asker, Span file, const char *name, gobo_ies *ies);
/* An RGBA8 image is known by its contents too. This frees it. */
bool gobo__share_baked_texture(const Place *asker, gobo_image *image, bool srgb,
                               gobo_texture *texture);

/* `value` names the file, or for a cube's cookie may list six. */
bool gobo__share_cookie(const Place *value, gobo_cookie_options options, gobo_cookie *cookie);
bool gobo__share_sky(const Place *value, gobo_sky *sky);
/* A shader that does not compile is reported once and gives no handle, and the load goes on. */
bool gobo__share_shader(const Place *value, gobo_shader *shader);

#endif
