/* The parts of bounce light that need no renderer. */
#include "bounce/cells/polygon.h"
#include "bounce/heap.h"
#include "bounce/scene/box_list.h"
#include "image/thumbnail.h"
#include "test_hooks.h"

static void heap_blocks_never_overlap_and_merge_back_into_chunks(void **state)
{
    enum { BLOCKS = 200 };
    (void)state;
    Budget budget;
    gobo__open_budget(&budget, NULL);
    Heap heap = {0};
    uint8_t *blocks[BLOCKS] = {0};
    size_t sizes[BLOCKS] = {0};
    uint32_t seed = 1;
    for (int turn = 0; turn < 20 * BLOCKS; turn++) {
        int i = turn < 19 * BLOCKS ? (int)random_between(&seed, 0, BLOCKS - 1) : turn % BLOCKS;
        for (size_t at = 0; at < sizes[i]; at++)
            assert_int_equal(blocks[i][at], i);
        gobo__heap_free(&heap, blocks[i]);
        blocks[i] = NULL, sizes[i] = 0;
        if (turn >= 19 * BLOCKS)
            continue;
        gobo__stock_heap(&heap, &budget, 1);
        sizes[i] = (size_t)random_between(&seed, 0, turn % 50 ? 900 : LARGEST_HEAP_BLOCK);
        blocks[i] = gobo__heap_allocate(&heap, &budget, sizes[i]);
        assert_non_null(blocks[i]);
        memset(blocks[i], i, sizes[i]);
    }
    gobo__stock_heap(&heap, &budget, 0);
    assert_true(heap.used_bytes == 0 && heap.chunk_count == 0 && budget.bytes == 0);
    assert_null(gobo__heap_allocate(&heap, &budget, 1));
    assert_true(budget.failed);
}

static Box box_of_item(const void *boxes, uint32_t item)
{
    return ((const Box *)boxes)[item];
}

/* Counts each item under the node, which must lie in `bounds`. */
static void check_node(const Bvh *bvh, const BvhNode *node, Box bounds, const Box *boxes,
                       int *counts)
{
    for (int lane = 0; lane < BVH_LANES; lane++) {
        Box own = lane_bounds(node, lane);
        own = (Box){glms_vec3_maxv(own.min, bounds.min), glms_vec3_minv(own.max, bounds.max)};
        if (node->count[lane] == 0 && own.min.x <= own.max.x)
            check_node(bvh, &bvh->nodes[node->first[lane]], own, boxes, counts);
        for (uint32_t i = 0; i < node->count[lane]; i++) {
            uint32_t item = bvh->items[node->first[lane] + i];
            assert_true(half_area_of(box_union(own, boxes[item])) == half_area_of(own));
            counts[item]++;
        }
    }
}

static void a_tree_holds_each_item_once_however_it_is_paused_or_starved(void **state)
{
    enum { ITEMS = 700 };
    (void)state;
    Box boxes[ITEMS];
    uint32_t seed = 2;
    for (int i = 0; i < ITEMS; i++) {
        vec3s middle = {
            {(float)random_between(&seed, 0, 50), 0, (float)random_between(&seed, 0, 50)}};
        boxes[i] = box_around(i % 7 ? middle : GLMS_VEC3_ONE, GLMS_VEC3_ONE); /* many coincide */
    }
    for (size_t nodes = 1; nodes < ITEMS; nodes *= 20) {
        Budget budget;
        gobo__open_budget(&budget, NULL);
        Bvh bvh;
        assert_true(gobo__allocate_bvh(&bvh, &budget, ITEMS, nodes, 2));
        for (uint32_t i = 0; i < ITEMS; i++)
            bvh.items[i] = i;
        size_t pauses = 0;
        for (; !gobo__build_bvh(&bvh, &budget, box_of_item, boxes); pauses++)
            budget.limit = budget.work + 1;
        assert_true(bvh.node_count <= nodes && pauses + 1 == bvh.node_count);
        int counts[ITEMS] = {0};
        check_node(&bvh, bvh.nodes, box_around(glms_vec3_zero(), glms_vec3_broadcast(99)), boxes,
                   counts);
        for (int i = 0; i < ITEMS; i++)
            assert_int_equal(counts[i], 1);
        gobo__free_bvh(&bvh, &budget);
    }
}

static void cutting_a_polygon_keeps_its_area(void **state)
{
    (void)state;
    ConvexPolygon behind = {3, {{{-9, 0.1f, -9}}, {{9, 0.1f, -9}}, {{0, 0.1f, 9}}}}, front;
    vec3s centroid;
    gobo__clip_to_cell(&behind);
    gobo__cut_polygon(&behind, (Plane){{{GLM_SQRT1_2f, 0, GLM_SQRT1_2f}}, -0.5f * GLM_SQRT1_2f},
                      &front);
    assert_near(gobo__polygon_area(&behind, &centroid), 0.875, 1e-5);
    assert_near(gobo__polygon_area(&front, &centroid), 0.125, 1e-5);
    assert_near(centroid.x, 1.0 / 3, 1e-5);
}

static void a_full_list_of_boxes_still_covers_each(void **state)
{
    (void)state;
    BoxList list = {0};
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < 5 * MOST_LISTED_BOXES; i++) {
            Box box =
                box_around((vec3s){{(float)(i * i % 97) * 9, (float)i * 9, 0}}, GLMS_VEC3_ONE);
            if (pass == 0)
                list_box(&list, box);
            assert_true(list_overlaps(&list, (Box){box.min, box.min}) &&
                        list_overlaps(&list, (Box){box.max, box.max}));
        }
    assert_true(list.count == MOST_LISTED_BOXES);
}

static void a_palette_of_any_width_keeps_each_swatch(void **state)
{
    enum { SWATCHES = 100 };
    (void)state;
    Rgba swatches[SWATCHES], levels[3 * SWATCHES];
    for (int i = 0; i < SWATCHES; i++)
        swatches[i] = (Rgba){{(float)(i % 2), 0, 0, 1}};
    TextureCopy copy = {.width = SWATCHES, .height = 1, .texels = levels};
    assert_in_range(gobo__texels_with_levels(SWATCHES, 1), SWATCHES, 3 * SWATCHES);
    gobo__fill_texture_copy(&copy, swatches);
    for (int i = 0; i <= SWATCHES; i++) {
        Rgba seen = gobo__sample_texture_copy(&copy, ((float)i + 0.5f) / SWATCHES, 0.5f,
                                              i == SWATCHES ? 9.0f : 0.0f, GOBO_WRAP_REPEAT,
                                              GOBO_WRAP_REPEAT);
        assert_near(seen.values[0], i == SWATCHES ? 0.5 : i % 2, 1e-4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(heap_blocks_never_overlap_and_merge_back_into_chunks),
        cmocka_unit_test(a_tree_holds_each_item_once_however_it_is_paused_or_starved),
        cmocka_unit_test(cutting_a_polygon_keeps_its_area),
        cmocka_unit_test(a_full_list_of_boxes_still_covers_each),
        cmocka_unit_test(a_palette_of_any_width_keeps_each_swatch)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
