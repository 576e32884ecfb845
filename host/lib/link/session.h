// Makes the link reliable: the stream reaches the board's decoder, and its records reach
// us, each exactly once and in order. No call here blocks.
#ifndef IK_LINK_SESSION_H
#define IK_LINK_SESSION_H

#include "lib/link/framing.h"
#include "lib/link/link.h"
#include "lib/link/records.h"
#include "lib/link/second_lane.h"
#include "lib/link/stream.h"

struct ik_identity {
    unsigned protocol_version, gateware_version, board_type, features;
    unsigned ports, data_lines, rows;
    unsigned clock_jumpers, read_jumpers; // A bit for each port.
    uint32_t clock_hz;
    size_t credit, max_payload, saved_state_bytes;
};

// Most damage is reported at once. This catches a packet or a report that vanished whole.
enum { IK_STALL_US = 50000 };

enum ik_session_state { IK_GREETING, IK_RUNNING, IK_RECOVERING };

struct ik_session {
    struct ik_link link;
    struct ik_second_lane second_lane;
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
    uint64_t record_awaited_from; // By the board's clock, while records are waiting.
    uint64_t recoveries, resent_bytes;
    unsigned attempts; // At resynchronising, since the board last answered one.

    // After repeated damage, the session keeps to one lane and to the board's credit for a while.
    unsigned recent_errors;
    bool keeps_to_credit;                // Whatever the troubles.
    uint64_t cautious_until, clean_from; // A time, and a stream offset.

    // Counts of gates: in the stream, that are to be opened, and that the board has been told of.
    uint64_t gates, gates_to_open, gates_opened;
    uint64_t open_at_ns; // As the lanes' `idle_at_ns`.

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

static inline bool ik_session_has(const struct ik_session *session, unsigned feature)
{
    return session->identity.features >> feature & 1;
}

static inline unsigned ik_session_lanes(const struct ik_session *session)
{
    enum ik_lane_state state = session->second_lane.state;
    return state > IK_LANE_UNTRIED && state <= IK_LANE_WORKS ? 2 : 1;
}

static inline uint32_t ik_session_bytes_a_second(const struct ik_session *session)
{
    return ik_session_lanes(session) * session->link.bytes_a_second;
}

static inline size_t ik_session_records_waiting(const struct ik_session *session)
{
    return (uint8_t)(session->record_head - session->records_taken);
}

// Something has been sent that the other side has yet to take.
bool ik_session_is_behind(const struct ik_session *session);

// True if nothing is on its way in either direction.
bool ik_session_is_quiet(const struct ik_session *session);

#endif
