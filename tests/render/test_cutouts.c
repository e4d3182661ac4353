/* When the copies that masked materials sample are made, and what it costs. */
#include "fixture.h"

enum { SIDE = 64 };

static gobo_material_desc describe_mask(void)
{
    gobo_material_desc desc = gobo_default_material_desc();
    desc.alpha_mode = GOBO_ALPHA_MASK;
    desc.texture.texture = make_texture(make_image(SIDE, SIDE, GOBO_PIXELS_RGBA8, gradient), true);
    return desc;
}

TEST(a_copy_is_uploaded_once_it_is_drawn_and_nothing_is_read_back)
{
    restart_as_gpu();
    Solid *floor = add_floor();
    render();
    gobo_material_desc mask = describe_mask();
    gobo_material unused;
    size_t textures = spy.textures;
    assert_ok(gobo_create_material(rig.renderer, &mask, &unused));
    assert_ok(submit());
    assert_int_equal(spy.textures, textures);
    size_t bytes = stats().gpu_bytes;
    floor->material = mask;
    assert_ok(submit());
    assert_in_range(stats().gpu_bytes - bytes, 4 * SIDE * SIDE, 6 * SIDE * SIDE);
    assert_int_equal(spy.stalls, 0);
}

TEST(compiling_shaders_uploads_it_too)
{
    Solid *floor = add_floor();
    render();
    floor->material = describe_mask();
    assert_ok(gobo_update_material(rig.renderer, rig.materials[0], &floor->material));
    spy.fail_storage_at = spy.storage + 1;
    assert_refused(&rig.log, gobo_compile_shaders(rig.renderer, &scene.frame), GOBO_ERROR_MEMORY,
                   "cut-out");
    assert_ok(gobo_compile_shaders(rig.renderer, &scene.frame));
    size_t textures = spy.textures;
    assert_ok(submit());
    assert_int_equal(spy.textures, textures);
}

TEST(a_material_with_no_memory_for_its_copy_stays_as_it_was)
{
    add_floor();
    add_sun(vec(0, -1, 0), 1);
    Shot whole = render();
    gobo_material_desc mask = describe_mask();
    for (size_t i = 1; i <= 2; i++) {
        mask.label = i == 1 ? "fence" : "leaf"; /* a message is not repeated */
        rig.log.fail_at = rig.log.allocations + i;
        assert_refused(&rig.log, gobo_update_material(rig.renderer, rig.materials[0], &mask),
                       GOBO_ERROR_MEMORY, "mask");
        assert_ok(gobo_render(rig.renderer, &scene.frame));
        expect_same(read_back(&rig.canvas), whole, IDENTICAL);
    }
}

TEST(only_a_texture_whose_alpha_varies_keeps_its_pixels)
{
    make_texture(make_image(2, 2, GOBO_PIXELS_RGBA8, opaque_gradient), true);
    size_t before = rig.log.live;
    make_texture(make_image(SIDE, SIDE, GOBO_PIXELS_RGBA8, opaque_gradient), true);
    size_t opaque = rig.log.live - before;
    Solid *floor = add_floor();
    before = rig.log.live;
    floor->material = describe_mask();
    assert_int_equal(rig.log.live - before, opaque + 1);

    /* Until it has all three copies. */
    assert_ok(submit());
    before = rig.log.live;
    for (int i = 0; i < 5; i++) {
        floor->material.alpha_cutoff += 0.05f;
        assert_ok(submit());
    }
    assert_int_equal(rig.log.live, before - 1);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_copy_is_uploaded_once_it_is_drawn_and_nothing_is_read_back),
        CASE(compiling_shaders_uploads_it_too),
        CASE(a_material_with_no_memory_for_its_copy_stays_as_it_was),
        CASE(only_a_texture_whose_alpha_varies_keeps_its_pixels),
    };
    return RUN(cases);
}
