// The host's end of the link to a head. It gathers envelopes into USB writes, hands each report to
// the tile that it came from, and keeps asking the head which tiles are running. It repairs
// nothing: each tile's own session does that. Times are in microseconds on the panel's clock.
#ifndef IK_HEAD_HEAD_H
#define IK_HEAD_HEAD_H

#include "generated/protocol.h"
#include "lib/head/envelopes.h"
#include "lib/head/tile.h"
#include "lib/link/framing.h"
#include "lib/link/link.h"

// The limits of the time between queries.
enum { IK_SHORTEST_QUERY_US = 1000, IK_LONGEST_QUERY_US = 500000 };

struct ik_head {
    struct ik_link link;
    struct ik_tile *tiles[IK_RIBBONS]; // NULL for a ribbon that the panel does not use.
    bool has_slow_ribbons;
    bool is_lost; // Its link belongs to the search for it, and none of the calls below may be made.

    uint8_t outgoing[IK_USB_MAX_WRITE]; // The envelopes for the next write.
    size_t outgoing_length;
    struct ik_report_sorter sorter;
    struct ik_report_parser parser;

    // From the head's reports.
    unsigned board_type; // 0 until it has identified itself, since the link was started.
    unsigned protocol_version;
    unsigned running;    // A bit for each ribbon whose tile has a bitstream.
    bool has_loaded;     // It has finished its first attempt to load the tiles.
    uint8_t rejected;    // Its count of damaged envelopes.
    uint64_t usb_faults; // Grows with each sign of damage between the host and the head.

    // One query is outstanding at a time. It takes the same way as the tiles' packets, so the count
    // of answers is a clock that stands still while the host, USB or the head does.
    uint64_t answers;
    uint8_t token;
    uint64_t asked_at;          // When the latest query was sent.
    uint64_t unanswered_since;  // IK_NEVER unless a query is outstanding.
    uint64_t query_interval_us; // The shortest that any of its tiles wants.
    unsigned to_reload;         // A bit for each ribbon whose tile the next query resets.
};

// Asks an FT232H whether it leads to a head. If so, `*head` takes over the chip. Otherwise `*head`
// is NULL. On an error the chip is closed. Blocks for a few USB round trips.
icekeys_status ik_head_probe(struct ik_head **head, struct ik_usb *chip, bool has_slow_ribbons,
                             struct ik_error *error);
// Blocks for up to 0.3 s while none of the `wanted` tiles runs, or while the head has just been
// switched on and is still loading some. With none wanted, any will do. Only the link can fail.
icekeys_status ik_head_await_tiles(struct ik_head *head, unsigned wanted, struct ik_error *error);
// Close its tiles first.
icekeys_status ik_head_close(struct ik_head *head, struct ik_error *error);

// Forgets the link's state. Call this whenever the link has been started.
void ik_head_begin(struct ik_head *head, uint64_t now);

static inline bool ik_head_has_room(const struct ik_head *head, size_t bytes)
{
    return head->outgoing_length + bytes <= sizeof head->outgoing;
}

// The caller must have made sure that there is room.
void ik_head_add_envelope(struct ik_head *head, unsigned kind, unsigned ribbon,
                          const uint8_t *payload, size_t length);
void ik_head_add_request(struct ik_head *head, unsigned kind, uint32_t argument);
// Adds a query if one is due, and there is room.
void ik_head_add_query(struct ik_head *head, uint64_t now);
// When ik_head_add_query() next has something to do.
uint64_t ik_head_next_query(const struct ik_head *head);
// Writes the envelopes, unless all USB writes are in use.
icekeys_status ik_head_flush(struct ik_head *head, uint64_t now, struct ik_error *error);

// Empties the chip's inbox. An error means that the head is silent, or speaks another protocol.
icekeys_status ik_head_receive(struct ik_head *head, uint64_t now, struct ik_error *error);

// As ik_session_excuse().
void ik_head_excuse(struct ik_head *head, uint64_t absent_us, uint64_t now);

// True if nothing is on its way in either direction.
bool ik_head_is_quiet(const struct ik_head *head);

#endif
