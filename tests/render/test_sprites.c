/* A draw's uv_rect, against a material that has the same in its maps' transforms. */
#include "fixture.h"

static Texel bumps(double u, double v)
{
    return (Texel){vec(0.5 + 0.3 * sin(9 * u), 0.5 + 0.3 * cos(7 * v), 0.9), 1};
}

static gobo_mesh card_with_tangents(void)
{
    static const float POSITIONS[] = {-0.5f, 0, -0.5f, -0.5f, 0, 0.5f,
                                      0.5f,  0, -0.5f, 0.5f,  0, 0.5f};
    static const float UVS[] = {0, 0, 0, 1, 1, 0, 1, 1};
    static const float TANGENTS[] = {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1};
    static const uint16_t INDICES[] = {0, 1, 2, 2, 1, 3};
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = 4;
    desc.positions.data = POSITIONS, desc.uvs[0].data = UVS, desc.tangents.data = TANGENTS;
    desc.indices = INDICES, desc.index_count = COUNT(INDICES), desc.index_size = sizeof *INDICES;
    gobo_mesh mesh;
    assert_ok(gobo_create_mesh(rig.renderer, &desc, &mesh));
    return mesh;
}

static Solid *stage_sprite(void)
{
    add_floor();
    Solid *sprite = add_solid(GOBO_SHAPE_PLANE, vec(0, 1, 0), grey(3));
    sprite->material.texture.texture =
        make_texture(make_image(32, 32, GOBO_PIXELS_RGBA8, gradient), true);
    sprite->material.alpha_mode = GOBO_ALPHA_MASK;
    sprite->material.alpha_cutoff = 0.6f;
    add_sun(vec(1, -1, 0.3), 2)->light->shadow = true;
    return sprite;
}

TEST(a_rect_picks_a_frame_for_colour_bumps_holes_and_shadows)
{
    static const float RECTS[][4] = {{0.5f, 0.25f, 0.5f, 0.5f}, {0.75f, 0, -0.5f, 0.75f}};
    Solid *sprite = stage_sprite();
    gobo_map *maps[] = {&sprite->material.texture, &sprite->material.normal_map};
    maps[1]->texture = make_texture(make_image(32, 32, GOBO_PIXELS_RGBA8, bumps), false);
    for (int i = 0; i < 8; i++) {
        NOTE("case %d", i);
        const float *rect = RECTS[i % 2];
        take_route(i & 2 ? GRID : TILES);
        sprite->draw->mesh = i & 4 ? card_with_tangents() : rig.shapes[GOBO_SHAPE_PLANE];
        memcpy(sprite->draw->uv_rect, (float[4]){0, 0, 1, 1}, sizeof sprite->draw->uv_rect);
        for (int k = 0; k < 2; k++)
            memcpy(maps[k]->transform, (float[6]){rect[2], 0, 0, rect[3], rect[0], rect[1]},
                   sizeof maps[k]->transform);
        Shot expected = render();
        for (int k = 0; k < 2; k++)
            memcpy(maps[k]->transform, (float[6]){1, 0, 0, 1, 0, 0}, sizeof maps[k]->transform);
        assert_true(mean_error(render(), expected) > 0.03);
        memcpy(sprite->draw->uv_rect, rect, sizeof sprite->draw->uv_rect);
        expect_same(render(), expected, ROUNDING);
    }
}

TEST(three_hundred_sprites_in_96_poses_take_the_draw_calls_of_one)
{
    enum { SPRITES = 300, COLUMNS = 12, ROWS = 8 };
    stage_sprite();
    scene.frame.cache_shadows = false;
    gobo_draw *draws = scratch((1 + SPRITES) * sizeof *draws);
    draws[0] = scene.draws[0];
    size_t calls[2];
    for (int varied = 0; varied < 2; varied++) {
        for (int i = 0; i < SPRITES; i++) {
            int column = varied * i % COLUMNS, row = varied * i / COLUMNS % ROWS;
            draws[1 + i] = scene.draws[1];
            memcpy(
                draws[1 + i].uv_rect,
                (float[4]){(float)column / COLUMNS, (float)row / ROWS, 1.0f / COLUMNS, 1.0f / ROWS},
                sizeof(float[4]));
        }
        scene.frame.draws = draws, scene.frame.draw_count = varied ? 1 + SPRITES : 2;
        render();
        assert_true(stats().shadow_draw_calls > 0);
        calls[varied] = stats().draw_calls;
    }
    assert_int_equal(stats().draws_visible, 1 + SPRITES);
    assert_int_equal(calls[1], calls[0]);
}

static Texel red_and_green(double u, double v)
{
    (void)v;
    return (Texel){vec(u < 0.5, u >= 0.5, 0), 1};
}

TEST(bounce_light_takes_the_frame_that_is_shown)
{
    add_floor();
    Solid *screen = add_solid(GOBO_SHAPE_BOX, vec(0, 1, -1), vec(4, 2, 0.2));
    store(screen->material.emissive, grey(2));
    screen->material.emissive_map.texture =
        make_texture(make_image(32, 32, GOBO_PIXELS_RGBA8, red_and_green), true);
    render();
    scene.frame.bounce_light = true;
    for (int half = 0; half < 2; half++) {
        memcpy(screen->draw->uv_rect, (float[4]){0.15f + 0.5f * (float)half, 0, 0.2f, 1},
               sizeof(float[4]));
        assert_ok(gobo_prepare_bounce(rig.renderer, &scene.frame, INFINITY, &(float){0}));
        Vec floor = pixel(render(), WIDTH / 2, HEIGHT / 2 - 3);
        assert_true(part(floor, half) > 0.1 && part(floor, 1 - half) < 0.1 * part(floor, half));
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_rect_picks_a_frame_for_colour_bumps_holes_and_shadows),
        CASE(three_hundred_sprites_in_96_poses_take_the_draw_calls_of_one),
        CASE(bounce_light_takes_the_frame_that_is_shown),
    };
    return RUN(cases);
}
