#include "base/sort.h"
#include "test_hooks.h"

static void short_and_long_lists_keep_the_order_of_equal_keys(void **state)
{
    (void)state;
    uint32_t seed = 1;
    SortList list = {0};
    for (size_t count = 0; count < 5000; count = 2 * count + 1) {
        size_t sum = 0;
        assert_true(ARRAY_RESIZE(NULL, &list, count));
        for (size_t i = 0; i < count; i++) {
            uint64_t high = (uint64_t)random_between(&seed, 0, 4),
                     low = (uint64_t)random_between(&seed, 250, 262);
            list.items[i] = (SortItem){high << 62 | 77 << 24 | low, i};
            sum += i;
        }
        assert_true(gobo__sort(NULL, &list));
        for (size_t i = 0; i < count; i++) {
            const SortItem *item = &list.items[i];
            assert_true(i == 0 || item[-1].key < item->key ||
                        (item[-1].key == item->key && item[-1].index < item->index));
            sum -= item->index;
        }
        assert_int_equal(sum, 0);
    }
    ARRAY_FREE(NULL, &list);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_and_long_lists_keep_the_order_of_equal_keys)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
