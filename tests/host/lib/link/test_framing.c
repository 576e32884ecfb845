// The CRC, the framing of packets, and the parsing of split or damaged reports.
#include "generated/protocol.h"
#include "lib/link/crc32.h"
#include "lib/link/framing.h"
#include "tests/support/testing.h"

static void crc_has_the_standard_check_value(void **state)
{
    assert_int_equal(ik_crc32("123456789", 9), 0xCBF43926);
}

static void frames_a_packet(void **state)
{
    uint8_t packet[12] = {[IK_PACKET_HEADER] = 0xAB, 0xCD};
    assert_int_equal(ik_frame_packet(packet, IK_PACKET_STREAM, 0x1234, 1, 2), 12);
    assert_memory_equal(packet, "\xA5\x02\x34\x12\x01\x00\xAB\xCD", 8);
    assert_int_equal(~ik_crc32(packet + 1, 11), 0xDEBB20E3);
}

enum { REPORT = 11, SPACING = 14 };

// Reports numbered from 0, each full of bytes that look like the start of one.
static void write_reports(uint8_t *bytes, int count)
{
    for (int n = 0; n < count; n++, bytes += SPACING) {
        memcpy(bytes, (const uint8_t[]){0x5A, 0x31, (uint8_t)n, 0x5A, 0x5A, 0x3F, 0x5A}, 7);
        ik_store_le(bytes + 7, ik_crc32(bytes + 1, 6), 4);
    }
}

// Parses the bytes, `piece` at a time. Returns a bit for each report that was found.
static uint32_t parse(struct ik_report_parser *parser, const uint8_t *bytes, size_t count,
                      size_t piece)
{
    uint32_t found = 0;
    for (const uint8_t *end = bytes + count; bytes < end;) {
        const uint8_t *piece_end = IK_MIN(end, bytes + piece);
        for (struct ik_report report; ik_parse_report(parser, &bytes, piece_end, &report);) {
            assert_int_equal(report.kind, IK_REPORT_RECORD);
            assert_int_equal(report.words[0], 0x5A3F5A5A);
            found |= 1U << report.tag;
        }
    }
    return found;
}

static void finds_reports_however_they_are_split(void **state)
{
    uint8_t bytes[8 * SPACING] = {0};
    write_reports(bytes, 8);
    for (size_t piece = 1; piece <= sizeof bytes; piece++) {
        struct ik_report_parser parser = {0};
        assert_int_equal(parse(&parser, bytes, sizeof bytes, piece), 0xFF);
        assert_false(parser.damaged);
    }
}

static void loses_only_the_damaged_report_and_says_so(void **state)
{
    for (int bit = 0; bit < 8 * REPORT; bit++) {
        uint8_t bytes[8 * SPACING + 80] = {0};
        write_reports(bytes, 8);
        bytes[2 * SPACING + bit / 8] ^= 1 << bit % 8;
        struct ik_report_parser parser = {0};
        assert_int_equal(parse(&parser, bytes, sizeof bytes, 1 + random_below(40)), 0xFB);
        assert_true(parser.damaged);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crc_has_the_standard_check_value),
        cmocka_unit_test(frames_a_packet),
        cmocka_unit_test(finds_reports_however_they_are_split),
        cmocka_unit_test(loses_only_the_damaged_report_and_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
