// The encoding of patches, checked by a decoder of the test's own.
#include "lib/link/patch.h"
#include "tests/support/testing.h"

// Applies a patch as docs/protocol.md describes it. Returns how many bytes the patch has.
static size_t apply(const uint8_t *patch, int key, uint8_t *picture)
{
    const uint8_t *next = patch + 2;
    assert_int_equal(patch[0], key);
    assert_in_range(patch[1], IK_COMMAND_PATCH << 4 | 1, IK_COMMAND_PATCH << 4 | 15);
    for (int quarter = 0; quarter < 4; quarter++) {
        uint8_t chunks = patch[1] >> quarter & 1 ? *next++ : 0;
        require(chunks || !(patch[1] >> quarter & 1), "a quarter has no chunk");
        for (int chunk = 0; chunk < 8; chunk++) {
            uint8_t bytes = chunks >> chunk & 1 ? *next++ : 0;
            require(bytes || !(chunks >> chunk & 1), "a chunk has no byte");
            for (int byte = 0; byte < 8; byte++)
                if (bytes >> byte & 1)
                    picture[64 * quarter + 8 * chunk + byte] = *next++;
        }
    }
    return next - patch;
}

static void round_trip(uint8_t *before, const uint8_t *after, unsigned length, unsigned changes)
{
    struct ik_stream stream = {.window_length = length};
    assert_true(ik_stream_reserve(&stream, 512, false));
    struct ik_patch patch;
    ik_patch_compare(&patch, before, after, length);
    ik_encode_patch(&(struct ik_encoder){.stream = &stream}, 201, &patch, after, length);
    assert_int_equal(patch.bytes, changes);
    assert_int_equal(patch.size, stream.queued);
    assert_int_equal(changes > 0 ? apply(stream.ring, 201, before) : 0, patch.size);
    assert_memory_equal(before, after, length);
    ik_stream_release(&stream);
}

static void any_change_arrives_and_its_size_is_predicted(void **state)
{
    for (int round = 0; round < 3000; round++) {
        unsigned length = (const unsigned[]){256, 108, 64}[round % 3], changes = 0;
        uint8_t *before = malloc(length), *after = malloc(length);
        random_bytes(before, length);
        uint32_t rarity = 1U << random_below(10);
        for (unsigned i = 0; i < length; i++) {
            after[i] = before[i] ^ (random_below(rarity) == 0) << random_below(8);
            changes += after[i] != before[i];
        }
        round_trip(before, after, length, changes);
        free(before);
        free(after);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_change_arrives_and_its_size_is_predicted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
