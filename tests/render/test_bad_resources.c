/* A bad handle or resource gives a code and one message, and the renderer goes on working. */
#include "host.h"

#define REFUSED(call, code, text) assert_refused(&rig.log, call, GOBO_ERROR_##code, text)
/* Logged once, though it is repeated every frame. */
#define ALWAYS_REFUSED(call, code, text)                                                           \
    ((void)(call), pass_frames(1), (void)(call), pass_frames(2), REFUSED(call, code, text))

static void pass_frames(int count)
{
    gobo_frame empty = gobo_default_frame(1, 1);
    empty.target.framebuffer = rig.canvas.framebuffer;
    empty.path = GOBO_PATH_FORWARD;
    for (int i = 0; i < count; i++)
        assert_ok(gobo_render(rig.renderer, &empty));
}

TEST(a_call_that_is_tried_again_is_told_why_again)
{
    gobo_mesh mesh;
    for (int wait = 0; wait < 2; wait++) {
        REFUSED(gobo_create_shape(rig.renderer, 3, 1, &mesh), ARGUMENT, "shape");
        REFUSED(gobo_create_shape(rig.renderer, 3, 1, &mesh), ARGUMENT, "shape");
        pass_frames(30);
    }
}

TEST(a_null_renderer_is_refused_and_outputs_are_zeroed)
{
    gobo_mesh mesh = {1};
    gobo_texture texture = {1};
    gobo_material material = {1};
    gobo_cookie cookie = {1};
    gobo_ies ies = {1};
    gobo_sky sky = {1};
    gobo_stats counts = {.frame = 1};
    const gobo_result results[] = {
        gobo_create_renderer(NULL, NULL),
        gobo_create_mesh(NULL, NULL, &mesh),
        gobo_create_shape(NULL, 0, 1, &mesh),
        gobo_update_mesh(NULL, mesh, NULL),
        gobo_load_texture(NULL, "", NULL, &texture),
        gobo_create_texture(NULL, NULL, NULL, &texture),
        gobo_wrap_texture(NULL, NULL, &texture),
        gobo_create_material(NULL, NULL, &material),
        gobo_update_material(NULL, material, NULL),
        gobo_get_material(NULL, material, NULL),
        gobo_load_cookie(NULL, "", NULL, &cookie),
        gobo_load_cookie_faces(NULL, NULL, NULL, &cookie),
        gobo_create_cookie(NULL, NULL, 1, NULL, &cookie),
        gobo_wrap_cookie(NULL, NULL, 0, &cookie),
        gobo_get_cookie_info(NULL, cookie, NULL),
        gobo_load_ies(NULL, "", &ies),
        gobo_create_ies(NULL, "", 0, NULL, &ies),
        gobo_get_ies_info(NULL, ies, NULL),
        gobo_load_sky(NULL, "", &sky),
        gobo_create_sky(NULL, NULL, NULL, &sky),
        gobo_destroy_mesh(NULL, mesh),
        gobo_destroy_sky(NULL, sky),
        gobo_attach_program(NULL, 1),
        gobo_bind_frame_block(NULL),
        gobo_render(NULL, &scene.frame),
        gobo_compile_shaders(NULL, &scene.frame),
        gobo_measure_exposure(NULL, &scene.frame, NULL),
        gobo_get_textures(NULL, NULL),
        gobo_get_stats(NULL, &counts),
        gobo_set_camera(NULL, NULL),
    };
    for (size_t i = 0; i < COUNT(results); i++)
        assert_int_equal(results[i], GOBO_ERROR_ARGUMENT);
    assert_int_equal(
        mesh.id | texture.id | material.id | cookie.id | ies.id | sky.id | counts.frame, 0);
    gobo_destroy_renderer(NULL);
    gobo_forget_context(NULL);
    assert_null(gobo_get_hooks(NULL).log);
}

