/* The frame's lights: checked, culled and packed for the GPU. */
#ifndef GOBO_FRAME_LIGHTS_LIGHTS_H
#define GOBO_FRAME_LIGHTS_LIGHTS_H

#include "frame/lights/kinds.h"
#include "frame/view/view.h"
#include "gl/variants.h"
#include "layouts/air.h"

typedef struct BeamOutline {
    Vec2 corners[OUTLINE_CORNERS];
} BeamOutline;

/* A record of the detail table. */
typedef union Detail {
    LightDetail light;
    Cascade cascade;
    Wheels wheels;
    Blades blades;
    HazeVolume volume;
    Beam beam;
    BeamOutline outline;
} Detail;

_Static_assert(sizeof(LightDetail) == sizeof(Detail), "shaders step over all alike");

typedef struct VisibleLight {
    uint32_t index; /* in the frame's lights */
    uint32_t kind;
    uint16_t rect[4]; /* as Rect */
} VisibleLight;

#define NO_RECORD UINT32_MAX

typedef struct Lights {
    ARRAY(LightRecord) records;
    ARRAY(VisibleLight) packed; /* beside each record */
    size_t visible;             /* the first records; later ones light vertices from off screen */
    IndexList usable;           /* of the frame's lights, those that have no fault and shine */
    IndexList record_of;        /* for each of the frame's lights */
    IndexList shadowed, beams, with_radius; /* records; the last have a radius */
    size_t area_count;                      /* of the visible */
    size_t low_count;                       /* of the usable, those of low importance */
    size_t gates;                           /* records with Wheels and Blades */
    size_t facets, facet_beams; /* visible records, and beams, past the first of each light */
    ARRAY(Detail) details;      /* the first are those of the kinds that have no shadow */
    Kinds kinds;
    size_t skipped;
} Lights;

/* These three are false when there is no memory. The kinds' details must be complete. */
bool gobo__give_radii(Lights *lights, const gobo_hooks *hooks, const gobo_frame *frame);
bool gobo__give_lamp_shadow(Lights *lights, const gobo_hooks *hooks, uint32_t record,
                            uint32_t traits, const Vec4 block, const Vec4 lens);
bool gobo__give_sun_shadow(Lights *lights, const gobo_hooks *hooks, uint32_t record,
                           uint32_t traits, const Cascade cascades[CASCADES]);
/* Takes visible lights out, before any has a detail of its own. `records` rise. */
void gobo__drop_lights(Lights *lights, const IndexList *records);
void gobo__free_lights(const gobo_hooks *hooks, Lights *lights);

/* How many could be in view at once, with the facets of the prisms that are. */
static inline size_t most_records(const Lights *lights)
{
    return lights->usable.count + lights->facets;
}

static inline void point_at_detail(LightRecord *record, size_t place)
{
    uint32_t kept = record->layers_and_detail & ((1 << DETAIL_SHIFT) - 1);
    record->layers_and_detail = kept | (uint32_t)place << DETAIL_SHIFT;
}

#define NO_PIXELS ((Rect){{GOBO_MAX_TARGET_SIDE, GOBO_MAX_TARGET_SIDE}, {0, 0}})

static inline void cover_light(Rect *rect, const VisibleLight *light)
{
    for (int axis = 0; axis < 2; axis++) {
        if (light->rect[axis] < rect->low[axis])
            rect->low[axis] = light->rect[axis];
        if (light->rect[2 + axis] > rect->high[axis])
            rect->high[axis] = light->rect[2 + axis];
    }
}

/* Limited to far above what half floats can show, so that no product in a shader overflows. */
static inline vec3s light_color(const gobo_light *light)
{
    const float brightest = 1e15f;
    return (vec3s){{min_of(light->color[0] * light->intensity, brightest),
                    min_of(light->color[1] * light->intensity, brightest),
                    min_of(light->color[2] * light->intensity, brightest)}};
}

#endif
