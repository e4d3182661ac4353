/* What a frame should show: a ray caster in doubles that shares no code with the library. */
#ifndef GOBO_TESTS_REFERENCE_H
#define GOBO_TESTS_REFERENCE_H

#include "vec.h"

enum { MAX_LIGHTS = 1024, MAX_SOLIDS = 128, MAX_CUSTOM_DRAWS = 8 };

typedef struct Surface {
    Vec position, normal;
    Vec right, up; /* of the image on a flat face */
    double u, v;
    Vec albedo, emissive;
    double gloss, metallic, alpha;
    double occlusion, transmission;
    Vec baked;
} Surface;

/* A draw as the reference sees it. */
typedef struct Solid {
    gobo_shape shape;
    gobo_draw *draw;
    gobo_material_desc material;
    void (*paint)(Surface *surface); /* optional: what its maps and vertex colours do */
} Solid;

typedef enum Tier { TIER_PIXEL, TIER_VERTEX, TIER_SH } Tier;

/* What a light's handles stand for. Directions have length 1, and +Z is ahead of the light. */
typedef struct Lamp {
    gobo_light *light;
    const gobo_image *flat; /* a flat cookie, read through `channel` */
    gobo_cookie_channel channel;
    Vec (*around)(Vec direction); /* a cube cookie */
    double (*profile)(Vec direction);
    Tier tier;
    const gobo_image *second; /* the second cookie's RGB */
} Lamp;

typedef struct Scene {
    gobo_frame frame;
    gobo_light lights[MAX_LIGHTS];
    Lamp lamps[MAX_LIGHTS];
    gobo_draw draws[MAX_SOLIDS];
    Solid solids[MAX_SOLIDS];
    gobo_custom_draw custom_draws[MAX_CUSTOM_DRAWS];
    size_t solid_count;        /* those past the frame's draw_count are drawn by the test itself */
    Vec (*sky)(Vec direction); /* radiance */
    Vec (*ambient)(const Solid *solid, Vec normal); /* added to the frame's uniform ambient */
} Scene;

typedef struct Ray {
    Vec origin, direction;
} Ray;

typedef struct Hit {
    const Solid *solid; /* NULL for a miss */
    double distance;
    Surface surface;
} Hit;

/* Pixel coordinates start at the bottom left corner, so the first centre is (0.5, 0.5). */
Ray pixel_ray(const gobo_frame *frame, double x, double y);
double window_depth(const gobo_frame *frame, Vec position);
double view_depth(const gobo_frame *frame, Vec position);
Hit first_visible(const Scene *world, Ray ray, double beyond);
bool is_blocked(const Scene *world, Ray ray, double length, uint8_t layers);
Vec unabsorbed(const Solid *solid); /* the share of light that thick glass passes */
Vec tint_along(const Scene *world, Ray ray, double length, uint8_t layers); /* of glass */

/* E at a point, and the direction from there to the light. */
Vec light_arriving(const Scene *world, const Lamp *lamp, Vec position, Vec *to_light);
Vec reference_color(const Scene *world, double x, double y);

#endif
