/* The views that gobo draws for itself before one of the host's: probes' faces, and mirrors. They
 * share that view's world, and leave its setup as they found it. */
#ifndef GOBO_INNER_VIEWS_H
#define GOBO_INNER_VIEWS_H

#include "passes/pipeline.h"

/* Once the world is gathered. Makes no GL call. */
gobo_result gobo__plan_inner_views(Pipeline *pipeline);
/* In the state of STATE_DRAW, or STATE_CALLBACKS for a world with custom draws. */
gobo_result gobo__draw_inner_views(Pipeline *pipeline);

static inline bool has_inner_views(const Pipeline *pipeline)
{
    return pipeline->scene.probes.due_count > 0 || pipeline->scene.mirrors.count > 0;
}

#endif
