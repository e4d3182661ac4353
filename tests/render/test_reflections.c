/* Reflections, against a sky of a thousand small suns. */
#include "fixture.h"
#include "host.h"

static Scene suns;
static double turned; /* radians */

static Vec sky_color(Vec direction)
{
    Vec in_sky = vec(direction.x * cos(turned) - direction.z * sin(turned), direction.y,
                     direction.z * cos(turned) + direction.x * sin(turned));
    return along(color_wheel(in_sky),
                 vec(in_sky.x * in_sky.z, in_sky.y * in_sky.x, in_sky.z * in_sky.z), 0.2);
}

static Texel panorama_texel(double u, double v)
{
    return (Texel){sky_color(panorama_direction(u, v)), 1};
}

static int painted_face;

static Texel face_texel(double u, double v)
{
    return (Texel){sky_color(unit(cube_direction(painted_face, u, v))), 1};
}

static gobo_sky make_sky(Texel (*formula)(double u, double v), int width)
{
    gobo_sky sky;
    assert_ok(gobo_create_sky(
        rig.renderer, make_image(width, width / 2, GOBO_PIXELS_RGBA32F, formula), NULL, &sky));
    return sky;
}

static Vec under_suns(const Scene *world, double x, double y)
{
    (void)world;
    return reference_color(&suns, x, y);
}

static Shot picture_under_suns(void)
{
    suns = scene;
    suns.frame.light_count = MAX_LIGHTS;
    store(suns.frame.ambient, grey(0));
    for (int i = 0; i < MAX_LIGHTS; i++) {
        double height = 1 - 2 * (i + 0.5) / MAX_LIGHTS, radius = sqrt(1 - height * height);
        Vec toward = vec(radius * cos(2.399963 * i), height, radius * sin(2.399963 * i));
        suns.lights[i] = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
        suns.lights[i].intensity = (float)(4 * PI / MAX_LIGHTS);
        store(suns.lights[i].direction, scale(toward, -1));
        Vec sky = scale(sky_color(toward), scene.frame.sky.id ? scene.frame.sky_intensity : 0);
        store(suns.lights[i].color, add(sky, load(scene.frame.ambient)));
        suns.lamps[i] = (Lamp){.light = &suns.lights[i]};
    }
    return picture_of(under_suns);
}

static gobo_material_desc *stage_ball(float gloss, float metallic)
{
    clear_scene();
    turned = 0;
    look(vec(1, 1, 2), grey(0));
    gobo_material_desc *material = &add_solid(GOBO_SHAPE_SPHERE, grey(0), grey(2))->material;
    material->gloss = gloss;
    material->metallic = metallic;
    store(material->color, srgb8(240, 200, 120));
    scene.frame.reflections = scene.frame.hide_sky = true;
    return material;
}

TEST(metal_and_paint_at_each_roughness_under_a_sky_or_even_light)
{
    turned = 0;
    gobo_sky sky = make_sky(panorama_texel, 128);
    for (int i = 0; i < 8; i++) {
        NOTE("case %d", i);
        stage_ball(i % 4 == 3 ? 0.3f : 0.3f * (float)(i % 4), (float)(i / 4 % 2));
        scene.frame.sky = i % 4 == 3 ? (gobo_sky){0} : sky;
        store(scene.frame.ambient, vec(0.1, 0.2, 0.3));
        Shot expected = picture_under_suns();
        take_route(i % ROUTES);
        expect_mean_error(render(), expected, 0.04);
    }
}

static Vec mirrored(const Scene *world, double x, double y)
{
    Ray ray = pixel_ray(&world->frame, x, y);
    Hit hit = first_visible(world, ray, 0);
    Vec normal = hit.surface.normal;
    Vec seen =
        hit.solid ? along(ray.direction, normal, -2 * dot(ray.direction, normal)) : ray.direction;
    return scale(sky_color(seen), world->frame.sky_intensity);
}

static void stage_mirror(gobo_sky sky)
{
    store(stage_ball(1, 1)->color, grey(1));
    scene.frame.sky = sky;
    scene.frame.hide_sky = false;
}