TEST(stale_foreign_and_made_up_handles)
{
    gobo_renderer *renderer = rig.renderer, *other;
    gobo_renderer_desc desc = rig_desc();
    assert_ok(gobo_create_renderer(&desc, &other));
    gobo_mesh foreign, stale = rig.shapes[GOBO_SHAPE_BOX];
    assert_ok(gobo_create_shape(other, GOBO_SHAPE_PLANE, 1, &foreign));
    ALWAYS_REFUSED(gobo_destroy_mesh(renderer, foreign), HANDLE, "another renderer's");
    assert_ok(gobo_destroy_mesh(other, foreign));
    gobo_destroy_renderer(other);

    assert_ok(gobo_destroy_mesh(renderer, stale));
    assert_ok(gobo_create_shape(renderer, GOBO_SHAPE_BOX, 1, &rig.shapes[GOBO_SHAPE_BOX]));
    ALWAYS_REFUSED(gobo_update_mesh(renderer, stale, &(gobo_mesh_desc){0}), HANDLE, "destroyed");
    pass_frames(30);
    ALWAYS_REFUSED(gobo_destroy_mesh(renderer, stale), HANDLE, "destroyed");
    uint64_t a_mesh = rig.shapes[0].id;
    ALWAYS_REFUSED(gobo_destroy_texture(renderer, (gobo_texture){a_mesh}), HANDLE, "texture");
    ALWAYS_REFUSED(gobo_destroy_material(renderer, (gobo_material){0}), HANDLE, "null");
    ALWAYS_REFUSED(gobo_destroy_cookie(renderer, (gobo_cookie){UINT64_MAX}), HANDLE, "cookie");
    ALWAYS_REFUSED(gobo_destroy_ies(renderer, (gobo_ies){1}), HANDLE, "IES");
    ALWAYS_REFUSED(gobo_destroy_sky(renderer, (gobo_sky){a_mesh}), HANDLE, "sky");
    ALWAYS_REFUSED(gobo_attach_program(renderer, 4321), ARGUMENT, "4321");
    expect_pixels(render_still_life(), reference_color, CLOSE);
}

#define BAD_MESH(change, code, text)                                                               \
    (desc = good, desc.change,                                                                     \
     ALWAYS_REFUSED(gobo_update_mesh(rig.renderer, rig.shapes[0], &desc), code, text))

TEST(a_bad_mesh_is_refused_and_the_old_one_kept)
{
    Shot before = render_still_life();
    gobo_mesh_desc desc, good = gobo_default_mesh_desc();
    good.vertex_count = good.index_count = 3;
    good.positions.data = (float[9]){0};
    good.indices = (uint32_t[]){0, 1, 2};
    BAD_MESH(positions.data = NULL, ARGUMENT, "positions");
    BAD_MESH(vertex_count = 2, ARGUMENT, "index 2");
    BAD_MESH(index_count = 2, ARGUMENT, "triangles");
    BAD_MESH(index_size = 1, ARGUMENT, "index_size");
    BAD_MESH(indices = NULL, ARGUMENT, "indices");
    BAD_MESH(vertex_count = SIZE_MAX, LIMIT, "more than");
    BAD_MESH(normals.data = ((float[9]){[4] = NAN}), ARGUMENT, "normal of vertex 1");
    gobo_mesh mesh;
    ALWAYS_REFUSED(gobo_create_mesh(rig.renderer, NULL, &mesh), ARGUMENT, "NULL");
    ALWAYS_REFUSED(gobo_create_mesh(rig.renderer, &good, NULL), ARGUMENT, "NULL");
    ALWAYS_REFUSED(gobo_create_shape(rig.renderer, 3, 1, &mesh), ARGUMENT, "shape");
    ALWAYS_REFUSED(gobo_create_shape(rig.renderer, 0, 0, &mesh), ARGUMENT, "subdivisions");
    ALWAYS_REFUSED(gobo_create_shape(rig.renderer, 0, GOBO_MAX_SUBDIVISIONS + 1, &mesh), LIMIT,
                   "subdivisions");
    expect_same(render(), before, IDENTICAL);
}

#define BAD_MATERIAL(change, code, text)                                                           \
    (desc = gobo_default_material_desc(), desc.change,                                             \
     ALWAYS_REFUSED(gobo_update_material(rig.renderer, rig.materials[0], &desc), code, text))

