/* When a view searches for hidden lamps, and when it rests. */
#include "frame/visibility/patience.h"
#include "test_hooks.h"

enum { LAMPS = 40, DEAR = 10000, CHEAP = 100 };

/* Gives how many of so many renders searched. */
static int play(Patience *patience, KnownView *view, int renders, size_t hidden, size_t work)
{
    int searches = 0;
    for (int i = 0; i < renders; i++) {
        view->renders++;
        if (!gobo__is_search_due(patience, view, LAMPS))
            continue;
        gobo__note_search(patience, view, LAMPS, hidden, work);
        searches++;
    }
    return searches;
}

static const KnownView FIRST = {.first_render = 1, .forward = {{0, 0, -1}}};

static void only_a_dear_search_in_vain_earns_a_rest(void **state)
{
    (void)state;
    Patience patience = {0};
    KnownView view = FIRST;
    assert_int_equal(play(&patience, &view, 20, 1, DEAR), 20);
    assert_int_equal(play(&patience, &view, 20, 0, CHEAP), 20);
    assert_int_equal(play(&patience, &view, 2 + 4 + 8 * 10, 0, DEAR), 2 + 10);
    assert_int_equal(play(&patience, &view, 20, 1, DEAR), 20);
}

static void a_change_of_scene_ends_a_rest(void **state)
{
    (void)state;
    Patience patience = {0};
    KnownView view = FIRST;
    play(&patience, &view, 8, 0, DEAR);
    KnownView moved = view, turned = view, another = view;
    moved.origin.x = 3;
    turned.forward = (vec3s){{0.6f, 0, -0.8f}};
    another.first_render = 9;
    assert_false(gobo__is_search_due(&patience, &view, LAMPS + 1));
    assert_true(gobo__is_search_due(&patience, &view, 2 * LAMPS));
    assert_true(gobo__is_search_due(&patience, &moved, LAMPS));
    assert_true(gobo__is_search_due(&patience, &turned, LAMPS));
    assert_true(gobo__is_search_due(&patience, &another, LAMPS));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_dear_search_in_vain_earns_a_rest),
        cmocka_unit_test(a_change_of_scene_ends_a_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
