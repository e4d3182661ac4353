/* Motion vectors and jitter, against where the reference's rays say that each point was. */
#include "host.h"
#include "ribbon.h"

static gobo_frame last_frame;
static gobo_draw last_draws[MAX_SOLIDS];

static Vec transformed(const float matrix[16], Vec point)
{
    Vec result = load(matrix + 12);
    for (size_t k = 0; k < 3; k++)
        result = along(result, load(matrix + 4 * k), part(point, (int)k));
    return result;
}

/* The matrix only turns, scales and moves. */
static Vec untransformed(const float matrix[16], Vec point)
{
    Vec offset = sub(point, load(matrix + 12)), x = load(matrix), y = load(matrix + 4),
        z = load(matrix + 8);
    return vec(dot(offset, x) / dot(x, x), dot(offset, y) / dot(y, y), dot(offset, z) / dot(z, z));
}

static Vec pixel_of(const gobo_frame *frame, Vec point)
{
    Vec seen = transformed(frame->view, sub(point, load(frame->view_origin)));
    Vec clip = transformed(frame->projection, seen);
    double w = frame->projection[11] * seen.z + frame->projection[15];
    return vec((0.5 * clip.x / w + 0.5) * frame->target.width,
               (0.5 * clip.y / w + 0.5) * frame->target.height, 0);
}

/* A draw is known by its tint's alpha, so that the list may be shuffled. */
static Vec true_motion(const Scene *world, double x, double y)
{
    Ray ray = pixel_ray(&world->frame, x, y);
    Hit hit = first_visible(world, ray, 0);
    Vec before = hit.solid ? hit.surface.position : along(ray.origin, ray.direction, 1e7);
    for (size_t i = 0; hit.solid && i < last_frame.draw_count; i++)
        if (last_draws[i].tint[3] == hit.solid->draw->tint[3])
            before = transformed(last_draws[i].transform,
                                 untransformed(hit.solid->draw->transform, hit.surface.position));
    return sub(vec(x, y, 0), pixel_of(&last_frame, before));
}

static void remember(void)
{
    last_frame = scene.frame;
    memcpy(last_draws, scene.draws, sizeof last_draws);
}

static void start_from_here(void)
{
    for (size_t i = 0; i < scene.solid_count; i++)
        scene.draws[i].tint[3] = 1 + (float)i;
    scene.frame.debug_view = GOBO_VIEW_MOTION;
    render();
    remember();
}

/* A few pixels at silhouettes may fall on the other side. */
static void expect_motion(Shot shot, Oracle oracle)
{
    int wrong = 0, moving = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            Vec expected = oracle(&scene, x + 0.5, y + 0.5);
            wrong += norm(sub(pixel(shot, x, y), expected)) > 0.02 + 0.002 * norm(expected);
            moving += norm(expected) > 0.3;
        }
    if (wrong > 8 || moving < 50)
        fail_msg("%d pixels are wrong, and %d move (%s)", wrong, moving, rig.note);
}

TEST(the_camera_moves_a_still_world_and_only_turns_the_sky)
{
    for (int i = 0; i < 3; i++) {
        NOTE("case %d", i);
        clear_scene();
        add_still_life();
        scene.frame.depth_zero_to_one = i == 2;
        for (int frame = 0; frame < 2; frame++) {
            gobo_camera camera = camera_at(vec(0.3 + frame * 0.4, 2 + 0.1 * i, 5 - frame * 0.3),
                                           vec(0, 0.2 * frame, 0));
            camera.ortho_height = i == 1 ? 3.0f : 0;
            camera.far_plane = i == 2 ? INFINITY : 30;
            use_camera(camera);
            if (i == 1)
                scene.draws[0].transform[0] = scene.draws[0].transform[10] = 40; /* and no sky */
            if (frame == 0)
                start_from_here();
        }
        expect_motion(render(), true_motion);
        assert_int_equal(stats().moving_draws, 0);
    }
}

TEST(a_camera_may_retrace_its_steps_exactly)
{
    add_still_life();
    start_from_here();
    for (int frame = 1; frame < 60; frame++) {
        NOTE("frame %d", frame);
        look(vec(0.3 + 0.25 * abs((frame + 10) % 20 - 10), 3.5, 4.5), grey(0));
        expect_motion(render(), true_motion);
        remember();
    }
}

