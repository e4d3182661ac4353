/* The renderer as its resources see it: a device, and a pool for each kind of handle. */
#ifndef GOBO_RESOURCES_STORE_H
#define GOBO_RESOURCES_STORE_H

#include "base/tasks.h"
#include "base/vector.h"
#include "gl/storage.h"
#include "gl/variants.h"
#include "layouts/objects.h"
#include "light/sky_sun.h"
#include "resources/deformation.h"
#include "resources/pieces.h"
#include "resources/pool.h"

typedef enum ResourceKind {
    RESOURCE_MESH,
    RESOURCE_TEXTURE,
    RESOURCE_MATERIAL,
    RESOURCE_COOKIE,
    RESOURCE_IES,
    RESOURCE_SKY,
    RESOURCE_SHADER,
    RESOURCE_KINDS
} ResourceKind;

struct gobo_renderer {
    Device device;
    Workers workers;
    Tasks mesh_readers; /* they outlast a frame, and are finished before a lent mesh changes */
    Pool pools[RESOURCE_KINDS];
    size_t resource_bytes;
    ARRAY(float) mesh_scratch; /* kept once meshes are updated, so that updates allocate nothing */
    bool updates_meshes;
    bool float_mipmaps, srgb_mipmaps; /* the driver can generate them */
    struct Pipeline *pipeline;        /* what draws frames; resources never look inside */
};

enum { MOST_CUTOUTS = 3 };

/* The first member of every resource: what it owns. */
typedef struct Owned {
    GLuint texture, vertex_array, buffers[2];
    /* Copies of the resource's texture: a texture's for cut-outs, or 0 where the texture itself
     * will do; a cookie's with mip levels; a sky's prefiltered one. */
    GLuint copies[MOST_CUTOUTS];
    size_t bytes;                  /* on the GPU */
    void *memory;                  /* a mesh's pieces, a texture's pixels, a shader's text */
    void *to_upload[MOST_CUTOUTS]; /* the levels of a mask's copies, until a frame needs them */
} Owned;

/* A texture that is gobo's, or the host's. */
typedef struct Image {
    GLuint name;
    int width, height;
    bool cube, mipmapped, bottom_up;
    bool srgb; /* its format does not decode it, so shaders must */
} Image;

typedef struct Texture {
    Owned owned;
    Image image;
    GLint format;        /* only for a texture that gobo made */
    bool has_even_alpha; /* known only for 8-bit textures that gobo made */
    int cutout_count;
    float cutoffs[MOST_CUTOUTS]; /* the alpha cutoffs that Owned.copies were made for */
} Texture;

/* An image's place in the cookie atlas, which keeps this up to date. */
typedef struct AtlasSlot {
    uint64_t packing; /* CookieAtlas.packing when the other fields were set */
    uint64_t wanted;  /* the last render that needed the image */
    bool placed;
    int x, y;
    int halvings;
} AtlasSlot;

typedef struct Cookie {
    Owned owned;
    Image image;
    AtlasSlot slot;
    /* A wrapped cookie's copy, with mip levels. It has a size from the start, and a GL name once it
     * is used. */
    Image copy;
    AtlasSlot copy_slot;
    uint64_t copied_frame;
    gobo_cookie_info info;
    gobo_cookie_channel shader_channel; /* RGB for gobo's own, where the channel is baked in */
} Cookie;

typedef struct Profile {
    Owned owned;
    Image image;
    AtlasSlot slot;
    gobo_ies_info info;
} Profile;

typedef struct Sky {
    Owned owned;
    Image image;
    float scale; /* multiplies its texels: above 1 where its light would not fit half floats */
    gobo_sh sh;  /* its light, less its sun */
    SkySun sun;
    size_t prefiltered_bytes; /* of Owned.copies[0], the cube that surfaces reflect */
} Sky;

typedef struct Mesh {
    Owned owned;
    GLsizei index_count;
    GLenum index_type;
    Box bounds;
    bool has_tangents, has_colors;
    size_t seen_instance; /* 1 + the instance that its vertex array points at, or 0 */
    /* Bytes into its index buffer, where the indices are in the pieces' order. */
    size_t piece_offset;
    bool lent; /* gobo_renderer.mesh_readers may be reading it */
    uint64_t revision;
    Pieces pieces;
    float (*uvs[2])[2]; /* both sets and the colours, for bounce light; each may be NULL */
    uint8_t (*colors)[4];
    Deformation deformation;
    Surface morph_table; /* its GL name is Owned.texture */
    size_t memory_bytes;
    uint64_t updated_at; /* the number of the render after its last update, or 0 */
} Mesh;

typedef struct Material {
    Owned owned;
    gobo_material_desc desc;
    uint64_t revision;
    Layering layering;  /* as a PBR frame with no refraction has it */
    uint64_t entry_key; /* the same for materials that can share an entry of the material table */
} Material;

typedef struct OwnShader {
    Owned owned;
    Layering layering; /* the functions that it defines, and its slot */
} OwnShader;

static inline bool is_glass(const gobo_material_desc *desc)
{
    return desc->transmission > 0 && !desc->unlit && desc->alpha_mode != GOBO_ALPHA_ADD;
}

static inline bool wants_levels(gobo_filter filter)
{
    return filter == GOBO_FILTER_MIPMAP || filter == GOBO_FILTER_NEAREST_MIPMAP;
}

static inline const gobo_map *material_map(const gobo_material_desc *desc, MaterialMap map)
{
    const gobo_map *maps[MATERIAL_MAPS] = {&desc->texture,
                                           &desc->normal_map,
                                           &desc->metallic_roughness_map,
                                           &desc->emissive_map,
                                           &desc->occlusion_map,
                                           is_glass(desc) ? &desc->transmission_map
                                                          : &desc->light_map};
    return maps[map];
}

static inline int mirrored_axes(const gobo_map *map)
{
    return (map->wrap_u == GOBO_WRAP_MIRROR) + 2 * (map->wrap_v == GOBO_WRAP_MIRROR);
}

/* NULL unless `id` is live. Logs nothing. */
static inline void *find_resource(const gobo_renderer *renderer, ResourceKind kind, uint64_t id)
{
    return pool_find(&renderer->pools[kind], id);
}

static inline void reclaim_mesh(gobo_renderer *renderer, const Mesh *mesh)
{
    if (mesh->lent)
        gobo__finish_tasks(&renderer->workers, &renderer->mesh_readers);
}

void gobo__init_store(gobo_renderer *renderer);
void gobo__free_store(gobo_renderer *renderer, bool context_alive);

/* How a public call that makes a resource starts: checks its pointers and zeroes the handle. */
gobo_result gobo__check_creation(gobo_renderer *renderer, const char *function, const void *source,
                                 void *handle);
/* Moves `resource`, whose first member is Owned, into its pool. Deletes its GL objects instead
 * when `result` is a failure or there is no memory. */
gobo_result gobo__keep_resource(gobo_renderer *renderer, gobo_result result, ResourceKind kind,
                                const void *resource, size_t size, uint64_t *id);
/* Like find_resource(), but takes a NULL renderer and reports a bad handle. */
gobo_result gobo__require_resource(gobo_renderer *renderer, const char *function, ResourceKind kind,
                                   uint64_t id, void **resource);
gobo_result gobo__destroy_resource(gobo_renderer *renderer, const char *function, ResourceKind kind,
                                   uint64_t id);
/* Copies `size` bytes from `offset` in a resource to the host, or zeroes them and fails. */
gobo_result gobo__copy_info(gobo_renderer *renderer, const char *function, ResourceKind kind,
                            uint64_t id, size_t offset, void *info, size_t size);

#endif
