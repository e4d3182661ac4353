/* The frames of the views that gobo draws for itself, made from the view that needs them. */
#ifndef GOBO_FRAME_REFLECTIONS_INNER_FRAMES_H
#define GOBO_FRAME_REFLECTIONS_INNER_FRAMES_H

#include "frame/reflections/mirrors.h"
#include "frame/reflections/probes.h"

gobo_frame gobo__probe_frame(const gobo_frame *outer, const Probe *probe, ProbeFace face);
/* `number` is the mirror's place among the outer view's mirrors. */
gobo_frame gobo__mirror_frame(const Setup *outer, const Mirror *mirror, int number);

#endif
