/* The frame's fog and haze: their checks, and what shaders are told of them. */
#ifndef GOBO_FRAME_VIEW_AIR_H
#define GOBO_FRAME_VIEW_AIR_H

#include "frame/view/view.h"
#include "gl/report.h"
#include "gl/variants.h"
#include "layouts/frame.h"

typedef struct Air {
    gobo_fog fog; /* none, in a debug view or when the frame's has a fault */
    gobo_height_falloff fog_height;
    Features features; /* those that the haze needs: UNEVEN_HAZE, CLOUDS and ABSORBS */
    bool skipped;      /* the fog or a volume has a fault, and is left out */
} Air;

/* These two give NULL, or what is wrong, as in "its haze is not from 0 to 1e15". */
const char *gobo__haze_fault(const gobo_frame *frame);
const char *gobo__haze_volume_fault(const gobo_haze_volume *volume);

/* Checks the fog and the haze volumes, and reports those that it leaves out. The frame must have
 * passed gobo__haze_fault(). `shown` is false in a debug view. */
Air gobo__accept_air(const gobo_frame *frame, bool shown, Reporter *reporter);
void gobo__describe_air(const Air *air, const gobo_frame *frame, const View *view,
                        FrameBlock *block);

static inline bool has_haze(const gobo_frame *frame)
{
    return frame->haze > 0 || frame->haze_volume_count > 0;
}

static inline bool has_beam(const gobo_frame *frame, const gobo_light *light)
{
    return light->beam && light->beam_intensity > 0 && has_haze(frame);
}

#endif
