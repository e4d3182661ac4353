#include "frame/lights/light_block.h"

#define EACH_LIGHT(i)                                                                              \
    for (int i = 0; i < BLOCK_LIGHTS; i++) /* NOLINT(bugprone-macro-parentheses) */

typedef struct Spheres {
    float x[BLOCK_LIGHTS], y[BLOCK_LIGHTS], z[BLOCK_LIGHTS], per_radius[BLOCK_LIGHTS];
} Spheres;

/* Floats do for ordinary vectors; gobo__light_axes() takes the tiny, huge and parallel ones. */
static void find_axes(LightBlock *block)
{
    int ordinary[BLOCK_LIGHTS];
    EACH_LIGHT (i) {
        float x = block->direction[0][i], y = block->direction[1][i], z = block->direction[2][i];
        float up_x = block->up[0][i], up_y = block->up[1][i], up_z = block->up[2][i];
        float right_x = y * up_z - z * up_y;
        float right_y = z * up_x - x * up_z;
        float right_z = x * up_y - y * up_x;
        float length = x * x + y * y + z * z;
        float across = right_x * right_x + right_y * right_y + right_z * right_z;
        float along = x * up_x + y * up_y + z * up_z;
        ordinary[i] = (min_of(length, across) > 1e-20f) & (length + across < 1e20f) &
                      (across > 1e-4f * along * along);
        float per_length = 1 / sqrtf(max_of(length, 1e-20f));
        float per_across = 1 / sqrtf(max_of(across, 1e-20f));
        block->forward[0][i] = x * per_length;
        block->forward[1][i] = y * per_length;
        block->forward[2][i] = z * per_length;
        block->right[0][i] = right_x * per_across;
        block->right[1][i] = right_y * per_across;
        block->right[2][i] = right_z * per_across;
    }
    for (int i = 0; i < block->count; i++) {
        if (ordinary[i])
            continue;
        LightAxes axes = gobo__light_axes(block->lights[i]);
        for (int k = 0; k < 3; k++) {
            block->forward[k][i] = axes.forward.raw[k];
            block->right[k][i] = axes.right.raw[k];
        }
    }
}

static void find_spheres(const LightBlock *restrict block, Spheres *restrict spheres)
{
    EACH_LIGHT (i) {
        float ahead = block->range[i] * sphere_ahead(block->cosine[i]);
        float radius = block->range[i] * sphere_radius(block->cosine[i], block->sine[i]);
        spheres->x[i] = block->position[0][i] + block->forward[0][i] * ahead;
        spheres->y[i] = block->position[1][i] + block->forward[1][i] * ahead;
        spheres->z[i] = block->position[2][i] + block->forward[2][i] * ahead;
        spheres->per_radius[i] = 1 / max_of(radius, SHORTEST_RANGE);
    }
}

/* A sphere's limits are the two planes through the eye that touch it. Along one axis of clip space
 * they are the roots t of (x - t w)^2 = |row x - t row w|^2, with the centre's x and w in radii. */
static void find_limits(const Spheres *restrict spheres, Plane row, Plane row_w, int pixels,
                        int *restrict lows, int *restrict highs)
{
    const float slack = 0.05f; /* pixels, for rounding */
    float xx = glms_vec3_norm2(row.normal);
    float xw = glms_vec3_dot(row.normal, row_w.normal);
    float ww = glms_vec3_norm2(row_w.normal);
    float half = 0.5f * (float)pixels;
    EACH_LIGHT (i) {
        float x =
            plane_at(&row, spheres->x[i], spheres->y[i], spheres->z[i]) * spheres->per_radius[i];
        float w =
            plane_at(&row_w, spheres->x[i], spheres->y[i], spheres->z[i]) * spheres->per_radius[i];
        float ahead = w * w - ww; /* above 0 when the sphere is all ahead of the eye, or behind */
        float side = x * ww - w * xw;
        float discriminant = xx * ahead + x * side + xw * (xw - x * w);
        int bounded = (discriminant > 0) & (fabsf(ahead) > 1e-3f * w * w);
        float scale = half / (bounded ? ahead : 1);
        float middle = (x * w - xw) * scale + (half + 0.5f);
        float spread = sqrtf(max_of(discriminant, 0)) * scale;
        /* A sphere that reaches behind the eye runs off one side of the screen. */
        float low = bounded & ((ahead > 0) | (side > 0)) ? middle - spread - slack : 0;
        float high = bounded & ((ahead > 0) | (side < 0)) ? middle + spread + slack : 2 * half;
        lows[i] = (int)clamp_to(low, 0, 2 * half);
        highs[i] = (int)clamp_to(high, 0, 2 * half);
    }
}

/* Only lights that stand outside the view need a look at their cones. */
static void find_visible(LightBlock *block, const View *view)
{
    float inside[BLOCK_LIGHTS] = {0};
    for (int k = 0; k < FRUSTUM_PLANES; k++) {
        Plane plane = frustum_plane(&view->frustum, k);
        EACH_LIGHT (i)
            inside[i] = min_of(inside[i], plane_at(&plane, block->position[0][i],
                                                   block->position[1][i], block->position[2][i]));
    }
    EACH_LIGHT (i)
        block->visible[i] =
            (block->rect[0][i] < block->rect[2][i]) & (block->rect[1][i] < block->rect[3][i]);
    const LightBlock *done = block;
    for (int i = 0; i < block->count; i++) {
        if (block->lights[i]->type == GOBO_LIGHT_DIRECTIONAL) {
            block->visible[i] = true;
            for (int k = 0; k < 4; k++)
                block->rect[k][i] = k < 2 ? 0 : view->size[k - 2];
        } else if (block->visible[i] & (inside[i] < 0)) {
            LightReach reach = {block_vector(done->position, i), block_vector(done->forward, i),
                                block->range[i], block->cosine[i], block->sine[i]};
            block->visible[i] = gobo__frustum_touches_reach(&view->frustum, &reach);
        }
    }
}

void gobo__cull_block(LightBlock *block, const View *view)
{
    Spheres spheres;
    find_axes(block);
    find_spheres(block, &spheres);
    for (int axis = 0; axis < 2; axis++)
        find_limits(&spheres, view->clip_rows[axis], view->clip_rows[2], view->size[axis],
                    block->rect[axis], block->rect[2 + axis]);
    find_visible(block, view);
}
