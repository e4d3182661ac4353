#include "frame/view/view.h"

#include "layouts/frame.h"

/* Row-major doubles: inverting a projection in floats loses more than a depth buffer holds. */
typedef struct Matrix {
    double at[4][4];
} Matrix;

static const Matrix IDENTITY = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

static Matrix widen(const float columns[16])
{
    Matrix matrix;
    for (int i = 0; i < 16; i++)
        matrix.at[i % 4][i / 4] = columns[i];
    return matrix;
}

static void narrow(const Matrix *matrix, float columns[16])
{
    for (int i = 0; i < 16; i++)
        columns[i] = (float)matrix->at[i % 4][i / 4];
}

static Matrix multiply(Matrix a, Matrix b)
{
    Matrix product = {0};
    for (int i = 0; i < 16; i++)
        for (int k = 0; k < 4; k++)
            product.at[i / 4][i % 4] += a.at[i / 4][k] * b.at[k][i % 4];
    return product;
}

static double cofactor(const Matrix *matrix, int row, int column)
{
    double sum = 0;
    const double *top = matrix->at[(row + 1) % 4];
    const double *middle = matrix->at[(row + 2) % 4];
    const double *bottom = matrix->at[(row + 3) % 4];
    for (int i = 0; i < 3; i++) {
        int a = (column + 1 + i) % 4;
        int b = (column + 1 + (i + 1) % 3) % 4;
        int c = (column + 1 + (i + 2) % 3) % 4;
        sum += top[a] * (middle[b] * bottom[c] - middle[c] * bottom[b]);
    }
    return (row + column) % 2 ? -sum : sum;
}

/* Gives the determinant, or 0 when it is no more than rounding. */
static double invert(const Matrix *matrix, Matrix *inverse)
{
    double determinant = 0;
    double terms = 0;
    for (int column = 0; column < 4; column++) {
        double term = matrix->at[0][column] * cofactor(matrix, 0, column);
        determinant += term;
        terms += fabs(term);
    }
    if (!(fabs(determinant) > 1e-13 * terms))
        return 0;
    for (int i = 0; i < 16; i++)
        inverse->at[i % 4][i / 4] = cofactor(matrix, i / 4, i % 4) / determinant;
    return determinant;
}

static vec3s column_of(const Matrix *matrix, int column, double scale)
{
    return (vec3s){{(float)(matrix->at[0][column] * scale), (float)(matrix->at[1][column] * scale),
                    (float)(matrix->at[2][column] * scale)}};
}

static Plane row_of(const Matrix *matrix, int row)
{
    const double *values = matrix->at[row];
    return (Plane){{{(float)values[0], (float)values[1], (float)values[2]}}, (float)values[3]};
}

static double length_of(const double vector[3])
{
    return sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
}

static Frustum frustum_of(const Matrix *clip)
{
    Frustum frustum = {0};
    for (int i = 0; i < FRUSTUM_PLANES; i++) {
        double plane[4];
        for (int k = 0; k < 4; k++)
            plane[k] = clip->at[3][k] + (i % 2 ? -1 : 1) * clip->at[i / 2][k];
        double length = length_of(plane);
        bool at_infinity = length <= 1e-12 * fabs(plane[3]);
        Plane unit = {.offset = at_infinity ? MAX_LENGTH : (float)(plane[3] / length)};
        for (int k = 0; k < 3 && !at_infinity; k++)
            unit.normal.raw[k] = (float)(plane[k] / length);
        set_frustum_plane(&frustum, i, unit);
    }
    return frustum;
}

Frustum gobo__frustum_of(const float matrix[16])
{
    Matrix clip = widen(matrix);
    return frustum_of(&clip);
}

/* From (pixel x, pixel y, z, 1) to clip space, leaving z alone. */
static Matrix from_pixels(const View *view)
{
    Matrix matrix = IDENTITY;
    for (int axis = 0; axis < 2; axis++) {
        matrix.at[axis][axis] = 2.0 / view->size[axis];
        matrix.at[axis][3] = -1;
    }
    return matrix;
}

/* Replaces the projection's depth with view depth, whose inverse holds the rays. */
static bool find_rays(View *view, Matrix clip)
{
    for (int k = 0; k < 3; k++)
        clip.at[2][k] = view->orthographic ? view->forward.raw[k] : 0;
    clip.at[2][3] = view->orthographic ? 0 : 1;
    Matrix inverse;
    if (invert(&clip, &inverse) == 0)
        return false;
    Matrix rays = multiply(inverse, from_pixels(view));
    double scale = view->orthographic ? clip.at[3][3] : length_of(clip.at[3]);
    ScreenVector across = {column_of(&rays, 0, scale), column_of(&rays, 1, scale),
                           column_of(&rays, 3, scale)};
    vec3s along = column_of(&rays, 2, 1);
    if (view->orthographic) {
        view->ray_origin = across;
        view->ray_direction = (ScreenVector){.at_zero = along};
        view->eye = glms_vec3_negate(glms_vec3_normalize(along));
        return true;
    }
    float back = -glms_vec3_dot(along, view->forward); /* from the eye to view depth 0 */
    view->eye = along;
    view->ray_direction = across;
    view->ray_origin =
        (ScreenVector){glms_vec3_scale(across.per_x, back), glms_vec3_scale(across.per_y, back),
                       vec3_along(along, across.at_zero, back)};
    return true;
}