TEST(a_sky_can_be_turned_scaled_and_hidden)
{
    turned = 0;
    gobo_sky sky = make_sky(panorama_texel, 256);
    stage_mirror(sky);
    scene.frame.sky_rotation = (float)(turned = 1.1);
    scene.frame.sky_intensity = 3;
    expect_mean_error(render(), picture_of(mirrored), 0.02);
    scene.frame.hide_sky = true;
    scene.frame.reflections = false;
    scene.solids[0].material.metallic = 0;
    Shot lit_by_turned = render();
    assert_near(pixel(lit_by_turned, 0, 0).x, 0, 0);
    scene.frame.sky = make_sky(panorama_texel, 256); /* painted as turned */
    scene.frame.sky_rotation = 0;
    expect_same(render(), lit_by_turned, ROUNDING);
}

static void paint_cube(GLuint cube, gobo_image faces[6])
{
    glBindTexture(GL_TEXTURE_CUBE_MAP, cube);
    for (painted_face = 0; painted_face < 6; painted_face++) {
        faces[painted_face] = *make_image(32, 32, GOBO_PIXELS_RGBA32F, face_texel);
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + painted_face, 0, GL_RGBA16F, 32, 32, 0,
                     GL_RGBA, GL_FLOAT, faces[painted_face].pixels);
    }
}

TEST(a_sky_from_faces_or_from_a_cube_map_that_changes)
{
    gobo_image faces[6];
    gobo_gl_texture source = gobo_default_gl_texture(0, 32, 32);
    gobo_sky skies[2];
    glGenTextures(1, &source.name);
    turned = 2;
    paint_cube(source.name, faces);
    assert_refused(&rig.log, gobo_wrap_sky(rig.renderer, &source, &skies[1]), GOBO_ERROR_ARGUMENT,
                   "cube");
    source.cube = true;
    assert_ok(gobo_wrap_sky(rig.renderer, &source, &skies[1]));
    turned = 0;
    paint_cube(source.name, faces);
    assert_ok(gobo_refresh_sky(rig.renderer, skies[1]));
    assert_ok(gobo_create_sky_faces(rig.renderer, faces, NULL, &skies[0]));
    assert_refused(&rig.log, gobo_refresh_sky(rig.renderer, skies[0]), GOBO_ERROR_ARGUMENT,
                   "wrapped");
    for (int i = 0; i < 2; i++) {
        stage_mirror(skies[i]);
        expect_mean_error(render(), picture_of(mirrored), 0.02);
        stage_ball(0, 0);
        scene.frame.sky = skies[i];
        expect_mean_error(render(), picture_under_suns(), 0.03);
    }
    assert_ok(gobo_destroy_sky(rig.renderer, skies[1]));
    assert_true(glIsTexture(source.name));
    assert_refused(&rig.log, gobo_refresh_sky(rig.renderer, skies[1]), GOBO_ERROR_HANDLE, "sky");
    glDeleteTextures(1, &source.name);
}

static Texel one_bright_texel(double u, double v)
{
    return (Texel){grey((int)(u * 512) == 470 && (int)(v * 256) == 110 ? 50000 : 0), 1};
}

/* From its peak, a highlight falls away along every row. */
TEST(a_sun_in_the_sky_leaves_no_spots)
{
    gobo_sky sky = make_sky(one_bright_texel, 512);
    use_canvas(2 * WIDTH, 2 * HEIGHT, true);
    for (int i = 0; i < 4; i++) {
        stage_ball(0.2f * (float)(i + 1), 1);
        scene.frame.sky = sky;
        Shot shot = render();
        double rises = 0, peak = 0;
        for (int y = HEIGHT / 2; y < 3 * HEIGHT / 2; y++) {
            double last = 0, climbed = 0, highest = 0;
            for (int x = WIDTH - 30; x < WIDTH + 30; x++) {
                double here = pixel(shot, x, y).x;
                climbed += fmax(here - last, 0);
                highest = fmax(highest, last = here);
            }
            rises = fmax(rises, climbed - highest);
            peak = fmax(peak, highest);
        }
        assert_true(peak > 1);
        assert_near(rises / peak, 0, 0.04);
    }
}

