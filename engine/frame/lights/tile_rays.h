/* Where a square tile of the screen can meet a light's volume. */
#ifndef GOBO_FRAME_LIGHTS_TILE_RAYS_H
#define GOBO_FRAME_LIGHTS_TILE_RAYS_H

#include "frame/view/view.h"
#include "layouts/lights.h"
#include "light/ray_span.h"

#define DEPTH_ROUNDING 1e-4f /* the share of a depth that a shader's may differ by */

/* A tile's central ray. The rest of the tile is within `spread` + `widening` x depth of it. */
typedef struct TileRay {
    vec3s origin, direction;
    float depth_in_metre, spread, widening;
} TileRay;

static inline float half_diagonal(const ScreenVector *vector, float pixels)
{
    float skew = 2 * fabsf(glms_vec3_dot(vector->per_x, vector->per_y));
    return 0.5f * pixels *
           sqrtf(glms_vec3_norm2(vector->per_x) + glms_vec3_norm2(vector->per_y) + skew);
}

/* The ray of the square of `side` pixels around (x, y). */
static inline TileRay tile_ray(const View *view, float x, float y, float side)
{
    vec3s step = screen_vector_at(view->ray_direction, x, y);
    float depth_in_metre = 1 / glms_vec3_norm(step);
    return (TileRay){screen_vector_at(view->ray_origin, x, y),
                     glms_vec3_scale(step, depth_in_metre), depth_in_metre,
                     half_diagonal(&view->ray_origin, side),
                     half_diagonal(&view->ray_direction, side)};
}

/* The view depths of the sphere around a light's volume. */
static inline DepthRange light_depths(const View *view, const LightRecord *record)
{
    float cosine = 1 - record->cone_versine,
          sine = sqrtf(max_of(record->cone_versine * (1 + cosine), 0));
    vec3s centre =
        vec3_along(record->position, record->forward, record->range * sphere_ahead(cosine));
    float depth = glms_vec3_dot(centre, view->forward);
    float radius = record->range * sphere_radius(cosine, sine);
    radius += DEPTH_ROUNDING * (fabsf(depth) + radius);
    return (DepthRange){depth - radius, depth + radius};
}

/* The tile can be lit only where its ray meets the light's volume, grown by the tile's thickness.
 */
static inline DepthRange narrow_to_tile(const TileRay *ray, const LightRecord *record,
                                        DepthRange range)
{
    float deepest = max_of(fabsf(range.nearest), fabsf(range.farthest));
    float thickness = ray->spread + (ray->widening + DEPTH_ROUNDING) * deepest;
    RaySpan span =
        span_near_light(glms_vec3_sub(ray->origin, record->position), ray->direction,
                        record->forward, record->range, 1 - record->cone_versine, thickness);
    return (DepthRange){max_of(range.nearest, (float)span.from * ray->depth_in_metre),
                        min_of(range.farthest, (float)span.to * ray->depth_in_metre)};
}

#endif
