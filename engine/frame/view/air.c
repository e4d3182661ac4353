#include "frame/view/air.h"

#include "layouts/air.h"

#define MOST_ANISOTROPY 0.95f
#define SMALLEST_CLOUD 0.001f /* metres */

gobo_haze_volume gobo_default_haze_volume(gobo_shape shape)
{
    return (gobo_haze_volume){.shape = shape, .transform = {[0] = 1, [5] = 1, [10] = 1, [15] = 1}};
}

static bool is_usable_height(const gobo_height_falloff *height)
{
    return all_within(&height->base, 1, -MAX_LENGTH, MAX_LENGTH) &&
           all_within(&height->falloff, 1, 0, MAX_LENGTH);
}

const char *gobo__haze_fault(const gobo_frame *frame)
{
    const gobo_haze_noise *noise = &frame->haze_noise;
    if (!all_within(&frame->haze, 1, 0, MAX_LENGTH))
        return "its haze is not from 0 to 1e15";
    if (!all_within(&frame->haze_anisotropy, 1, -MOST_ANISOTROPY, MOST_ANISOTROPY))
        return "its haze_anisotropy is not from -0.95 to 0.95";
    if (!is_usable_height(&frame->haze_height))
        return "its haze_height needs a base within 1e15 m, and a falloff from 0 to 1e15";
    if (frame->haze_volume_count && !frame->haze_volumes)
        return "it has a haze_volume_count, and haze_volumes is NULL";
    if (!all_within(&noise->amount, 1, 0, 1))
        return "its haze_noise.amount is not from 0 to 1";
    if (!all_within(&noise->size, 1, noise->amount > 0 ? SMALLEST_CLOUD : 0, MAX_LENGTH))
        return "its haze_noise.size is not from 0.001 to 1e15";
    if (!all_within(noise->offset, 3, -MAX_LENGTH, MAX_LENGTH))
        return "its haze_noise.offset is not within 1e15 m";
    return NULL;
}

const char *gobo__haze_volume_fault(const gobo_haze_volume *volume)
{
    const float *transform = volume->transform;
    if (volume->shape != GOBO_SHAPE_BOX && volume->shape != GOBO_SHAPE_SPHERE)
        return "its shape is neither a box nor a sphere";
    if (!all_within(transform, 16, -MAX_LENGTH, MAX_LENGTH))
        return "its transform is not finite, or is beyond 1e15";
    if (transform[3] != 0 || transform[7] != 0 || transform[11] != 0)
        return "its transform is not affine: it must be column-major";
    if (!all_within(&volume->density, 1, 0, MAX_LENGTH))
        return "its density is not from 0 to 1e15";
    return NULL;
}

static const char *fog_fault(const gobo_frame *frame)
{
    if (!all_within(&frame->fog.density, 1, 0, MAX_LENGTH) ||
        !all_within(frame->fog.color, 3, 0, MAX_LENGTH))
        return "its density or its color is not from 0 to 1e15";
    return is_usable_height(&frame->fog_height)
               ? NULL
               : "fog_height needs a base within 1e15 m, and a falloff from 0 to 1e15";
}

Air gobo__accept_air(const gobo_frame *frame, bool shown, Reporter *reporter)
{
    const char *fault = fog_fault(frame);
    Air air = {.skipped = fault};
    if (fault) {
        gobo__report(reporter, GOBO_LOG_ERROR, GOBO_ERROR_ARGUMENT, "the fog is skipped: %s",
                     fault);
    } else if (shown) {
        air.fog = frame->fog;
        air.fog_height = frame->fog_height;
    }
    for (size_t i = 0; i < frame->haze_volume_count; i++) {
        fault = gobo__haze_volume_fault(&frame->haze_volumes[i]);
        if (fault)
            gobo__report_skipped(reporter, GOBO_ERROR_ARGUMENT, "haze volume", i, fault);
        air.skipped |= fault != NULL;
    }
    if (shown && has_haze(frame))
        air.features =
            WITH_IF(UNEVEN_HAZE, frame->haze_height.falloff > 0 || frame->haze_volume_count) |
            WITH_IF(CLOUDS, frame->haze_noise.amount > 0) | WITH_IF(ABSORBS, frame->haze_absorbs);
    return air;
}

static void set_layer(float layer[2], gobo_height_falloff height, const View *view)
{
    layer[0] = height.base - view->origin.y;
    layer[1] = height.falloff > 0 ? 1 / max_of(height.falloff, SHORTEST_RANGE) : 0;
}

/* The offset is wrapped in doubles, so that clouds are steady far from the world's origin. */
static void describe_clouds(const gobo_haze_noise *noise, const View *view, FrameBlock *block)
{
    for (int k = 0; k < 3; k++)
        block->clouds[k] = (float)fmod(
            ((double)view->origin.raw[k] - noise->offset[k]) / noise->size, CLOUD_PERIOD);
    block->clouds[3] = 1 / noise->size;
    block->cloud_amount = noise->amount;
}

void gobo__describe_air(const Air *air, const gobo_frame *frame, const View *view,
                        FrameBlock *block)
{
    for (int k = 0; k < 3; k++)
        block->fog[k] = air->fog.color[k];
    block->fog[3] = air->fog.density;
    set_layer(block->fog_height, air->fog_height, view);
    block->haze[0] = frame->haze;
    block->haze[1] = frame->haze_anisotropy;
    set_layer(block->haze + 2, frame->haze_height, view);
    block->haze_start = view->orthographic ? -frustum_plane(&view->frustum, NEAR_PLANE).offset : 0;
    block->haze_absorbs = (air->features & WITH(ABSORBS)) != 0;
    if (air->features & WITH(CLOUDS))
        describe_clouds(&frame->haze_noise, view, block);
}
