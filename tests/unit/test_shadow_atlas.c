#include "frame/shadows/atlas.h"
#include "test_hooks.h"

static void freed_twins_are_found_again_in_any_order(void **state)
{
    (void)state;
    enum { SIDE = 2 * SMALLEST_BLOCK, TILES = 4 };
    ShadowAtlas atlas = {.width = 2 * SIDE, .height = SIDE};
    assert_true(gobo__empty_shadow_atlas(&atlas, NULL));
    gobo__take_block(&atlas, 0, SIDE, 0);
    for (uint32_t first_freed = 0; first_freed <= TILES; first_freed++) {
        for (uint32_t i = 0; i < TILES; i++)
            assert_true(gobo__take_twin(&atlas, i));
        assert_false(gobo__take_twin(&atlas, 0));
        for (uint32_t i = 0; i < TILES; i++)
            gobo__free_twin(&atlas, (first_freed + i) % TILES);
    }
    ARRAY_FREE(NULL, &atlas.tiles);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(freed_twins_are_found_again_in_any_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
