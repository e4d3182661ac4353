/* Where a lamp's one map, or the six of its cube, look. */
#ifndef GOBO_FRAME_SHADOWS_LAMP_VIEW_H
#define GOBO_FRAME_SHADOWS_LAMP_VIEW_H

#include "frame/shadows/cache.h"
#include "frame/shadows/map_view.h"

typedef struct LampView {
    int faces;
    float spread[2];  /* the tangent of half a map's angle, each way */
    float least_near; /* metres */
    LightAxes axes;
    MapView map; /* what all faces share, until it is aimed at one */
} LampView;

LampView gobo__lamp_view(const gobo_light *light, const CasterSet *casters);
/* Aims lamp->map at one face. Its near plane must be set already. */
void gobo__aim_face(LampView *lamp, const Shadow *shadow, int face);

static inline int face_width(const LampView *lamp, const Shadow *shadow)
{
    return lamp->faces > 1 ? shadow->side / 3 : shadow->side;
}

#endif
