#include "lib/link/framing.h"

#include "base/util.h"
#include "generated/protocol.h"
#include "lib/link/crc32.h"

#include <string.h>

size_t ik_frame_packet(uint8_t *packet, unsigned kind, uint16_t first_field, uint16_t second_field,
                       size_t payload_length)
{
    size_t crc_at = IK_PACKET_HEADER + payload_length;
    packet[0] = IK_PACKET_SYNC;
    packet[1] = (uint8_t)kind;
    ik_store_le(packet + 2, first_field, 2);
    ik_store_le(packet + 4, second_field, 2);
    ik_store_le(packet + crc_at, ik_crc32(packet + 1, crc_at - 1), 4);
    return crc_at + 4;
}

// The length of the report that the held bytes begin, or 2 until its length field has arrived.
static size_t wanted_length(const struct ik_report_parser *parser)
{
    return parser->held_length < 2 ? 2 : IK_REPORT_OVERHEAD + 4 * (size_t)(parser->held[1] & 0x0F);
}

// Drops `count` held bytes, and those after them up to the next that could begin a report.
static void drop_held(struct ik_report_parser *parser, size_t count)
{
    for (; count < parser->held_length && parser->held[count] != IK_REPORT_SYNC; count++)
        parser->damaged |= parser->held[count] != IK_FILLER;
    parser->held_length -= count;
    memmove(parser->held, parser->held + count, parser->held_length);
}

static bool take_held(struct ik_report_parser *parser, struct ik_report *report)
{
    const uint8_t *held = parser->held;
    size_t length = wanted_length(parser);
    if (ik_crc32(held + 1, length - 5) != ik_load_le32(held + length - 4)) {
        // A good report may begin inside the bad one.
        parser->damaged = true;
        drop_held(parser, 1);
        return false;
    }

    *report = (struct ik_report){held[1] >> 4U, held[1] & 0x0FU, held[2], {0}};
    for (size_t i = 0; i < report->word_count; i++)
        report->words[i] = ik_load_le32(held + IK_REPORT_HEADER + 4 * i);
    drop_held(parser, length);
    return true;
}

static const uint8_t *skip_to_sync(struct ik_report_parser *parser, const uint8_t *bytes,
                                   const uint8_t *end)
{
    static const uint8_t filler[8] = {IK_FILLER};
    while (end - bytes >= (ptrdiff_t)sizeof filler && memcmp(bytes, filler, sizeof filler) == 0)
        bytes += sizeof filler;
    for (; bytes < end && *bytes != IK_REPORT_SYNC; bytes++)
        parser->damaged |= *bytes != IK_FILLER;
    return bytes;
}

bool ik_parse_report(struct ik_report_parser *parser, const uint8_t **bytes, const uint8_t *end,
                     struct ik_report *report)
{
    for (;;) {
        if (parser->held_length >= wanted_length(parser)) {
            if (take_held(parser, report))
                return true;
            continue;
        }
        if (parser->held_length == 0)
            *bytes = skip_to_sync(parser, *bytes, end);
        if (*bytes == end)
            return false;

        size_t count = IK_MIN(wanted_length(parser) - parser->held_length, (size_t)(end - *bytes));
        memcpy(parser->held + parser->held_length, *bytes, count);
        parser->held_length += count;
        *bytes += count;
    }
}
