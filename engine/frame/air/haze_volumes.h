/* The volumes of haze that are in view, and those of them that each beam must look through. */
#ifndef GOBO_FRAME_AIR_HAZE_VOLUMES_H
#define GOBO_FRAME_AIR_HAZE_VOLUMES_H

#include "frame/lights/lights.h"
#include "frame/view/setup.h"

typedef struct SeenVolume {
    Box bounds; /* in the world */
    Rect rect;  /* on screen */
} SeenVolume;

typedef struct HazeVolumes {
    Range details;
    ARRAY(SeenVolume) seen; /* one for each of those details */
} HazeVolumes;

/* These two add to the lights' details, and are false when there is no memory. */
bool gobo__gather_haze_volumes(HazeVolumes *volumes, const Setup *setup, Lights *lights);
/* Gives a beam the details of its own volumes. `rect` is what it covers on screen. */
bool gobo__list_beam_volumes(const HazeVolumes *volumes, const Setup *setup, Lights *lights,
                             Rect rect, Beam *beam);

#endif
