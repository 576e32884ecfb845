// Packets to the board and reports from it, as docs/protocol.md lays them out.
#ifndef IK_LINK_FRAMING_H
#define IK_LINK_FRAMING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    IK_PACKET_HEADER = 6,
    IK_PACKET_OVERHEAD = IK_PACKET_HEADER + 4,
    IK_REPORT_HEADER = 3,
    IK_REPORT_OVERHEAD = IK_REPORT_HEADER + 4,
    IK_REPORT_MAX_WORDS = 15,
};

// Adds the header and CRC around a payload that is already at `packet` + IK_PACKET_HEADER. Returns
// the length of the packet.
size_t ik_frame_packet(uint8_t *packet, unsigned kind, uint16_t first_field, uint16_t second_field,
                       size_t payload_length);

struct ik_report {
    unsigned kind, word_count;
    uint8_t tag;
    uint32_t words[IK_REPORT_MAX_WORDS]; // Zero beyond word_count.
};

struct ik_report_parser {
    size_t held_length;
    // The start of an incomplete report.
    uint8_t held[IK_REPORT_OVERHEAD + 4 * IK_REPORT_MAX_WORDS];
    bool damaged; // Set on any byte that is neither filler nor part of a good report.
};

// Advances `*bytes` to the end of the next good report. Returns false if the bytes run out first.
bool ik_parse_report(struct ik_report_parser *parser, const uint8_t **bytes, const uint8_t *end,
                     struct ik_report *report);

#endif
