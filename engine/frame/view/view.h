/* What the host's matrices mean: rays, planes and winding, relative to a point near the camera. */
#ifndef GOBO_FRAME_VIEW_VIEW_H
#define GOBO_FRAME_VIEW_VIEW_H

#include "frame/view/frustum.h"
#include "frame/view/rect.h"
#include "light/light.h"

/* Metres along the view axis; empty when the first is past the second. */
typedef struct DepthRange {
    float nearest, farthest;
} DepthRange;

/* A vector that changes linearly over the screen. */
typedef struct ScreenVector {
    vec3s per_x, per_y, at_zero;
} ScreenVector;

typedef struct View {
    int size[2];
    float jitter[2]; /* as in Sampling */
    vec3s origin;    /* in the world; all other positions are relative to it */
    vec3s forward;
    vec3s eye; /* the camera's position, or the direction toward an orthographic camera */
    bool orthographic, reversed, mirrored;
    bool zero_to_one;          /* view_projection's depth runs from 0 to 1, not from -1 */
    float view_projection[16]; /* column-major */
    float unproject[16];       /* as in FrameBlock */
    ScreenVector ray_origin, ray_direction; /* a point is at origin + direction x view depth */
    float depth_cycle[2];                   /* as in FrameBlock */
    Frustum frustum;
    Plane clip_rows[3]; /* x, y and w of view_projection, not normalised */
} View;

/* Where a view's samples lie. */
typedef struct Sampling {
    int size[2];
    float jitter[2]; /* pixels that the picture is moved by */
} Sampling;

/* Gives NULL, or what is wrong with the matrices. Without clip control, depth is mapped to
 * -1..1. */
const char *gobo__set_up_view(View *view, const gobo_frame *frame, Sampling sampling,
                              bool clip_control);

/* `matrix` is column-major, with depth from -1 to 1. */
Frustum gobo__frustum_of(const float matrix[16]);
bool gobo__frustum_touches_reach(const Frustum *frustum, const LightReach *reach);

/* The pixels that a box in the world may cover, from the eye on: the near plane cuts none off. */
Rect gobo__rect_in_view(const View *view, Box bounds);

static inline vec3s screen_vector_at(ScreenVector vector, float x, float y)
{
    return vec3_along(vec3_along(vector.at_zero, vector.per_x, x), vector.per_y, y);
}

static inline float view_height_at(const View *view, float depth)
{
    return (float)view->size[1] *
           glms_vec3_norm(vec3_along(view->ray_origin.per_y, view->ray_direction.per_y, depth));
}

static inline vec3s point_on_ray(const View *view, float x, float y, float depth)
{
    return vec3_along(screen_vector_at(view->ray_origin, x, y),
                      screen_vector_at(view->ray_direction, x, y), depth);
}

#endif
