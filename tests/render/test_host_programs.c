/* A host's programs: their names and units, and what happens when one is not set up. */
#include "host.h"

static GLuint black;

/* zink reads rubbish from a unit that has no texture. */
static void bind_own_units(void)
{
    for (GLenum unit = 8; unit-- > 0;) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, black);
    }
}

TEST(the_includes_share_a_shader_and_leave_the_host_its_names_and_units)
{
    HostPlane floor;
    add_host_floor(&floor, GOBO_STAGE_TRANSPARENT, WRITE_LIT);
    add_three_lights();
    scene.lights[2].shadow = true;
    give_cookie(&scene.lamps[2], make_image(8, 8, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    Shot expected = render();
    enum { BYTES = 1 << 18 };
    char *includes = scratch(BYTES);
    snprintf(includes, BYTES,
             "#define IN_HAZE\n#define LOWER_TIERS\n#define ON_SOFTWARE\n#define VERTEX_STAGE\n%s%s"
             "const float PI = 3.0; struct Light { float shadow; }; uniform float u_settings;\n"
             "float saturate(float x) { return x; } float falloff, shade, cookie, TRAITS;\n"
             "uniform sampler2D maps[8];\n",
             gobo_get_glsl(GOBO_GLSL_READ_GBUFFER), gobo_get_glsl(GOBO_GLSL_LIGHT));
    glDeleteProgram(floor.program);
    floor.program =
        host_program(PLANE_VERTEX, includes,
                     plane_fragment("vec2 uv = position.xz; surface.emissive = (texture(maps[0], "
                                    "uv) + texture(maps[7], uv)).rgb * 1e-9;" WRITE_LIT));
    glUseProgram(floor.program);
    glUniform1iv(glGetUniformLocation(floor.program, "maps"), 8,
                 (const GLint[]){0, 1, 2, 3, 4, 5, 6, 7});
    glUseProgram(0);
    glGenTextures(1, &black);
    glBindTexture(GL_TEXTURE_2D, black);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (uint8_t[4]){0});
    floor.beforehand = bind_own_units;
    expect_same(render(), expected, ROUNDING);
    glDeleteTextures(1, &black);
    assert_null(gobo_get_glsl(GOBO_GLSL_MOTION + 1));
    delete_host_plane(&floor);
}

static bool attached;

/* Mesa lets samplers of two types share unit 0, which is an error by the specification. */
static void let_go_of_program(void)
{
    glUseProgram(0);
    if (!attached)
        glUniform1i(0, 0);
}

TEST(a_program_that_was_not_attached_is_one_message)
{
    /* Its block is at binding 0, and zink crashes if there is no buffer there. */
    GLuint zeros;
    glGenBuffers(1, &zeros);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, zeros);
    glBufferData(GL_UNIFORM_BUFFER, 4096, scratch(4096), GL_STATIC_DRAW);
    listen_to_driver(false);
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        gobo_renderer_desc desc = rig_desc();
        desc.restore_state = i & 1;
        restart(desc);
        Shot rest = render_still_life();
        HostPlane plane;
        stage_host_plane(&plane, add_solid(GOBO_SHAPE_PLANE, vec(0, 2, 0), grey(1)),
                         GOBO_STAGE_TRANSPARENT, WRITE_LIT);
        glDeleteProgram(plane.program);
        plane.program = link_host_program("", PLANE_VERTEX, gobo_get_glsl(GOBO_GLSL_LIGHT),
                                          plane_fragment(WRITE_LIT));
        attached = false;
        plane.afterwards = i & 2 ? let_go_of_program : NULL;
        for (int frame = 0; frame < 3; frame++) {
            assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
            expect_same(read_back(&rig.canvas), rest, IDENTICAL);
        }
        assert_refused(&rig.log, GOBO_ERROR_ARGUMENT, GOBO_ERROR_ARGUMENT, "gobo_attach_program");
        assert_ok(gobo_attach_program(rig.renderer, plane.program));
        attached = true;
        expect_reference(CLOSE);
        size_t checks = spy.checks;
        render();
        assert_int_equal(spy.checks, checks);
        delete_host_plane(&plane);
    }
    glDeleteBuffers(1, &zeros);
}

static void reset_a_state_cache(void)
{
    for (GLuint unit = 0; unit < 16; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, 0);
    }
    glBindBufferBase(GL_UNIFORM_BUFFER, GOBO_UNIFORM_BINDING, 0);
    assert_ok(gobo_rebind_includes(rig.renderer));
}

TEST(a_host_that_unbinds_everything_can_have_the_includes_bound_again)
{
    HostPlane planes[HOST_STAGES];
    add_everything();
    add_every_stage(planes);
    scene.frame.cache_shadows = false;
    Shot expected = render();
    for (int i = 0; i < HOST_STAGES; i++)
        planes[i].beforehand = reset_a_state_cache;
    expect_same(render(), expected, IDENTICAL);
    assert_refused(&rig.log, gobo_rebind_includes(rig.renderer), GOBO_ERROR_ARGUMENT,
                   "no custom draw");
    assert_int_equal(gobo_rebind_includes(NULL), GOBO_ERROR_ARGUMENT);
    delete_every_stage(planes);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(the_includes_share_a_shader_and_leave_the_host_its_names_and_units),
        CASE(a_program_that_was_not_attached_is_one_message),
        CASE(a_host_that_unbinds_everything_can_have_the_includes_bound_again),
    };
    return RUN(cases);
}