TEST(a_bad_material_is_refused_and_the_old_one_kept)
{
    Shot before = render_still_life();
    gobo_material_desc desc;
    size_t calls = spy.calls;
    assert_ok(gobo_update_material(rig.renderer, rig.materials[0], &scene.solids[0].material));
    assert_ok(gobo_get_material(rig.renderer, rig.materials[0], &desc));
    assert_memory_equal(desc.color, scene.solids[0].material.color, sizeof desc.color);
    assert_int_equal(spy.calls, calls);
    ALWAYS_REFUSED(gobo_get_material(rig.renderer, rig.materials[0], NULL), ARGUMENT, "NULL");
    ALWAYS_REFUSED(gobo_get_material(rig.renderer, (gobo_material){0}, &desc), HANDLE,
                   "gobo_get_material");
    assert_near(desc.opacity, 0, 0);
    gobo_texture texture = make_texture(make_image(1, 1, GOBO_PIXELS_RGBA8, gradient), true);
    BAD_MATERIAL(color[1] = 2, ARGUMENT, "color");
    BAD_MATERIAL(gloss = NAN, ARGUMENT, "gloss");
    BAD_MATERIAL(emissive[0] = INFINITY, ARGUMENT, "emissive");
    BAD_MATERIAL(shininess = -1, ARGUMENT, "shininess");
    BAD_MATERIAL(alpha_mode = GOBO_ALPHA_ADD + 1, ARGUMENT, "alpha_mode");
    BAD_MATERIAL(light_map_scale = -1, ARGUMENT, "light_map_scale");
    BAD_MATERIAL(depth_offset = NAN, ARGUMENT, "depth_offset");
    BAD_MATERIAL(occlusion_strength = 1.5f, ARGUMENT, "occlusion_strength");
    BAD_MATERIAL(transmission = NAN, ARGUMENT, "transmission");
    BAD_MATERIAL(transmission_map.texture.id = (desc.transmission = 1, 5), HANDLE,
                 "transmission_map");
    BAD_MATERIAL(texture = ((gobo_map){texture, .filter = GOBO_FILTER_NEAREST_MIPMAP + 1}),
                 ARGUMENT, "filter");
    BAD_MATERIAL(ior = -1, ARGUMENT, "ior");
    BAD_MATERIAL(reflectance = 2, ARGUMENT, "reflectance is");
    BAD_MATERIAL(reflectance_color[2] = INFINITY, ARGUMENT, "reflectance_color");
    BAD_MATERIAL(translucency = NAN, ARGUMENT, "translucency is");
    BAD_MATERIAL(translucency_color[3] = 2, ARGUMENT, "translucency_color");
    BAD_MATERIAL(sheen[1] = -1, ARGUMENT, "sheen is");
    BAD_MATERIAL(sheen_gloss = 2, ARGUMENT, "sheen_gloss");
    BAD_MATERIAL(clearcoat = 2, ARGUMENT, "clearcoat is");
    BAD_MATERIAL(clearcoat_gloss = -1, ARGUMENT, "clearcoat_gloss");
    BAD_MATERIAL(clearcoat_normal_scale = NAN, ARGUMENT, "clearcoat_normal_scale");
    BAD_MATERIAL(thickness = -1, ARGUMENT, "thickness");
    BAD_MATERIAL(absorption[2] = INFINITY, ARGUMENT, "absorption");
    BAD_MATERIAL(shader_numbers[7] = NAN, ARGUMENT, "shader_numbers");
    BAD_MATERIAL(shader.id = 5, HANDLE, "shader");
    BAD_MATERIAL(ramp.id = 5, HANDLE, "ramp");
    BAD_MATERIAL(ramp_filter = (desc.ramp = texture, GOBO_FILTER_MIPMAP), ARGUMENT, "ramp_filter");
    BAD_MATERIAL(sheen_roughness_map.texture.id = 5, HANDLE, "sheen_roughness_map");
    BAD_MATERIAL(clearcoat_map = ((gobo_map){texture, .uv_set = 2}), ARGUMENT, "clearcoat_map");
    BAD_MATERIAL(light_map.texture.id = 5, HANDLE, "light_map");
    BAD_MATERIAL(occlusion_map.texture.id = 5, HANDLE, "occlusion_map");
    BAD_MATERIAL(normal_map.texture.id = 5, HANDLE, "normal_map");
    BAD_MATERIAL(emissive_map = ((gobo_map){texture, .uv_set = 2}), ARGUMENT, "uv_set");
    assert_ok(gobo_render(rig.renderer, &scene.frame));
    expect_same(read_back(&rig.canvas), before, IDENTICAL);
}

