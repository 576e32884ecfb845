// Makes the link reliable: the stream reaches the board's decoder, and the board's records reach
// us, each exactly once and in order. No call here blocks. session.c has the invariants.
#ifndef IK_LINK_SESSION_H
#define IK_LINK_SESSION_H

#include "lib/link/framing.h"
#include "lib/link/link.h"
#include "lib/link/records.h"
#include "lib/link/second_lane.h"
#include "lib/link/stream.h"

// How a board describes itself, in its IDENTITY report.
struct ik_identity {
    unsigned protocol_version, gateware_version, board_type, features;
    unsigned ports, data_lines, rows;     // Each port has `rows` memory rows of `data_lines` keys.
    unsigned clock_jumpers, read_jumpers; // A bit for each port.
    uint32_t clock_hz;
    size_t credit, max_payload, saved_state_bytes;
};

// Most damage is reported at once. This time-out catches a packet or a report that vanished whole.
enum { IK_STALL_US = 50000 };

enum ik_session_state { IK_GREETING, IK_RUNNING, IK_RECOVERING };

struct ik_session {
    struct ik_link link;
    struct ik_second_lane second_lane;
    struct ik_stream stream;
    struct ik_report_parser parser;
    struct ik_records records;

    enum ik_session_state state;
    uint8_t token;   // The board echoes it, which tells current reports from older ones.
    bool identified; // `identity` has arrived since the latest HELLO.
    struct ik_identity identity;

    // From the latest status report.
    uint64_t consumed; // The stream offset up to which the board has emptied its FIFO.
    uint64_t transfers_started;
    struct ik_board_clock clock;
    uint8_t flags;
    uint8_t rejected;    // The board's count of rejected packets.
    uint8_t record_head; // The number that the board will give its next record.

    uint64_t sent, most_sent; // Stream offsets: the next to send, and the highest so far.
    uint64_t held_from;       // The stream is sent only up to this offset.
    // Records received, and those of them acknowledged.
    uint8_t records_taken, records_acknowledged;
    uint64_t record_awaited_from; // The board's time since which the next record has been due.
    uint64_t recoveries, resent_bytes;
    unsigned attempts; // Attempts to resynchronise since the board last answered one.

    // After repeated damage, the session is cautious for a while: it uses one lane, and stays
    // within the board's credit.
    unsigned recent_errors; // Each recovery adds one, and each CLEAN_BYTES without one removes one.
    // Never send beyond the board's credit, even when the link has been free of errors.
    bool keeps_to_credit;
    uint64_t last_sent_at;   // In microseconds on the panel's clock.
    uint64_t cautious_until; // In microseconds on the panel's clock.
    uint64_t clean_from;     // The stream offset from which the link has been free of errors.

    // Counts of start gates: those queued in the stream, those that the engine has released, and
    // those that a poll has opened.
    uint64_t gates, gates_to_open, gates_opened;
    // When to open the released gates, on the same clock as a lane's `idle_at_ns`.
    uint64_t open_at_ns;

    // Timers, in microseconds on the panel's clock. The first two are IK_NEVER while they are
    // stopped.
    uint64_t resynchronise_at; // When to resynchronise, unless the board makes progress first.
    uint64_t unanswered_since; // When the first write since the last status report was sent.
    uint64_t next_poll;        // When an idle board is next asked for its status.
    uint64_t active_at;        // When the board last had work, or sent a record.

    bool is_on_standby;   // See icekeys_set_standby().
    bool awaiting_status; // A poll has been sent since the last status report.
};

// Starts a session, or restarts it with an empty stream. The next write greets the board.
void ik_session_begin(struct ik_session *session, uint64_t now);

// Handles the reports in the USB inbox, and checks the timers. An error means that the board is
// silent, was reset, or speaks another protocol.
icekeys_status ik_session_receive(struct ik_session *session, uint64_t now, struct ik_error *error);

// Starts a recovery, or its next attempt, without waiting for the time-out.
void ik_session_resynchronise(struct ik_session *session, uint64_t now);

// These two give the errors for a board with another protocol, and for one that does not answer.
icekeys_status ik_check_protocol(const struct ik_usb *usb, unsigned version,
                                 struct ik_error *error);
icekeys_status ik_report_silence(const struct ik_usb *usb, bool is_greeting,
                                 struct ik_error *error);

// Does not count a time in which the host was not running towards the board's silence.
void ik_session_excuse(struct ik_session *session, uint64_t absent_us, uint64_t now);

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

// True if the board has yet to acknowledge stream bytes, or we have yet to receive records.
bool ik_session_is_behind(const struct ik_session *session);

// True if nothing is on its way in either direction.
bool ik_session_is_quiet(const struct ik_session *session);

#endif
