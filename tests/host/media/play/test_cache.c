// The cache stays within its size, and keeps what is in use.
#include "media/play/cache.h"
#include "tests/support/testing.h"

enum { ENTRY_BYTES = 1000, ENTRIES = 3 * IK_CACHE_BYTES / ENTRY_BYTES };

static struct ik_digest digest_of(uint64_t number)
{
    return (struct ik_digest){{number / 2, number % 2}};
}

static bool has(struct ik_cache *cache, uint64_t number)
{
    size_t size = 0;
    uint64_t *entry = ik_cache_get(cache, digest_of(number), &size);
    bool is_there = entry != NULL;
    require(!entry || (size == ENTRY_BYTES && *entry == number), "entry %d is wrong", (int)number);
    free(entry);
    return is_there;
}

static void the_entries_that_were_unused_for_longest_are_dropped(void **state)
{
    struct ik_cache *cache = ik_cache_new();
    for (uint64_t number = 0; number < ENTRIES; number++) {
        const uint64_t entry[ENTRY_BYTES / 8] = {number};
        ik_cache_put(cache, digest_of(number), entry, sizeof entry);
        assert_true(has(cache, 0));
    }
    int kept = 0;
    for (uint64_t number = 0; number < ENTRIES; number++)
        kept += has(cache, number);
    assert_in_range(kept * ENTRY_BYTES, IK_CACHE_BYTES * 9 / 10, IK_CACHE_BYTES);
    assert_false(has(cache, 1));
    assert_true(has(cache, ENTRIES - 1));
    ik_cache_free(cache);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_entries_that_were_unused_for_longest_are_dropped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
