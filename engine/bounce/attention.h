/* How much each district matters to the picture. It orders the work when a frame cannot do it all,
 * and has no part in what the light settles to. */
#ifndef GOBO_BOUNCE_ATTENTION_H
#define GOBO_BOUNCE_ATTENTION_H

#include "bounce/field.h"
#include "frame/view/view.h"

/* Sets District.seen and District.attention. It casts rays. `focus` is the view's origin. */
void gobo__share_attention(Field *field, const View *view, vec3s focus);
/* That of the finest district there. Outside the level there is a little, by its distance. */
float gobo__attention_at(const Field *field, vec3s point, vec3s focus);

#endif