static Texel dim_room(double u, double v)
{
    (void)u, (void)v;
    return (Texel){vec(0.2, 0.1, 0.05), 1};
}

TEST(a_draw_or_a_probe_can_have_surroundings_of_its_own)
{
    turned = 0;
    gobo_sky outdoors = make_sky(panorama_texel, 64), room = make_sky(dim_room, 2);
    gobo_sh probe = {0};
    assert_ok(gobo_sh_add_ambient(&probe, (float[]){0.2f, 0.1f, 0.05f}));
    for (Route route = TILES; route < ROUTES; route++) {
        stage_ball(0.7f, 0.5f);
        take_route(route);
        add_solid(GOBO_SHAPE_SPHERE, vec(-1, 0, 1), grey(0.5))->draw->material =
            scene.draws[0].material;
        scene.frame.sky = room;
        Shot expected = render();
        scene.frame.sky = outdoors;
        scene.draws[0].sky = room;
        assert_true(largest_change(render(), expected) > 0.1); /* the other is still outside */
        scene.draws[1].sh = &probe;
        expect_same(render(), expected, FILTERED);
    }
    assert_ok(gobo_destroy_sky(rig.renderer, room));
    assert_refused(&rig.log, submit() == GOBO_ERROR_SKIPPED ? GOBO_ERROR_HANDLE : GOBO_OK,
                   GOBO_ERROR_HANDLE, "its sky");
}

TEST(a_hosts_shader_reflects_when_it_asks)
{
    static const char *const ENDINGS[] = {"gobo_write_surface(surface);", WRITE_LIT};
    turned = 0;
    gobo_sky sky = make_sky(panorama_texel, 64), room = make_sky(dim_room, 2);
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        clear_scene();
        scene.frame.reflections = scene.frame.hide_sky = true;
        scene.frame.sky = sky;
        Solid *floor = add_floor();
        floor->material.metallic = 0.8f;
        floor->material.gloss = 0.8f;
        Shot expected = render();
        HostPlane plane;
        stage_host_plane(&plane, floor, i % 2 ? GOBO_STAGE_OPAQUE : GOBO_STAGE_GBUFFER,
                         ENDINGS[i % 2]);
        define_for_host_plane(&plane, "GOBO_REFLECTIONS", ENDINGS[i % 2]);
        scene.frame.sky = i < 2 ? sky : room;
        plane.custom->sky = i < 2 ? (gobo_sky){0} : sky;
        expect_same(render(), expected, FILTERED);
        delete_host_plane(&plane);
    }
}

static void cover_screen(const gobo_draw_context *context, void *user)
{
    (void)context;
    draw_fullscreen(*(GLuint *)user, 0);
}

TEST(they_wait_for_decals_and_are_dimmed_by_occlusion)
{
    turned = 0;
    gobo_sky sky = make_sky(panorama_texel, 64);
    for (int own = 0; own < 2; own++) {
        gobo_material_desc *material = stage_ball(0.6f, 0.7f);
        *(own ? &scene.draws[0].sky : &scene.frame.sky) = sky;
        double open = total(render());
        material->occlusion_map.texture =
            make_texture(make_image(1, 1, GOBO_PIXELS_RGBA8, dim_room), false);
        Shot expected = render();
        assert_near(total(expected) / open, 0.2, 0.005);
        /* A decal that halves the albedo dims a draw's own sky too, though that is reflected first.
         */
        GLuint program = fullscreen_program(
            gobo_get_glsl(GOBO_GLSL_DECAL),
            "void main() { GoboDecal decal = gobo_default_decal(); decal.albedo = vec3(0.0);\n"
            "decal.albedo_opacity = 0.5; gobo_write_decal(decal); }");
        add_custom(GOBO_STAGE_DECALS, cover_screen, &program);
        Shot painted = render();
        scene.frame.custom_draw_count = 0;
        store(material->color, scale(load(material->color), 0.5));
        if (own)
            assert_near(total(painted) / total(render()), 1, 0.02);
        else
            expect_same(painted, render(), FILTERED);
        glDeleteProgram(program);
    }
}

