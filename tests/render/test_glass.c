/* Materials with transmission. */
#include "fixture.h"

static Solid *add_pane(Vec position, Vec color)
{
    Solid *pane = add_solid(GOBO_SHAPE_PLANE, position, grey(2.5));
    turn(pane, vec(1, 0, 0), 70);
    store(pane->material.color, color);
    pane->material.transmission = 1;
    return pane;
}

TEST(clear_glass_keeps_96_percent_of_each_colour_that_it_passes)
{
    store(scene.frame.background, grey(2));
    store(scene.frame.ambient, grey(5));
    Solid *pane = add_solid(GOBO_SHAPE_BOX, grey(0), vec(9, 9, 0.1));
    store(pane->material.color, vec(1, 0.5, 0));
    pane->material.transmission = 1;
    pane->material.opacity = 0.1f; /* which an opaque material ignores */
    look(vec(0, 0, 5), grey(0));
    Vec seen = pixel(render(), WIDTH / 2, HEIGHT / 2);
    assert_near(norm(sub(seen, vec(1.92, 0.96, 0))), 0, 0.01);
    pane->material.double_sided = true;
    seen = pixel(render(), WIDTH / 2, HEIGHT / 2);
    assert_near(norm(sub(seen, vec(1.843, 0.461, 0))), 0, 0.01);
    pane->material.metallic = 1;
    assert_near(pixel(render(), WIDTH / 2, HEIGHT / 2).x, 5, 0.01);
}

TEST(panes_tint_what_is_behind_them_and_keep_their_highlights)
{
    add_still_life();
    add_three_lights();
    store(scene.frame.ambient, grey(0.2));
    add_pane(vec(0.6, 1.3, 1.6), vec(1, 0.3, 0.3))->material.transmission = 0.7f;
    add_pane(vec(-0.6, 1.3, 2.6), vec(0.4, 0.9, 1))->material.gloss = 0.6f;
    expect_on_every_route(CLOSE);
    scene.solids[4].material.alpha_mode = GOBO_ALPHA_BLEND;
    scene.solids[4].material.opacity = 0.5f;
    scene.frame.fog = (gobo_fog){0.1f, {0.3f, 0.2f, 0.1f}};
    scene.frame.shading = GOBO_SHADING_BLINN;
    scene.lights[2].shadow = true;
    expect_on_every_route(PENUMBRA);
}

TEST(a_near_pane_tints_the_light_of_a_far_one_of_the_same_material)
{
    store(scene.frame.background, grey(1));
    for (int i = 0; i < 2; i++) {
        Solid *pane = add_pane(vec(0, 1.3, 1 + i), vec(1, 0.5, 0.2));
        store(pane->material.emissive, grey(0.5));
    }
    take_route(GRID);
    expect_reference(CLOSE);
    Shot apart = render();
    scene.draws[1].material = scene.draws[0].material;
    expect_same(render(), apart, ROUNDING);
}

static const gobo_image *map;

static void paint_clearness(Surface *surface)
{
    surface->transmission *=
        sample(map, surface->u, surface->v, GOBO_WRAP_REPEAT, GOBO_WRAP_REPEAT, false).color.x;
}

TEST(a_map_says_where_it_is_clear)
{
    map = make_image(5, 5, GOBO_PIXELS_RGBA8, opaque_gradient);
    add_still_life();
    add_three_lights();
    Solid *pane = add_pane(vec(0, 1.3, 2), vec(0.8, 1, 0.6));
    pane->material.transmission_map.texture = make_texture(map, false);
    pane->material.light_map.texture = make_texture(map, true); /* which glass ignores */
    pane->paint = paint_clearness;
    expect_on_every_route(FILTERED);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(clear_glass_keeps_96_percent_of_each_colour_that_it_passes),
        CASE(panes_tint_what_is_behind_them_and_keep_their_highlights),
        CASE(a_near_pane_tints_the_light_of_a_far_one_of_the_same_material),
        CASE(a_map_says_where_it_is_clear),
    };
    return RUN(cases);
}