static void add_crowd(void)
{
    add_floor();
    for (int i = 0; i < 12; i++) {
        add_solid(GOBO_SHAPE_BOX, vec(1.2 * (i % 4) - 2, 0.4, 1.2 * floor(i / 4.0) - 1), grey(0.7));
        scene.draws[1 + i].material = scene.draws[1].material;
    }
}

TEST(alike_draws_are_followed_as_they_move_come_go_and_change_order)
{
    add_crowd();
    start_from_here();
    uint32_t seed = 3;
    for (int frame = 0; frame < 6; frame++) {
        NOTE("frame %d", frame);
        size_t count = scene.frame.draw_count;
        for (size_t i = 1; i < count; i++) {
            scene.draws[i].transform[12] += 0.05f * sinf(scene.draws[i].tint[3]);
            turn(&scene.solids[i], vec(0, 1, 0), 6);
            gobo_draw drawn = scene.draws[i];
            size_t other = frame % 2 ? (size_t)random_between(&seed, 1, (float)i + 0.99f) : i;
            scene.draws[i] = scene.draws[other], scene.draws[other] = drawn;
        }
        if (frame == 2) {
            scene.draws[1] = scene.draws[count - 1];
            scene.solid_count = --scene.frame.draw_count;
        }
        expect_motion(render(), true_motion);
        assert_int_equal(stats().moving_draws, scene.frame.draw_count - 1);
        assert_int_equal(stats().draw_calls, 5); /* two meshes, two for motion, and the output */
        remember();
    }
}

TEST(an_id_is_followed_however_far_and_a_cut_moves_nothing)
{
    add_crowd();
    scene.draws[1].id = 1, scene.draws[12].id = 2;
    start_from_here();
    memcpy(scene.draws[1].transform, last_draws[12].transform, sizeof scene.draws[1].transform);
    memcpy(scene.draws[12].transform, last_draws[1].transform, sizeof scene.draws[1].transform);
    expect_motion(render(), true_motion);

    scene.draws[1].transform[12] += 1;
    look(vec(1, 3, 5), grey(0));
    scene.frame.cut = true;
    Shot shot = render();
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        assert_near(norm(pixel(shot, i % WIDTH, i / WIDTH)), 0, 0.001);
}

/* Every joint and every target's offset is a shift, so the ribbon moves as a rigid draw would. */
TEST(joints_and_morph_targets_move_their_pixels)
{
    gobo_mesh_desc desc = describe_posable();
    for (int i = 0; i < VERTICES; i++)
        store(offsets[0][i], vec(0, 0.3, 0));
    Solid *solid = add_solid(GOBO_SHAPE_BOX, vec(0, -1, 0), grey(1));
    assert_ok(gobo_create_mesh(rig.renderer, &desc, &solid->draw->mesh));
    look(vec(0, 0, 3), grey(0));
    scene.frame.debug_view = GOBO_VIEW_MOTION;
    Stance *stance = scratch(sizeof *stance);
    for (int frame = 0; frame < 12; frame++) { /* long enough for the pose table to start again */
        NOTE("frame %d", frame);
        for (int joint = 0; joint < JOINTS; joint++)
            memcpy(stance->joints[joint],
                   (float[16]){1, [5] = 1, [10] = 1, [12] = 0.1f * (float)(frame % 3), [15] = 1},
                   sizeof(float[16]));
        stance->weights[0] = 0.05f * (float)frame;
        take_stance(solid->draw, stance);
        Vec motion = pixel(render(), WIDTH / 2 + 1, HEIGHT / 2);
        Vec moved = frame ? vec(frame % 3 ? 0.1 : -0.2, 0.015, 0) : grey(0);
        assert_near(
            norm(sub(motion, sub(pixel_of(&scene.frame, moved), pixel_of(&scene.frame, grey(0))))),
            0, 0.01);
    }
}

static GLuint motion_program, colour_program;
static void (*draw_host_plane)(const gobo_draw_context *context, void *user);

static void draw_moving_plane(const gobo_draw_context *context, void *user)
{
    ((HostPlane *)user)->program = context->motion ? motion_program : colour_program;
    draw_host_plane(context, user);
}

