#include "resources/store.h"

#include "base/hash.h"

#include <time.h>

static const char *const KIND_NAMES[RESOURCE_KINDS] = {
    "mesh", "texture", "material", "cookie", "IES profile", "sky", "shader"};

void gobo__init_store(gobo_renderer *renderer)
{
    /* The address tells live renderers apart, and the clocks tell apart those that reuse an
     * address. */
    uint64_t seed = hash_word(hash_word((uintptr_t)renderer, (uint64_t)time(NULL)), clock());
    for (int kind = 0; kind < RESOURCE_KINDS; kind++)
        gobo__init_pool(&renderer->pools[kind], seed + kind);
}

static void delete_owned(Device *device, const Owned *owned, bool context_alive)
{
    const Gl *gl = &device->gl;
    gobo__release(device->hooks, owned->memory);
    for (int i = 0; i < MOST_CUTOUTS; i++)
        gobo__release(device->hooks, owned->to_upload[i]);
    if (!context_alive)
        return;
    gl->DeleteTextures(1, &owned->texture);
    gl->DeleteTextures(MOST_CUTOUTS, owned->copies);
    gl->DeleteVertexArrays(1, &owned->vertex_array);
    gobo__delete_buffers(device, COUNT_OF(owned->buffers), owned->buffers);
}

void gobo__free_store(gobo_renderer *renderer, bool context_alive)
{
    for (int kind = 0; kind < RESOURCE_KINDS; kind++) {
        Pool *pool = &renderer->pools[kind];
        for (size_t i = 0; i < pool->slots.count; i++)
            if (pool->slots.items[i].item)
                delete_owned(&renderer->device, pool->slots.items[i].item, context_alive);
        gobo__free_pool(renderer->device.hooks, pool);
    }
    ARRAY_FREE(renderer->device.hooks, &renderer->mesh_scratch);
}

gobo_result gobo__check_creation(gobo_renderer *renderer, const char *function, const void *source,
                                 void *handle)
{
    if (handle)
        memset(handle, 0, sizeof(uint64_t));
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    if (!source || !handle)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: its %s is NULL", function,
                      source ? "output" : "source");
    return gobo__check_context(&renderer->device);
}

gobo_result gobo__keep_resource(gobo_renderer *renderer, gobo_result result, ResourceKind kind,
                                const void *resource, size_t size, uint64_t *id)
{
    Device *device = &renderer->device;
    const Owned *owned = resource;
    void *kept = result ? NULL : gobo__add_to_pool(device->hooks, &renderer->pools[kind], size, id);
    if (!kept) {
        delete_owned(device, owned, true);
        return result ? result
                      : REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a %s handle",
                               KIND_NAMES[kind]);
    }
    memcpy(kept, resource, size);
    renderer->resource_bytes += owned->bytes;
    return GOBO_OK;
}

gobo_result gobo__require_resource(gobo_renderer *renderer, const char *function, ResourceKind kind,
                                   uint64_t id, void **resource)
{
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    *resource = find_resource(renderer, kind, id);
    if (*resource)
        return GOBO_OK;
    return REFUSE(&renderer->device, GOBO_ERROR_HANDLE, "%s: the %s handle is %s", function,
                  KIND_NAMES[kind], id ? "destroyed, or another renderer's" : "null");
}

gobo_result gobo__copy_info(gobo_renderer *renderer, const char *function, ResourceKind kind,
                            uint64_t id, size_t offset, void *info, size_t size)
{
    if (info)
        memset(info, 0, size);
    void *resource;
    gobo_result result = gobo__require_resource(renderer, function, kind, id, &resource);
    if (result)
        return result;
    if (!info)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: its output is NULL", function);
    memcpy(info, (const char *)resource + offset, size);
    return GOBO_OK;
}

gobo_result gobo__destroy_resource(gobo_renderer *renderer, const char *function, ResourceKind kind,
                                   uint64_t id)
{
    void *resource;
    gobo_result result = gobo__require_resource(renderer, function, kind, id, &resource);
    if (result)
        return result;
    if (kind == RESOURCE_MESH)
        reclaim_mesh(renderer, resource);
    const Owned *owned = resource;
    delete_owned(&renderer->device, owned, gobo__has_context(&renderer->device));
    renderer->resource_bytes -= owned->bytes;
    gobo__remove_from_pool(renderer->device.hooks, &renderer->pools[kind], id);
    return GOBO_OK;
}

gobo_result gobo_destroy_mesh(gobo_renderer *renderer, gobo_mesh mesh)
{
    return gobo__destroy_resource(renderer, __func__, RESOURCE_MESH, mesh.id);
}

gobo_result gobo_destroy_texture(gobo_renderer *renderer, gobo_texture texture)
{
    return gobo__destroy_resource(renderer, __func__, RESOURCE_TEXTURE, texture.id);
}

gobo_result gobo_destroy_material(gobo_renderer *renderer, gobo_material material)
{
    return gobo__destroy_resource(renderer, __func__, RESOURCE_MATERIAL, material.id);
}

gobo_result gobo_destroy_cookie(gobo_renderer *renderer, gobo_cookie cookie)
{
    return gobo__destroy_resource(renderer, __func__, RESOURCE_COOKIE, cookie.id);
}

gobo_result gobo_destroy_ies(gobo_renderer *renderer, gobo_ies ies)
{
    return gobo__destroy_resource(renderer, __func__, RESOURCE_IES, ies.id);
}

gobo_result gobo_destroy_sky(gobo_renderer *renderer, gobo_sky sky)
{
    return gobo__destroy_resource(renderer, __func__, RESOURCE_SKY, sky.id);
}
