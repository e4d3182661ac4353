/* The small resources that a show's options ask for. Each is listed in the show, so that the next
 * set_show() destroys it. */
#ifndef GOBO_TESTS_SHOW_RESOURCES_H
#define GOBO_TESTS_SHOW_RESOURCES_H

#include "options.h"

enum { NO_COOKIE, FLAT_COOKIE, CUBE_COOKIE, WRAPPED_COOKIE, WRAPPED_ALPHA_COOKIE, COOKIE_KINDS };
enum { CARD, SUBJECT_MATERIAL, KEPT_RESOURCES };

uint64_t keep_resource(Show *show, char kind, uint64_t id);
void destroy_resource(gobo_renderer *renderer, struct Resource resource);
Texel bumps(double u, double v);
/* It has no seam where it repeats, and is unlike itself under every flip. */
Texel waves(double u, double v);
/* `kind` is 0 for none, 1 for gobo's own and 2 for the host's. */
gobo_map new_map(Show *show, int kind, Texel (*formula)(double u, double v), bool srgb);
gobo_ies new_profile(Show *show);
gobo_mesh new_shape(Show *show, gobo_shape shape);
gobo_material new_material(Show *show, const gobo_material_desc *desc);
gobo_mesh_desc describe_card(void);
/* Each is linear in its lights, so that a lamp has a share of the picture. */
gobo_shader new_shader(Show *show, bool finishes);

#endif