TEST(a_custom_draw_gives_its_motion_or_stands_still)
{
    HostPlane plane;
    add_floor();
    add_host_plane(&plane, vec(0, 1, 0), grey(3));
    motion_program = host_program(
        PLANE_VERTEX, gobo_get_glsl(GOBO_GLSL_MOTION),
        "in vec3 position;\nvoid main() { gobo_write_motion(position - vec3(0.3, 0, 0)); }");
    colour_program = plane.program;
    draw_host_plane = plane.custom->draw;
    plane.custom->draw = draw_moving_plane;
    start_from_here();
    last_frame.draw_count = 2;
    look(vec(0.5, 3.5, 4.5), grey(0));
    expect_motion(render(), true_motion);

    remember();
    last_frame.draw_count = 2;
    plane.custom->motion = true;
    scene.draws[1].transform[12] += 0.3f;
    expect_motion(render(), true_motion);
    glDeleteProgram(colour_program);
    delete_host_plane(&plane);
}

static gobo_textures textures;

static Vec jittered_color(const Scene *world, double x, double y)
{
    return reference_color(world, x - textures.jitter[0], y - textures.jitter[1]);
}

static Vec scaled_motion(const Scene *world, double x, double y)
{
    double across = (double)textures.width / WIDTH, up = (double)textures.height / HEIGHT;
    if (x > textures.width || y > textures.height)
        return grey(0);
    return times(
        true_motion(world, (x - textures.jitter[0]) / across, (y - textures.jitter[1]) / up),
        vec(across, up, 0));
}

static Shot copy_of_motion(void)
{
    GLuint copy = fullscreen_program(
        "",
        "uniform highp sampler2D motion;\nout vec4 color;\n"
        "void main() { color = vec4(texelFetch(motion, ivec2(gl_FragCoord.xy), 0).xy, 0, 1); }");
    glBindFramebuffer(GL_FRAMEBUFFER, rig.canvas.framebuffer);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    glViewport(0, 0, textures.width, textures.height);
    glBindTexture(GL_TEXTURE_2D, textures.motion);
    draw_fullscreen(copy, 0.5f);
    glDeleteProgram(copy);
    return read_back(&rig.canvas);
}

TEST(a_host_gets_a_jittered_picture_and_its_motion_with_no_resolve)
{
    for (Route route = TILES; route < ROUTES; route += GRID) {
        NOTE("route %d", route);
        clear_scene();
        take_route(route);
        add_still_life();
        add_three_lights();
        scene.draws[1].tint[3] = 2, scene.draws[2].tint[3] = 3;
        render();
        assert_ok(gobo_get_textures(rig.renderer, &textures));
        assert_true(textures.motion == 0 && textures.jitter[0] == 0 && textures.jitter[1] == 0);

        scene.frame.jitter = scene.frame.motion_vectors = true;
        bool visited[4][3] = {0};
        for (int frame = 0; frame < 12; frame++) {
            Shot shot = render();
            assert_ok(gobo_get_textures(rig.renderer, &textures));
            expect_pixels(shot, jittered_color, CLOSE);
            visited[(int)(4 * textures.jitter[0] + 2)][(int)(3 * textures.jitter[1] + 1.5)] = true;
        }
        int count = 0;
        for (int i = 0; i < 12; i++)
            count += visited[i / 3][i % 3];
        assert_in_range(count, 9, 12);
        assert_int_equal(stats().history_bytes, 0);

        remember();
        scene.frame.render_scale = 0.75f;
        scene.draws[1].transform[12] += 0.3f;
        look(vec(0.6, 3.5, 4.3), grey(0));
        render();
        assert_ok(gobo_get_textures(rig.renderer, &textures));
        expect_motion(copy_of_motion(), scaled_motion);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(the_camera_moves_a_still_world_and_only_turns_the_sky),
        CASE(a_camera_may_retrace_its_steps_exactly),
        CASE(alike_draws_are_followed_as_they_move_come_go_and_change_order),
        CASE(an_id_is_followed_however_far_and_a_cut_moves_nothing),
        CASE(joints_and_morph_targets_move_their_pixels),
        CASE(a_custom_draw_gives_its_motion_or_stands_still),
        CASE(a_host_gets_a_jittered_picture_and_its_motion_with_no_resolve),
    };
    return RUN(cases);
}
