#include "frame/reflections/inner_frames.h"

#include "image/cookie_layout.h"

#include <cglm/struct/mat4.h>

/* An inner view's draws keep the features that the outer view gave them, so that they need no
 * second check and no other programs. An inner view ends before any anti-aliasing. */
static gobo_frame inner_frame(const gobo_frame *outer, int width, int height, uint64_t name)
{
    /* Salts the name, to keep it apart from the host's ids. */
    const uint64_t not_a_hosts = 0x6d6972726f7273;
    gobo_frame frame = *outer;
    frame.target = (gobo_target){.width = width, .height = height, .linear = outer->target.linear};
    frame.view_id = hash_word(not_a_hosts, name) | 1;
    frame.level_role = GOBO_LEVEL_BORROWS;
    frame.layers = outer->reflected_layers;
    frame.depth_zero_to_one = frame.hide_sky = false;
    frame.debug_view = GOBO_VIEW_LIT;
    frame.render_scale = 1;
    frame.bloom = 0;
    frame.jitter = frame.motion_vectors = false; /* a mirror's projection has the outer jitter */
    glm_vec3_zero(frame.background);
    if (frame.anti_aliasing != GOBO_ANTI_ALIASING_NONE)
        frame.anti_aliasing = GOBO_ANTI_ALIASING_EDGES;
    return frame;
}

gobo_frame gobo__probe_frame(const gobo_frame *outer, const Probe *probe, ProbeFace face)
{
    gobo_frame frame =
        inner_frame(outer, PROBE_SIDE, PROBE_SIDE, (uint64_t)face.probe * PROBE_FACES + face.face);
    /* Fog and haze depend on where they are seen from, and ambient occlusion would show the faces'
     * edges. */
    frame.fog.density = frame.haze = frame.ambient_occlusion = 0;
    frame.haze_volume_count = 0;
    frame.mirror_depth = 0;

    gobo_camera camera = gobo_default_camera();
    vec3s ahead = gobo__cube_direction(face.face, 0, 0, 1);
    vec3s up = glms_vec3_sub(gobo__cube_direction(face.face, 0, 1, 1), ahead);
    memcpy(camera.target, ahead.raw, sizeof camera.target);
    memcpy(camera.up, up.raw, sizeof camera.up);
    camera.fov = 2 * atanf(PROBE_SIDE / (PROBE_SIDE - 1.0f)); /* outer texels lie on the edges */
    camera.near_plane = probe->near_plane;
    camera.far_plane = INFINITY;
    gobo_set_camera(&frame, &camera);
    memcpy(frame.view_origin, probe->position.raw, sizeof frame.view_origin);
    return frame;
}

static mat4s reflection_in(Plane plane)
{
    mat4s matrix = glms_mat4_identity();
    for (int column = 0; column < 4; column++)
        for (int row = 0; row < 3; row++)
            matrix.raw[column][row] -=
                2 * plane.normal.raw[row] * (column < 3 ? plane.normal.raw[column] : plane.offset);
    return matrix;
}

/* What turns a height over the mirror into clip depth, as far as the outer view's rays can rise. */
static float depth_per_height(const View *view, const Mirror *mirror)
{
    if (view->orthographic)
        return 2 * view->clip_rows[2].offset /
               (view->frustum.offset[NEAR_PLANE] + view->frustum.offset[FAR_PLANE]);
    float steepest = 1e-6f;
    for (int corner = 0; corner < 4; corner++) {
        const Rect *pixels = &mirror->pixels;
        vec3s ray = screen_vector_at(view->ray_direction,
                                     (float)(corner & 1 ? pixels->high : pixels->low)[0],
                                     (float)(corner & 2 ? pixels->high : pixels->low)[1]);
        steepest = max_of(steepest, -glms_vec3_dot(ray, mirror->plane.normal));
    }
    return 1.99f * glms_vec3_norm(view->clip_rows[2].normal) / steepest;
}

/* The outer view, cut to the mirror's pixels, with the mirror as its near plane (Lengyel, 2005). */
static mat4s mirror_clip(const View *view, const Mirror *mirror)
{
    mat4s clip;
    memcpy(clip.raw, view->view_projection, sizeof clip.raw);
    clip = glms_mat4_mul(clip, reflection_in(mirror->plane));
    Plane nearest = mirror->plane;
    nearest.offset -=
        2e-4f * max_of(fabsf(nearest.offset), 1); /* so that the mirror itself is clipped away */
    float depth_scale = depth_per_height(view, mirror);
    for (int column = 0; column < 4; column++) {
        float *values = clip.raw[column];
        for (int axis = 0; axis < 2; axis++) {
            int side = view->size[axis], sum = mirror->pixels.low[axis] + mirror->pixels.high[axis];
            values[axis] = (values[axis] * (float)side + values[3] * (float)(side - sum)) /
                           (float)rect_side(mirror->pixels, axis);
        }
        values[2] =
            depth_scale * (column < 3 ? nearest.normal.raw[column] : nearest.offset) - values[3];
    }
    return clip;
}

gobo_frame gobo__mirror_frame(const Setup *outer, const Mirror *mirror, int number)
{
    uint64_t name = hash_word(gobo__describe_view(outer).target, (uint64_t)number);
    gobo_frame frame =
        inner_frame(outer->frame, rect_side(mirror->pixels, 0), rect_side(mirror->pixels, 1), name);
    frame.mirror_depth--;

    mat4s view;
    memcpy(view.raw, outer->frame->view, sizeof view.raw);
    view.col[3] = (vec4s){{0, 0, 0, 1}};
    view = glms_mat4_mul(view, reflection_in(mirror->plane));
    mat4s projection = glms_mat4_mul(mirror_clip(&outer->view, mirror), glms_mat4_inv(view));
    memcpy(frame.view, view.raw, sizeof frame.view);
    memcpy(frame.projection, projection.raw, sizeof frame.projection);
    memcpy(frame.view_origin, outer->view.origin.raw, sizeof frame.view_origin);
    return frame;
}
