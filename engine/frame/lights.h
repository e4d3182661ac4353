/* The frame's lights: checked, culled, packed for the GPU and grouped into draw calls. */
#ifndef GOBO_FRAME_LIGHTS_H
#define GOBO_FRAME_LIGHTS_H

#include "frame/view.h"
#include "gl/programs.h"
#include "resources/store.h"

/* Five texels of the light table: see light_record.glsl. */
typedef struct LightRecord {
    vec3s position;
    float range;
    vec3s color;
    float layers_and_shadow; /* layers + 256 x its row in the shadow table */
    vec3s forward;
    float cone_cosine;
    vec3s right;
    float cone_scale;
    float cookie_scale[2], cookie_offset[2];
} LightRecord;

/* What lights must share to be drawn together. */
typedef struct LightKind {
    Features features;
    const Cookie *cookie;
    const Profile *profile;
    size_t sun; /* which cascades, with SHADOW_CASCADES */
} LightKind;

typedef struct VisibleLight {
    uint32_t index; /* in the frame's lights */
    uint32_t kind;
    uint16_t rect[4]; /* as Rect */
} VisibleLight;

typedef ARRAY(uint32_t) IndexList;

#define NO_RECORD UINT32_MAX

typedef struct Lights {
    ARRAY(LightRecord) records;
    ARRAY(VisibleLight) packed; /* beside each record */
    size_t visible;             /* the first records; later ones light vertices from off screen */
    IndexList usable;           /* of the frame's lights, those that have no fault and shine */
    IndexList record_of;        /* for each of the frame's lights */
    IndexList shadowed, beams;  /* records */
    ARRAY(LightKind) kinds;
    IndexList kind_slots; /* a hash table of kind + 1 */
    size_t skipped;
} Lights;

/* Checks a light, reporting a fault, and looks its handles up. Leaves out shadow features. */
bool gobo__find_light_kind(gobo_renderer *renderer, const gobo_frame *frame, size_t index,
                           LightKind *kind);
/* SHADOW_MAP, SHADOW_CUBE or SHADOW_CASCADES. */
Features gobo__shadow_feature(const gobo_light *light);

/* These three are false when there is no memory. */
bool gobo__gather_lights(Lights *lights, gobo_renderer *renderer, const gobo_frame *frame,
                         const View *view);
/* Gives a usable light that is out of view a record too. */
bool gobo__pack_hidden_light(Lights *lights, gobo_renderer *renderer, const gobo_frame *frame,
                             const View *view, uint32_t index);
/* `place` is its row in the shadow table, or which sun it is. */
bool gobo__give_shadow(Lights *lights, const gobo_hooks *hooks, uint32_t record, Features feature,
                       size_t place);

void gobo__free_lights(const gobo_hooks *hooks, Lights *lights);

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