TEST(they_cost_nothing_until_a_pbr_frame_asks)
{
    stage_ball(0.5f, 1);
    scene.frame.sky = make_sky(panorama_texel, 64);
    scene.frame.shading = GOBO_SHADING_PHONG;
    Shot asked = render();
    size_t before = stats().gpu_bytes;
    scene.frame.reflections = false;
    expect_same(render(), asked, IDENTICAL);
    assert_int_equal(stats().reflection_bytes, 0);
    scene.frame.reflections = true;
    scene.frame.shading = GOBO_SHADING_PBR;
    assert_ok(gobo_compile_shaders(rig.renderer, &scene.frame));
    assert_true(stats().reflection_bytes > 0 &&
                stats().gpu_bytes == before + stats().reflection_bytes);
    size_t links = spy.links, textures = spy.textures;
    render();
    assert_true(spy.links == links && spy.textures == textures);
}

TEST(each_layer_reflects_what_its_formula_sums_to)
{
    turned = 0;
    gobo_sky sky = make_sky(panorama_texel, 128);
    for (Layer layer = 0; layer <= ALL_LAYERS; layer++) {
        NOTE("layer %d", layer);
        store(stage_ball(0.4f, 0)->color, srgb8(120, 90, 60));
        give_layer(&scene.solids[0], layer);
        scene.frame.sky = sky;
        take_route(layer % 2 ? GRID : TILES);
        expect_mean_error(render(), picture_under_suns(), layer == MULTISCATTER ? 0.055 : 0.025);
    }
}

TEST(black_velvet_in_even_light_is_darkest_in_the_middle)
{
    gobo_material_desc *velvet = stage_ball(0, 0);
    store(velvet->color, grey(0)), store(velvet->sheen, grey(1));
    velvet->reflectance = 0, velvet->sheen_gloss = 0.78f;
    store(scene.frame.ambient, grey(1));
    Shot shot = render();
    double last = 0;
    for (int x = WIDTH / 2; x < WIDTH / 2 + 18; x++) {
        assert_true(pixel(shot, x, HEIGHT / 2).x > last - 1e-4);
        last = pixel(shot, x, HEIGHT / 2).x;
    }
    assert_true(last > 0.02);
}

TEST(with_multiscatter_white_metal_gives_back_all_of_an_even_light)
{
    store(stage_ball(0, 1)->color, grey(1));
    store(scene.frame.ambient, grey(1));
    assert_true(pixel(render(), WIDTH / 2, HEIGHT / 2).x < 0.35);
    scene.frame.multiscatter = true;
    for (int step = 0; step < 5; step++) {
        scene.solids[0].material.gloss = 0.2f * (float)step;
        assert_near(pixel(render(), WIDTH / 2 + 4 * step, HEIGHT / 2).x, 1, 0.005);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(metal_and_paint_at_each_roughness_under_a_sky_or_even_light),
        CASE(a_sky_can_be_turned_scaled_and_hidden),
        CASE(a_sky_from_faces_or_from_a_cube_map_that_changes),
        CASE(a_sun_in_the_sky_leaves_no_spots),
        CASE(a_draw_or_a_probe_can_have_surroundings_of_its_own),
        CASE(a_hosts_shader_reflects_when_it_asks),
        CASE(they_wait_for_decals_and_are_dimmed_by_occlusion),
        CASE(they_cost_nothing_until_a_pbr_frame_asks),
        CASE(each_layer_reflects_what_its_formula_sums_to),
        CASE(black_velvet_in_even_light_is_darkest_in_the_middle),
        CASE(with_multiscatter_white_metal_gives_back_all_of_an_even_light),
    };
    return RUN(cases);
}
