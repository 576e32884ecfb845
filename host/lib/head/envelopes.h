// Envelopes to a head, and the marked reports from it, as docs/head-protocol.md lays them out.
#ifndef IK_HEAD_ENVELOPES_H
#define IK_HEAD_ENVELOPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { IK_ENVELOPE_HEADER = 3, IK_ENVELOPE_OVERHEAD = IK_ENVELOPE_HEADER + 4 };

// Writes an envelope around a copy of the payload. Returns the length of the envelope.
size_t ik_frame_envelope(uint8_t *envelope, unsigned kind, unsigned ribbon, const uint8_t *payload,
                         size_t length);

// Sorts the bytes from a head by their source. It starts zeroed.
struct ik_report_sorter {
    int source;     // Of the current report: a ribbon, or IK_FROM_HEAD.
    unsigned taken; // How many of its bytes have come. 0 between reports.
    unsigned length;
};

enum { IK_FROM_HEAD = -1, IK_FROM_NOWHERE = -2 };

// Returns the source of the next byte, and changes it back to what the tile sent. Nothing is
// checked here: if damage has sent a byte the wrong way, that report's checksum fails.
int ik_sort_report_byte(struct ik_report_sorter *sorter, uint8_t *byte);

#endif
