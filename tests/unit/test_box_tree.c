#include "base/box_tree.h"
#include "test_hooks.h"

enum { MOST = 3000 };

static Box random_box(uint32_t *seed, float size)
{
    Box box;
    for (int axis = 0; axis < 3; axis++) {
        box.min.raw[axis] = random_between(seed, -50, 50);
        box.max.raw[axis] = box.min.raw[axis] + random_between(seed, 0, size);
    }
    return box;
}

static void assert_finds_the_overlaps(BoxTree *tree, const Box *boxes, size_t count)
{
    assert_true(gobo__update_box_tree(NULL, tree, boxes, count));
    assert_true(tree->nodes.count <= tree->nodes.capacity);
    uint32_t seed = 7, found[MOST];
    for (int query = 0; query < 100; query++) {
        Box box = query ? random_box(&seed, 30)
                        : box_around(glms_vec3_zero(), glms_vec3_broadcast(INFINITY));
        int times[MOST] = {0};
        for (size_t i = gobo__query_box_leaves(tree, box, found); i-- > 0;) {
            const BoxEntry *entry = &tree->entries.items[found[i]];
            times[entry->index] += boxes_overlap(entry->box, box);
        }
        for (size_t i = 0; i < count; i++)
            assert_int_equal(times[i], boxes_overlap(boxes[i], box));
    }
}

static void finds_exactly_the_overlaps(void **state)
{
    (void)state;
    static Box boxes[MOST];
    uint32_t seed = 1;
    BoxTree tree = {0};
    for (size_t i = 0; i < MOST; i++)
        boxes[i] = random_box(&seed, i % 100 ? 5 : 200);
    boxes[3] = box_around(glms_vec3_zero(), glms_vec3_broadcast(INFINITY));
    for (size_t count = 0; count <= MOST; count = count * 2 + 1)
        assert_finds_the_overlaps(&tree, boxes, count);
    for (size_t i = 0; i < MOST; i++) /* all alike, then each scale a level deeper */
        boxes[i] = i < 2000 ? boxes[0]
                            : box_around(glms_vec3_zero(),
                                         glms_vec3_broadcast(ldexpf(1, (int)i % 240 - 120)));
    assert_finds_the_overlaps(&tree, boxes, MOST);
    gobo__free_box_tree(NULL, &tree);
}

static void huge_boxes_do_not_widen_the_search(void **state)
{
    (void)state;
    static Box boxes[MOST];
    uint32_t seed = 1, places[MOST];
    for (size_t i = 0; i < MOST; i++) {
        boxes[i] = random_box(&seed, 2);
        if (i % 100 == 0)
            boxes[i] = box_around(boxes[i].min, glms_vec3_broadcast(500));
    }
    BoxTree tree = {0};
    assert_true(gobo__build_box_tree(NULL, &tree, boxes, MOST));
    assert_in_range(gobo__query_box_leaves(&tree, boxes[1], places), 31, 60);
    gobo__free_box_tree(NULL, &tree);
}

static void moving_boxes_are_refitted_until_they_have_scattered(void **state)
{
    (void)state;
    static Box boxes[MOST];
    uint32_t seed = 1, places[MOST];
    BoxTree tree = {0};
    for (size_t i = 0; i < MOST; i++)
        boxes[i] = random_box(&seed, 2);
    assert_finds_the_overlaps(&tree, boxes, MOST);
    double as_built = tree.leaf_sizes;
    for (size_t i = 0; i < MOST; i += 100)
        boxes[i] = random_box(&seed, 2);
    assert_finds_the_overlaps(&tree, boxes, MOST);
    assert_near(tree.leaf_sizes, as_built, 0);
    for (size_t i = 0; i < MOST; i++)
        boxes[i] = random_box(&seed, 2);
    assert_finds_the_overlaps(&tree, boxes, MOST);
    assert_in_range(gobo__query_box_leaves(&tree, boxes[1], places), 1, 30);
    gobo__free_box_tree(NULL, &tree);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_exactly_the_overlaps),
        cmocka_unit_test(moving_boxes_are_refitted_until_they_have_scattered),
        cmocka_unit_test(huge_boxes_do_not_widen_the_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
