/* Tints, added and unlit materials, baked light, decal meshes, layers and fog. */
#include "host.h"

static Solid *add_card(Vec position, gobo_alpha_mode mode)
{
    Solid *card = add_solid(GOBO_SHAPE_PLANE, position, grey(2));
    turn(card, vec(1, 0, 0), 70);
    card->material.alpha_mode = mode;
    card->material.opacity = 0.6f;
    return card;
}

static void tint(Solid *solid, Vec color, double alpha)
{
    store(solid->draw->tint, color);
    solid->draw->tint[3] = (float)alpha;
}

TEST(a_tint_multiplies_albedo_and_alpha)
{
    add_still_life();
    add_three_lights();
    tint(&scene.solids[1], vec(1, 0.3, 0.6), 0.1);
    tint(&scene.solids[2], vec(0.2, 1, 0.5), 1);
    tint(add_card(vec(0, 1, 2), GOBO_ALPHA_BLEND), vec(0.5, 0.5, 1), 0.5);
    expect_on_every_route(FILTERED);
}

TEST(tints_keep_draws_in_one_call)
{
    add_floor();
    add_three_lights();
    render();
    size_t calls = stats().draw_calls;
    for (int i = 0; i < 40; i++) {
        Solid *box = add_solid(GOBO_SHAPE_BOX, vec(0.2 * i - 4, 0.2, sin(i)), grey(0.15));
        box->draw->material = scene.draws[1].material;
        tint(box, vec(i / 40.0, 0.5, 1), 1);
    }
    expect_reference(FILTERED);
    assert_int_equal(stats().draw_calls, calls + 1);
}

TEST(a_tint_that_cuts_a_caster_out_redraws_its_shadow)
{
    add_floor();
    Solid *box = add_solid(GOBO_SHAPE_BOX, vec(0, 1, 0), grey(1));
    box->material.alpha_mode = GOBO_ALPHA_MASK;
    add_spot(vec(1, 5, 0), grey(0), 40, 40)->light->shadow = true;
    expect_reference(PENUMBRA);
    tint(box, grey(1), 0.4);
    assert_ok(gobo_render(rig.renderer, &scene.frame)); /* with the material as it was */
    expect_pixels(read_back(&rig.canvas), reference_color, CLOSE);
}

TEST(added_and_unlit_surfaces)
{
    add_still_life();
    add_three_lights();
    store(scene.frame.ambient, grey(0.2));
    scene.lights[2].shadow = true;
    scene.solids[1].material.unlit = true;
    store(scene.solids[1].material.emissive, vec(0.1, 0, 0));
    add_card(vec(1, 1.5, 2), GOBO_ALPHA_ADD);
    add_card(vec(-1, 1, 1.5), GOBO_ALPHA_ADD)->material.unlit = true;
    add_card(vec(0, 1, 2.6), GOBO_ALPHA_BLEND)->material.unlit = true;
    expect_on_every_route(PENUMBRA);
}

static const gobo_image *map;

static void paint_baked(Surface *surface)
{
    surface->occlusion =
        sample(map, surface->u, surface->v, GOBO_WRAP_REPEAT, GOBO_WRAP_REPEAT, false).color.x;
    surface->occlusion = 0.2 + 0.8 * surface->occlusion;
    surface->baked = scale(
        sample(map, surface->v, surface->u, GOBO_WRAP_REPEAT, GOBO_WRAP_REPEAT, true).color, 0.7);
}

TEST(occlusion_scales_only_ambient_light_and_a_light_map_adds)
{
    map = make_image(5, 5, GOBO_PIXELS_RGBA8, opaque_gradient);
    Solid *floor = add_floor();
    add_three_lights();
    store(scene.frame.ambient, grey(0.5));
    store(floor->material.color, srgb8(200, 230, 150));
    floor->material.occlusion_map.texture = make_texture(map, false);
    floor->material.light_map.texture = make_texture(map, true);
    memcpy(floor->material.light_map.transform, (float[6]){0, 1, 1, 0}, sizeof(float[6]));
    floor->material.light_map_scale = 0.7f;
    floor->material.occlusion_strength = 0.8f;
    floor->paint = paint_baked;
    expect_on_every_route(FILTERED);
    floor->material.alpha_mode = GOBO_ALPHA_BLEND;
    expect_on_every_route(FILTERED);
}

static void reverse_depth(void)
{
    for (int column = 0; column < 4; column++)
        scene.frame.projection[4 * column + 2] *= -1;
}

TEST(a_depth_offset_lays_a_mesh_on_a_surface)
{
    Solid *decal = add_solid(GOBO_SHAPE_PLANE, vec(0.3, 0, 0), grey(4));
    turn(decal, vec(0, 1, 0), 33);
    store(decal->material.color, vec(1, 0, 0));
    decal->material.depth_offset = 1;
    add_floor(); /* the reference keeps the first of two hits at one distance */
    scene.draws[0].transform[13] = 1e-12f;
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.05, 0), vec(1, 0.1, 1));
    add_sun(vec(0.2, -1, 0), 2);
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        decal->material.alpha_mode = i & 1 ? GOBO_ALPHA_BLEND : GOBO_ALPHA_OPAQUE;
        look(vec(0.3, i & 1 ? 1 : 3.5, 4.5), grey(0));
        if (i & 2)
            reverse_depth();
        const Tolerance within_offset = {0.01, 0.001, 0.4}; /* it gains on the box's foot too */
        expect_on_every_route(within_offset);
    }
}

