/* A light meter: the exposure that suits a frame, from a small render of it. */
#include "passes/pipeline.h"
#include "renderer.h"

#include <stdlib.h>
#include <string.h>

enum { METER_SIDE = 256, METER_PIXELS = METER_SIDE * METER_SIDE, FEWEST_IN_POOL = 16 };

typedef struct Meter {
    float light[METER_PIXELS][4];
    float seen[METER_PIXELS],
        unlit[METER_PIXELS];    /* strongest channels: with lights, and without */
    float levels[METER_PIXELS]; /* of the pixels that count, sorted */
    size_t count;
} Meter;

static gobo_frame metered_frame(gobo_frame frame)
{
    gobo_target *target = &frame.target;
    float longest = max_of((float)target->width, (float)target->height);
    int *sides[] = {&target->width, &target->height};
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        if (*sides[i] > 0) /* a side of 0 or less is left for gobo_render() to refuse */
            *sides[i] = (int)clamp_to((float)*sides[i] * METER_SIDE / longest, 1, METER_SIDE);
    target->linear = true;
    glm_vec3_zero(frame.background);
    frame.anti_aliasing = GOBO_ANTI_ALIASING_NONE;
    frame.render_scale = 1;
    frame.bloom = 0;
    frame.jitter = frame.motion_vectors = false;
    frame.debug_view = GOBO_VIEW_LIT;
    frame.exposure = 1;
    return frame;
}

static gobo_result take_reading(gobo_renderer *renderer, const gobo_frame *frame, Meter *meter,
                                float *levels)
{
    const Pipeline *pipeline = renderer->pipeline;
    gobo_target size = frame->target;
    gobo_result result = gobo__render(renderer, frame, meter->light);
    if (result && result != GOBO_ERROR_SKIPPED)
        return result;
    gobo_pixel_format format =
        pipeline->targets.float_color ? GOBO_PIXELS_RGBA32F : GOBO_PIXELS_RGBA8;
    TexelReader reader;
    gobo__begin_reading_light(&reader,
                              &(gobo_image){size.width, size.height, format, meter->light});
    for (int i = 0; i < size.width * size.height; i++)
        levels[i] = glms_vec3_max(texel_at(&reader, i % size.width, i / size.width).color) /
                    pipeline->light_scale;
    return result;
}

static int compare_levels(const void *a, const void *b)
{
    float first = *(const float *)a, second = *(const float *)b;
    return (first > second) - (first < second);
}

/* Gathers the levels of the pixels that are not black; or with `lights_alone`, of what the lights
 * add, where that is most of a pixel's light. */
static void gather_levels(Meter *meter, gobo_target size, bool lights_alone)
{
    meter->count = 0;
    for (int i = 0; i < size.width * size.height; i++) {
        float level = meter->seen[i] - (lights_alone ? meter->unlit[i] : 0);
        if (isnormal(level) && level > 0 && level >= 0.5f * meter->seen[i])
            meter->levels[meter->count++] = level;
    }
    qsort(meter->levels, meter->count, sizeof *meter->levels, compare_levels);
}

/* The geometric mean of the sorted levels between two percentiles. */
static float mean_between(const Meter *meter, size_t low, size_t high)
{
    size_t first = (meter->count - 1) * low / 100, last = (meter->count - 1) * high / 100;
    double stops = 0;
    for (size_t i = first; i <= last; i++)
        stops += log2f(meter->levels[i]);
    return exp2f((float)(stops / (double)(last - first + 1)));
}

/* The brighter half decides, less its lamps and glints: shadows can be as dark as they like. Where
 * that would burn out a small pool of light among faint surroundings, the pool decides. */
static float suitable_exposure(const Meter *meter)
{
    const float middle_shown = 0.35f, pool_shown = 1.5f;
    float exposure = min_of(middle_shown / mean_between(meter, 50, 95),
                            pool_shown / mean_between(meter, 95, 98));
    return clamp_to(exposure, 1 / MAX_LENGTH, MAX_LENGTH);
}

/* Ambient light that is far fainter than the lights' pools is night, and counts as black would. A
 * reading with no lights tells those pools from what glows by itself. */
static gobo_result keep_night_dark(gobo_renderer *renderer, gobo_frame frame, Meter *meter,
                                   float *exposure)
{
    const float dusk = 50, night = 400; /* ratios of the brightest level to the median */
    float median = meter->levels[meter->count / 2];
    if (frame.light_count == 0 || meter->levels[meter->count - 1] < dusk * median)
        return GOBO_OK;
    frame.light_count = 0;
    gobo_result result = take_reading(renderer, &frame, meter, meter->unlit);
    if (result && result != GOBO_ERROR_SKIPPED)
        return result;
    gather_levels(meter, frame.target, true);
    if (meter->count < FEWEST_IN_POOL)
        return GOBO_OK;
    float darkness =
        clamp_to(logf(mean_between(meter, 50, 95) / (dusk * median)) / logf(night / dusk), 0, 1);
    *exposure *= powf(min_of(suitable_exposure(meter) / *exposure, 1), darkness);
    return GOBO_OK;
}

static gobo_result measure(gobo_renderer *renderer, gobo_frame frame, Meter *meter, float *exposure)
{
    /* An 8-bit target clips, so each reading there only comes nearer than the last. */
    const int most_readings = renderer->pipeline->targets.float_color ? 1 : 16;
    gobo_result result = GOBO_OK;
    bool settled = false;
    for (int reading = 0; reading < most_readings && !settled; reading++) {
        result = take_reading(renderer, &frame, meter, meter->seen);
        if (result && result != GOBO_ERROR_SKIPPED)
            return result;
        gather_levels(meter, frame.target, false);
        float tried = frame.exposure, suitable = meter->count ? suitable_exposure(meter) : tried;
        gobo_result failure =
            meter->count ? keep_night_dark(renderer, frame, meter, &suitable) : GOBO_OK;
        if (failure)
            return failure;
        frame.exposure = suitable;
        settled = fabsf(frame.exposure / tried - 1) < 0.05f;
    }
    *exposure = frame.exposure;
    return result;
}

gobo_result gobo_measure_exposure(gobo_renderer *renderer, const gobo_frame *frame, float *exposure)
{
    /* The frame is copied first, since `exposure` may well point into it. */
    gobo_frame metered = frame ? metered_frame(*frame) : (gobo_frame){0};
    if (exposure)
        *exposure = 0;
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    Device *device = &renderer->device;
    if (!frame || !exposure)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: its %s is NULL", __func__,
                      frame ? "output" : "frame");
    Meter *meter = gobo__allocate(device->hooks, 1, sizeof *meter);
    if (!meter)
        return REFUSE(device, GOBO_ERROR_MEMORY, "%s: out of memory", __func__);
    memset(meter->light, 0, sizeof meter->light);
    gobo_result result = measure(renderer, metered, meter, exposure);
    /* Shadow maps that were sized for so small a view must not decide those of the next. */
    gobo__forget_shadows(&renderer->pipeline->caches.shadows);
    gobo__release(device->hooks, meter);
    return result;
}
