#include "base/file.h"
#include "light/ies.h"
#include "resources/upload.h"

gobo_result gobo_create_ies(gobo_renderer *renderer, const void *bytes, size_t size,
                            const char *label, gobo_ies *ies)
{
    gobo_result result = gobo__check_creation(renderer, __func__, bytes, ies);
    if (result)
        return result;
    Device *device = &renderer->device;
    const char *name = label ? label : "IES profile";
    Profile made = {0};
    LinearImage table;
    result = gobo__read_ies(device->hooks, bytes, size, name, &made.info, &table);
    if (result)
        return result;

    made.image = (Image){.width = table.width, .height = table.height};
    HostState saved;
    result = gobo__begin_texture(device, &saved, &made.image, name);
    if (!result) {
        made.owned.texture = made.image.name;
        made.owned.bytes = gobo__upload_linear(device, GL_TEXTURE_2D, table, false);
        result = gobo__end_texture(device, &saved, name);
    }
    gobo__release(device->hooks, table.texels);
    return gobo__keep_resource(renderer, result, RESOURCE_IES, &made, sizeof made, &ies->id);
}

gobo_result gobo_load_ies(gobo_renderer *renderer, const char *path, gobo_ies *ies)
{
    gobo_result result = gobo__check_creation(renderer, __func__, path, ies);
    if (result)
        return result;
    Bytes file;
    result = gobo__read_file(renderer->device.hooks, path, MAX_IES_BYTES, &file);
    if (result)
        return result;
    result = gobo_create_ies(renderer, file.data, file.size, path, ies);
    gobo__release(renderer->device.hooks, file.data);
    return result;
}

gobo_result gobo_get_ies_info(gobo_renderer *renderer, gobo_ies ies, gobo_ies_info *info)
{
    return gobo__copy_info(renderer, __func__, RESOURCE_IES, ies.id, offsetof(Profile, info), info,
                           sizeof *info);
}