/* Sets the origin, axis, kind and winding from `clip`, the whole of the host's transform. */
static const char *find_camera(View *view, const gobo_frame *frame, const Matrix *clip)
{
    Matrix to_view = widen(frame->view);
    Matrix from_view, from_clip;
    if (invert(&to_view, &from_view) == 0)
        return "its view matrix is singular";
    double determinant = invert(clip, &from_clip);
    if (determinant == 0)
        return "its projection matrix is singular";

    view->orthographic = length_of(clip->at[3]) == 0;
    const double *axis = view->orthographic ? to_view.at[2] : clip->at[3];
    double scale = (view->orthographic ? -1 : 1) / length_of(axis);
    double depth_along_axis = 0;
    for (int k = 0; k < 3; k++) {
        /* In perspective the eye is where clip x, y and w are all 0. */
        double eye = view->orthographic ? from_view.at[k][3] / from_view.at[3][3]
                                        : from_clip.at[k][2] / from_clip.at[3][2];
        view->origin.raw[k] = (float)(eye + frame->view_origin[k]);
        view->forward.raw[k] = (float)(axis[k] * scale);
        depth_along_axis += clip->at[2][k] * axis[k] * scale;
    }
    if (!all_within(view->origin.raw, 3, -MAX_LENGTH, MAX_LENGTH))
        return "its matrices put the camera beyond 1e15 m";
    view->reversed = view->orthographic ? depth_along_axis < 0 : from_clip.at[3][2] > 0;
    view->mirrored = (determinant > 0) != view->reversed;
    return NULL;
}

static void find_depth_cycle(View *view, const Matrix *unproject)
{
    const double cycle = DEPTH_CYCLE / 16777216.0; /* a float's step, between a half and 1 */
    const double along[3] = {unproject->at[0][2], unproject->at[1][2], unproject->at[2][2]};
    if (view->orthographic)
        view->depth_cycle[0] = (float)(cycle * length_of(along) / fabs(unproject->at[3][3]));
    else if (!(view->reversed && view->zero_to_one))
        view->depth_cycle[1] = (float)(cycle * fabs(unproject->at[3][2]));
}

const char *gobo__set_up_view(View *view, const gobo_frame *frame, Sampling sampling,
                              bool clip_control)
{
    if (!all_finite(frame->view, 16) || !all_finite(frame->projection, 16) ||
        !all_finite(frame->view_origin, 3))
        return "its view, projection or view_origin is not finite";
    *view = (View){.size = {sampling.size[0], sampling.size[1]},
                   .jitter = {sampling.jitter[0], sampling.jitter[1]},
                   .zero_to_one = frame->depth_zero_to_one && clip_control};
    Matrix as_given = multiply(widen(frame->projection), widen(frame->view));
    const char *fault = find_camera(view, frame, &as_given);
    if (fault)
        return fault;

    Matrix shift = IDENTITY;
    for (int k = 0; k < 3; k++)
        shift.at[k][3] = (double)view->origin.raw[k] - frame->view_origin[k];
    as_given = multiply(as_given, shift);
    for (int axis = 0; axis < 2; axis++)
        for (int k = 0; k < 4; k++)
            as_given.at[axis][k] +=
                2.0 * sampling.jitter[axis] / sampling.size[axis] * as_given.at[3][k];
    Matrix stretch_depth = IDENTITY; /* from 0..1 to -1..1 */
    stretch_depth.at[2][2] = 2;
    stretch_depth.at[2][3] = -1;
    Matrix clip = frame->depth_zero_to_one ? multiply(stretch_depth, as_given) : as_given;
    narrow(view->zero_to_one ? &as_given : &clip, view->view_projection);

    /* The inverse of what the GPU is given, so that rounding it does not move surfaces. */
    Matrix drawn = widen(view->view_projection);
    Matrix inverse;
    if (invert(&drawn, &inverse) == 0 || !find_rays(view, clip))
        return "its projection matrix is singular";
    inverse =
        multiply(view->zero_to_one ? inverse : multiply(inverse, stretch_depth), from_pixels(view));
    narrow(&inverse, view->unproject);
    if (!all_finite(view->unproject, 16) || !all_finite(view->view_projection, 16))
        return "its matrices are too extreme for floats";

    find_depth_cycle(view, &inverse);
    view->frustum = frustum_of(&clip);
    if (view->reversed) {
        Plane nearer = frustum_plane(&view->frustum, FAR_PLANE);
        set_frustum_plane(&view->frustum, FAR_PLANE, frustum_plane(&view->frustum, NEAR_PLANE));
        set_frustum_plane(&view->frustum, NEAR_PLANE, nearer);
    }
    for (int i = 0; i < 3; i++)
        view->clip_rows[i] = row_of(&clip, i < 2 ? i : 3);
    return NULL;
}

bool gobo__frustum_touches_reach(const Frustum *frustum, const LightReach *reach)
{
    for (int i = 0; i < FRUSTUM_PLANES; i++) {
        Plane plane = frustum_plane(frustum, i);
        float outside = -plane_distance(plane, reach->position);
        if (outside <= 0)
            continue;
        float along = glms_vec3_dot(plane.normal, reach->forward);
        float across = sqrtf(max_of(1 - along * along, 0) + 1e-6f);
        float extent = along >= reach->cosine ? 1 : along * reach->cosine + across * reach->sine;
        if (outside > extent * reach->range)
            return false;
    }
    return true;
}

Rect gobo__rect_in_view(const View *view, Box bounds)
{
    const float least_w = 1e-4f;
    return gobo__project_box(view->view_projection, least_w, box_relative_to(bounds, view->origin),
                             rect_of_size(view->size[0], view->size[1]), 1);
}
