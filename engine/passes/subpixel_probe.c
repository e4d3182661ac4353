/* ANGLE reports 4 subpixel bits whatever the GPU, and with so few, shadows must stand off their
 * surfaces. So a driver that says less than 8 is tested with a draw. */
#include "gl/read_back.h"
#include "passes/passes.h"

static bool resolves_eight_bits(Pipeline *pipeline, const Surface *target)
{
    Device *device = pipeline->device;
    Framebuffer framebuffer = {0};
    uint8_t pixels[2][4] = {0};
    gobo__attach_surfaces(device, &framebuffer, (Attachments){.colors = {target}});
    Raster raster = {.framebuffer = &framebuffer, .viewport = rect_of_size(1, 2)};
    gobo__clear_color(device, &raster, 0, (const float[4]){0});
    gobo__draw_quads(pipeline, &raster, 2);
    gobo__read_pixels(device, &raster, PLAIN_COLOR, pixels);
    gobo__delete_framebuffer(device, &framebuffer);
    return pixels[0][0] && !pixels[1][0];
}

gobo_result gobo__probe_subpixel_bits(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    Surface target = {0};
    if (device->can.subpixel_bits >= 8)
        return GOBO_OK;
    ProgramCache cache = pipeline->programs.cache;
    pipeline->programs.cache =
        (ProgramCache){0}; /* the host's cache is only for the programs of its frames */
    gobo_result result = gobo__resize_surface(device, &target, PLAIN_COLOR, 1, 2, "a trial target");
    if (!result && gobo__use_shader(pipeline, SHADER_SUBPIXEL_PROBE, 0) &&
        resolves_eight_bits(pipeline, &target)) {
        device->can.subpixel_bits = 8;
        device->can.snaps_before_clipping = false;
    }
    gobo__delete_surface(device, &target);
    gobo__delete_programs(device, &pipeline->programs);
    pipeline->programs.cache = cache;
    pipeline->stats.draw_calls = 0;
    return result ? result : pipeline->programs.failure;
}
