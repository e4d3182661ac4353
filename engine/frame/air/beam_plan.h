/* How each beam is drawn. A spot's is read from a table of sums, which fan.glsl explains. One that
 * no table would suit is marched, at a lower resolution, and blurred. */
#ifndef GOBO_FRAME_AIR_BEAM_PLAN_H
#define GOBO_FRAME_AIR_BEAM_PLAN_H

#include "base/sort.h"
#include "frame/air/haze_volumes.h"

typedef enum BeamMethod { BEAMS_MARCHED, BEAMS_TABLED, BEAM_METHODS } BeamMethod;

enum { BEAM_TABLE_WIDTH = 2048 }; /* texels across the texture of all tables */

/* The beams of one kind of light, which are one draw call. */
typedef struct BeamRun {
    uint32_t kind;
    size_t first_detail, count;
} BeamRun;

/* The beams of one method, which are summed at one resolution. */
typedef struct BeamLayer {
    Range runs;
    BeamRun all;
    int coarseness; /* pixels along the side of one of the layer's texels */
    int steps;      /* the fewest steps along a ray; tables take them only in uneven haze */
    Rect covered;
} BeamLayer;

typedef struct PlannedBeam {
    Beam beam;
    BeamOutline outline;
    BeamMethod method;
} PlannedBeam;

typedef struct BeamPlan {
    HazeVolumes volumes;
    BeamLayer layers[BEAM_METHODS];
    int table_height;
    ARRAY(BeamRun) runs;
    ARRAY(PlannedBeam) beams;
    SortList order;
} BeamPlan;

/* Whether a light with these traits may have a table, if its cone is not too wide. */
static inline bool suits_table(uint32_t traits)
{
    return traits & (TRAIT_SPOT | TRAIT_PROJECTOR) &&
           !(traits & (ANY_FALLOFF | TRAIT_SHADOW_CUBE | TRAIT_TINT));
}

/* Call it once shadows are planned. It adds to the lights' details, and is false when there is no
 * memory. `has_tables` needs a driver that can draw to half floats. */
bool gobo__plan_beams(BeamPlan *plan, const Setup *setup, Lights *lights, bool has_tables);
void gobo__free_beam_plan(const gobo_hooks *hooks, BeamPlan *plan);

#endif
