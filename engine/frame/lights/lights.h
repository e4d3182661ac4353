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
    uint16_t rect[4]; /* the pixels that it may light: low x, low y, high x, high y */
} VisibleLight;

#define NO_RECORD UINT32_MAX

typedef struct Lights {
    ARRAY(LightRecord) records;
    ARRAY(VisibleLight) packed; /* one for each record */
    size_t visible;   /* how many records are in view; later ones light vertices from off screen */
    IndexList usable; /* indices of the frame's lights that have no fault and shine */
    IndexList record_of; /* for each of the frame's lights, its record or NO_RECORD */
    IndexList shadowed, beams, with_radius; /* the records of the lights that have each of these */
    size_t area_count;                      /* how many visible lights are area lights */
    size_t low_count;                       /* how many usable lights are of low importance */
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
/* Takes visible lights out, before any has a detail of its own. `records` is in rising order. */
void gobo__drop_lights(Lights *lights, const IndexList *records);
void gobo__free_lights(const gobo_hooks *hooks, Lights *lights);

/* How many records could be in view at once: all usable lights, and the facets now in view. */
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

/* Colour x intensity. The limit is far above what half floats can show, and keeps products in
 * shaders from overflowing. */
static inline vec3s light_color(const gobo_light *light)
{
    const float brightest = 1e15f;
    return (vec3s){{min_of(light->color[0] * light->intensity, brightest),
                    min_of(light->color[1] * light->intensity, brightest),
                    min_of(light->color[2] * light->intensity, brightest)}};
}

#endif