TEST(bad_images_files_and_profiles)
{
    gobo_renderer *renderer = rig.renderer;
    gobo_image odd = *make_image(5, 3, GOBO_PIXELS_RGBA8, gradient), huge = odd, empty = odd;
    huge.width = GOBO_MAX_IMAGE_SIDE + 1;
    empty.pixels = NULL;
    gobo_cookie_options cube = gobo_default_cookie_options();
    cube.cube = true;
    gobo_texture texture;
    gobo_cookie cookie;
    gobo_ies ies;
    gobo_sky sky;
    ALWAYS_REFUSED(gobo_create_texture(renderer, &huge, NULL, &texture), LIMIT, "texture");
    ALWAYS_REFUSED(gobo_create_texture(renderer, &empty, NULL, &texture), ARGUMENT, "texture");
    ALWAYS_REFUSED(gobo_create_cookie(renderer, &huge, 1, NULL, &cookie), LIMIT, "cookie");
    ALWAYS_REFUSED(gobo_create_cookie(renderer, &odd, 0, NULL, &cookie), ARGUMENT, "cookie");
    REFUSED(gobo_create_cookie(renderer, &odd, 1, &cube, &cookie), FORMAT, "cookie");
    ALWAYS_REFUSED(gobo_create_sky(renderer, &empty, NULL, &sky), ARGUMENT, "sky");
    REFUSED(gobo_create_ies(renderer, PROFILE_TEXT, 50, "lamp", &ies), FORMAT, "lamp");
    REFUSED(gobo_load_texture(renderer, "no.png", NULL, &texture), FILE, "no.png");
    REFUSED(gobo_load_cookie(renderer, "no.tga", NULL, &cookie), FILE, "no.tga");
    REFUSED(gobo_load_sky(renderer, "no.hdr", &sky), FILE, "no.hdr");
    REFUSED(gobo_load_ies(renderer, "no.ies", &ies), FILE, "no.ies");
    REFUSED(gobo_load_cookie_faces(renderer, (const char *[6]){0}, NULL, &cookie), ARGUMENT,
            "NULL");
    assert_int_equal(texture.id | cookie.id | ies.id | sky.id, 0);
    expect_pixels(render_still_life(), reference_color, CLOSE);
}

TEST(a_hosts_texture_must_be_what_it_is_said_to_be)
{
    gobo_cookie cookie;
    gobo_gl_texture source = gobo_default_gl_texture(8765, 2, 2);
    ALWAYS_REFUSED(gobo_wrap_cookie(rig.renderer, &source, 0, &cookie), ARGUMENT, "8765");
    source.name = host_texture(make_image(2, 2, GOBO_PIXELS_RGBA8, gradient));
    ALWAYS_REFUSED(gobo_wrap_cookie(rig.renderer, &source, 9, &cookie), ARGUMENT, "channel");
    ALWAYS_REFUSED(gobo_wrap_cookie(rig.renderer, &source, GOBO_CHANNEL_STENCIL, &cookie), ARGUMENT,
                   "stencil");
    source.width = 0;
    ALWAYS_REFUSED(gobo_wrap_cookie(rig.renderer, &source, 0, &cookie), ARGUMENT, "size");
    glDeleteTextures(1, &source.name);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_call_that_is_tried_again_is_told_why_again),
        CASE(a_null_renderer_is_refused_and_outputs_are_zeroed),
        CASE(stale_foreign_and_made_up_handles),
        CASE(a_bad_mesh_is_refused_and_the_old_one_kept),
        CASE(a_bad_material_is_refused_and_the_old_one_kept),
        CASE(bad_images_files_and_profiles),
        CASE(a_hosts_texture_must_be_what_it_is_said_to_be),
    };
    return RUN(cases);
}
