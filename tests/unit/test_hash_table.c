#include "base/hash_table.h"
#include "test_hooks.h"

enum { KEYS = 3000 };

/* Counters, handles that differ only in their high bits, and the two keys that could be mistaken
 * for a free slot. */
static uint64_t key_of(uint32_t i)
{
    return i == 1 ? UINT64_MAX : i % 2 ? (uint64_t)i << 44 : i;
}

static gobo_result fill_and_search(const gobo_hooks *hooks, void *user)
{
    (void)user;
    HashTable table = {0};
    assert_int_equal(find_key(&table, 0), NO_INDEX);
    uint32_t added = 0;
    for (; added < KEYS && gobo__reserve_keys(hooks, &table, added + 1); added++)
        gobo__add_key(&table, key_of(added), added);
    for (uint32_t i = 0; i < 2 * KEYS; i++)
        assert_int_equal(find_key(&table, key_of(i)), i < added ? i : NO_INDEX);
    gobo__free_hash_table(hooks, &table);
    return added == KEYS ? GOBO_OK : FAIL(hooks, GOBO_ERROR_MEMORY, "out of memory");
}

static void keys_outlast_growth_and_failures_to_grow(void **state)
{
    (void)state;
    assert_true(fail_each_allocation(fill_and_search, NULL) > 5);
}

static void a_repeated_key_gives_each_of_its_entries_once(void **state)
{
    (void)state;
    HashTable table = {0};
    assert_true(gobo__reserve_keys(NULL, &table, 32));
    for (uint32_t i = 0; i < 32; i++)
        gobo__add_key(&table, i % 4, i);
    HashProbe probe = probe_key(&table, 1);
    uint64_t found = 0;
    for (const uint32_t *index; (index = next_entry(&probe));)
        found += (uint64_t)1 << *index;
    assert_int_equal(found, 0x22222222);

    gobo__clear_keys(&table);
    assert_int_equal(find_key(&table, 1), NO_INDEX);
    assert_int_equal(key_capacity(&table), 32);
    gobo__free_hash_table(NULL, &table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_outlast_growth_and_failures_to_grow),
        cmocka_unit_test(a_repeated_key_gives_each_of_its_entries_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
