/* Finds which of a lamp's maps are out of date, and the casters that those see. It changes nothing
 * but its own results, so the host's threads can survey all lamps at once. */
#ifndef GOBO_FRAME_SHADOWS_SURVEY_H
#define GOBO_FRAME_SHADOWS_SURVEY_H

#include "frame/shadows/lamp_view.h"

/* Memory for lists of casters. A survey needs room for them all, and keeps what it lists. */
typedef struct SurveyRoom {
    uint32_t *casters;
    uint8_t *faces; /* for each caster, a bit for each face that sees it */
    size_t count;
} SurveyRoom;

typedef struct Survey {
    bool done;
    uint8_t stale;   /* a bit for each face that is out of date */
    uint64_t nearby; /* the sum of the hashes of the casters in its reach */
    float near_plane;
    float spread[2], texel; /* spread is LampView's; texel is a texel's width 1 m away */
    SurveyRoom found;
} Survey;

/* Moves `room` on past what it has listed. */
Survey gobo__survey_lamp(const CasterSet *casters, const Shadow *shadow, const gobo_light *light,
                         SurveyRoom *room);

#endif
