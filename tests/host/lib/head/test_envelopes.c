// The bytes of envelopes and of marked reports, as docs/head-protocol.md gives them.
#include "generated/protocol.h"
#include "lib/head/envelopes.h"
#include "lib/link/crc32.h"
#include "lib/link/framing.h"
#include "tests/support/testing.h"

// The checksum is from Python's zlib.
static void an_envelope_is_as_the_manual_shows(void **state)
{
    uint8_t envelope[16];
    assert_int_equal(
        ik_frame_envelope(envelope, IK_ENVELOPE_QUERY, 0, (const uint8_t *)"\7\3\0\0", 4), 11);
    assert_memory_equal(envelope, "\xC3\x40\x03\x07\x03\x00\x00\xFF\x57\xAB\x66", 11);
}

enum { REPORT_BYTES = IK_REPORT_OVERHEAD + 4 };

static void make_report(uint8_t report[REPORT_BYTES], unsigned ribbon)
{
    random_bytes(report, REPORT_BYTES);
    report[0] = IK_TILE_REPORT_SYNC << 4 | ribbon;
    report[1] = IK_REPORT_RECORD << 4 | 1;
    ik_store_le(report + REPORT_BYTES - 4, ik_crc32(report + 1, REPORT_BYTES - 5), 4);
    report[REPORT_BYTES - 1] ^= (15 - ribbon) << 4 | ribbon;
}

// Returns the source that gets a good report from these bytes, or IK_FROM_NOWHERE.
static int who_accepts(const uint8_t bytes[REPORT_BYTES])
{
    struct ik_report_sorter sorter = {0};
    struct ik_report_parser parsers[1 + IK_RIBBONS] = {0};
    for (size_t i = 0; i < REPORT_BYTES; i++) {
        uint8_t byte = bytes[i];
        const uint8_t *next = &byte;
        int source = ik_sort_report_byte(&sorter, &byte);
        if (source != IK_FROM_NOWHERE &&
            ik_parse_report(&parsers[source + 1], &next, &byte + 1, &(struct ik_report){0}))
            return source;
    }
    return IK_FROM_NOWHERE;
}

static void no_damaged_byte_makes_a_report_another_tiles(void **state)
{
    for (int ribbon = 0; ribbon < IK_RIBBONS; ribbon++) {
        uint8_t report[REPORT_BYTES];
        make_report(report, ribbon);
        assert_int_equal(who_accepts(report), ribbon);
        for (size_t at = 0; at < REPORT_BYTES; at++) {
            for (unsigned damage = 1; damage < 256; damage++) {
                report[at] ^= damage;
                assert_int_equal(who_accepts(report), IK_FROM_NOWHERE);
                report[at] ^= damage;
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_envelope_is_as_the_manual_shows),
        cmocka_unit_test(no_damaged_byte_makes_a_report_another_tiles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