TEST(shadow_layers_choose_the_casters)
{
    add_still_life();
    add_three_lights();
    scene.draws[1].layers = 2;
    scene.draws[2].layers = 0; /* lit by nothing, and casting while the mask is full */
    for (int i = 0; i < 3; i++)
        scene.lights[i].shadow = true;
    for (int turn = 0; turn < 3; turn++) {
        for (int i = 0; i < 3; i++)
            scene.lights[i].shadow_layers = (const uint8_t[]){255, 1, 2}[(i + turn) % 3];
        expect_on_every_route(PENUMBRA);
    }
}

TEST(draws_outside_the_frames_layers_are_hidden_and_still_cast)
{
    HostPlane plane;
    add_still_life();
    add_host_plane(&plane, vec(0, 2, 0), grey(1));
    scene.draws[1].layers = scene.draws[3].layers = plane.custom->layers = 2;
    scene.frame.layers = 1;
    add_sun(vec(0.5, -1, 0.4), 2)->light->shadow = true;
    expect_on_every_route(PENUMBRA);
    assert_int_equal(plane.colour_draws, 0);
    scene.lights[0].shadow_layers = 1;
    expect_on_every_route(PENUMBRA);
    delete_host_plane(&plane);
}

TEST(fog_thins_every_surface_and_leaves_the_background)
{
    add_still_life();
    add_three_lights();
    scene.solids[1].material.unlit = true;
    add_card(vec(-1.5, 1.5, 2), GOBO_ALPHA_ADD);
    add_card(vec(1, 1.5, 2.2), GOBO_ALPHA_BLEND);
    store(scene.frame.background, vec(0.1, 0.1, 0.4));
    scene.frame.fog = (gobo_fog){0.15f, {0.3f, 0.25f, 0.1f}};
    expect_on_every_route(CLOSE);
    gobo_camera camera = camera_at(vec(1, 5, 8), grey(0));
    camera.ortho_height = 7;
    use_camera(camera);
    expect_on_every_route(CLOSE);
}

/* A ray crosses an even sun's beam from 0 to `reach`, and keeps exp(-density t) of each bit. */
TEST(fog_thins_a_beam)
{
    const double density = 0.2, reach = 10;
    add_sun(vec(1, -1, 0), 40)->light->beam = true;
    scene.frame.haze = 0.1f;
    scene.frame.shadow_distance = (float)reach;
    scene.frame.fog = (gobo_fog){(float)density, {1, 1, 1}};
    double expected = 0.1 / (4 * PI) * 40 * (1 - exp(-density * reach)) / density;
    assert_near(pixel(render(), WIDTH / 2, HEIGHT / 2).x, expected, 0.02 * expected);
}

static void paint_glowing(Surface *surface)
{
    surface->albedo = surface->emissive =
        sample(map, surface->u, surface->v, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP, true).color;
}

TEST(a_wrapped_texture_can_say_that_its_bytes_are_srgb)
{
    map = make_image(32, 32, GOBO_PIXELS_RGBA8, opaque_gradient);
    gobo_gl_texture source = gobo_default_gl_texture(host_texture(map), 32, 32);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, map->pixels);
    source.srgb = true;
    Solid *floor = add_floor();
    gobo_material_desc *material = &floor->material;
    assert_ok(gobo_wrap_texture(rig.renderer, &source, &material->texture.texture));
    material->texture.wrap_u = material->texture.wrap_v = GOBO_WRAP_CLAMP;
    material->emissive_map = material->texture;
    store(material->emissive, grey(1));
    floor->paint = paint_glowing;
    Lamp *spot = add_spot(vec(0, 4, 1), grey(0), 60, 40);
    assert_ok(gobo_wrap_cookie(rig.renderer, &source, GOBO_CHANNEL_RGB, &spot->light->cookie));
    spot->flat = map;
    expect_on_every_route(FILTERED);
    glDeleteTextures(1, &source.name);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_tint_multiplies_albedo_and_alpha),
        CASE(tints_keep_draws_in_one_call),
        CASE(a_tint_that_cuts_a_caster_out_redraws_its_shadow),
        CASE(added_and_unlit_surfaces),
        CASE(occlusion_scales_only_ambient_light_and_a_light_map_adds),
        CASE(a_depth_offset_lays_a_mesh_on_a_surface),
        CASE(shadow_layers_choose_the_casters),
        CASE(draws_outside_the_frames_layers_are_hidden_and_still_cast),
        CASE(fog_thins_every_surface_and_leaves_the_background),
        CASE(fog_thins_a_beam),
        CASE(a_wrapped_texture_can_say_that_its_bytes_are_srgb),
    };
    return RUN(cases);
}
