// The encoding of data as DATA and REPEAT commands.
#include "generated/protocol.h"
#include "lib/link/encoder.h"
#include "tests/support/testing.h"

enum { MOST = 10000 };

// Encodes the bytes, expands them as the gateware does, and returns their encoded size.
static size_t round_trip(const uint8_t *bytes, size_t length)
{
    static uint8_t encoded[2 * MOST], expanded[MOST];
    struct ik_stream stream = {0};
    assert_true(ik_stream_reserve(&stream, sizeof encoded, false));
    stream.queued = stream.acknowledged = stream.size - 3; // Makes the ring wrap.
    struct ik_encoder encoder = {.stream = &stream, .data_lines = 16};
    ik_encode_data(&encoder, bytes, length);
    size_t size = stream.queued - stream.acknowledged, done = 0;
    ik_stream_get(&stream, stream.acknowledged, encoded, size);
    ik_stream_release(&stream);

    for (const uint8_t *next = encoded; next < encoded + size;) {
        int command = next[1] >> 4, count = ((next[1] & 0x0F) << 8 | next[0]) + 1;
        next += 2;
        require(command == IK_COMMAND_DATA || (command == IK_COMMAND_REPEAT && done >= 4),
                "command %d", command);
        for (; count > 0; count--, done++)
            expanded[done] = command == IK_COMMAND_DATA ? *next++ : expanded[done - 4];
    }
    assert_int_equal(done, length);
    assert_memory_equal(expanded, bytes, length);
    assert_true(size <= ik_encoded_size(length));
    return size;
}

static void noise_costs_two_bytes_in_4096(void **state)
{
    static uint8_t bytes[8192];
    random_bytes(bytes, sizeof bytes);
    assert_int_equal(round_trip(bytes, sizeof bytes), sizeof bytes + 4);
}

static void repeated_columns_cost_next_to_nothing(void **state)
{
    static uint8_t bytes[4096];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(0x11 * (i % 4));
    assert_int_equal(round_trip(bytes, sizeof bytes), 2 + 4 + 2);
}

static void any_mix_of_runs_comes_back(void **state)
{
    static uint8_t bytes[MOST];
    for (int round = 0; round < 2000; round++) {
        size_t length = 1 + random_below(round % 50 ? 80 : MOST);
        uint32_t steadiness = 1 + random_below(20);
        for (size_t i = 0; i < length; i++)
            bytes[i] = i >= 4 && random_below(steadiness) ? bytes[i - 4] : (uint8_t)random_below(4);
        round_trip(bytes, length);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(noise_costs_two_bytes_in_4096),
        cmocka_unit_test(repeated_columns_cost_next_to_nothing),
        cmocka_unit_test(any_mix_of_runs_comes_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
