// Makes the link reliable: the stream reaches the board's decoder, and its records reach
// us, each exactly once and in order. No call here blocks.
#ifndef IK_LINK_SESSION_H
#define IK_LINK_SESSION_H

#include "lib/link/framing.h"
#include "lib/link/link.h"
#include "lib/link/records.h"
#include "lib/link/stream.h"

struct ik_identity {
    unsigned protocol_version, gateware_version, board_type, features;
    unsigned ports, lanes, rows;
    unsigned clock_jumpers, read_jumpers; // A bit for each port.
    uint32_t clock_hz;
    size_t credit, max_payload, note_bytes;
};

enum ik_session_state { IK_GREETING, IK_RUNNING, IK_RECOVERING };

struct ik_session {
    struct ik_link link;
    struct ik_stream stream;
    struct ik_report_parser parser;
    struct ik_records records;

    enum ik_session_state state;
    uint8_t token; // Marks the reports that follow our latest greeting or recovery.
    bool identified;
    struct ik_identity identity;

    // From the latest status.
    uint64_t consumed, transfers_started, board_time_us;
    uint8_t flags, rejected, record_head;

    uint64_t sent, most_sent;
    uint64_t held_from; // The stream is sent only up to here.
    uint8_t records_taken, records_acknowledged;
    uint64_t recoveries, resent_bytes;
    unsigned attempts; // At resynchronising, since the board last answered one.

    // Each is IK_NEVER while it does not apply.
    uint64_t resynchronise_at; // Unless the board has caught up by then.
    uint64_t unanswered_since;
    uint64_t next_poll;
    bool awaiting_status;
};

// Forgets what the board was told, if this is not the first time.
void ik_session_begin(struct ik_session *session, uint64_t now);

// Takes in the USB inbox.
icekeys_status ik_session_receive(struct ik_session *session, uint64_t now, struct ik_error *error);

// Sends what the link and the board have room for. `eager` asks for news without a pause.
icekeys_status ik_session_send(struct ik_session *session, uint64_t now, bool eager,
                               struct ik_error *error);

// True if nothing is on its way in either direction.
bool ik_session_is_quiet(const struct ik_session *session);

#endif
