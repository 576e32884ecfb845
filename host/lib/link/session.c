// The receiving half of a session; sender.c is the sending half. Bytes on the link can be damaged,
// lost or repeated. This file follows the board's reports, notices when that has happened, and
// starts a recovery, so that the layers above see a reliable stream.
//
// These must always hold:
// - The stream offsets are ordered: consumed <= acknowledged <= sent <= most_sent <= queued. A byte
//   stays in the stream's ring until the board has acknowledged it.
// - Only the end of a recovery moves `sent` back, to the offset that the board reports. No stream
//   bytes are sent during a recovery, so that offset is still true when it arrives.
// - Each attempt to greet or resynchronise has a new token. A status report counts only if it
//   carries the latest token or, during a recovery, that of any of the recovery's attempts.
// - A record is taken only if it has the next number, so none is repeated or out of order.
// - The board's counters are 8 or 16 bits wide, and must never advance by their whole range between
//   two status reports that we receive. Its clock may: see board_clock.h.
// - A board that sends no status for ICEKEYS_SILENCE_MS after a write, or has been reset, gives an
//   error. The session cannot recover from that, and must be begun again.
#include "lib/link/session.h"

#include "base/util.h"
#include "generated/protocol.h"

enum { TOLERATED_ERRORS = 3, MOST_RECENT_ERRORS = 12, CLEAN_BYTES = 1 << 18 };

void ik_session_begin(struct ik_session *session, uint64_t now)
{
    ik_stream_restart(&session->stream);
    ik_second_lane_begin(&session->second_lane);
    session->parser = (struct ik_report_parser){.held_length = 0};
    session->sent = session->most_sent = session->consumed = 0;
    session->transfers_started = 0;
    session->clock = (struct ik_board_clock){.is_set = false};
    session->gates = session->gates_to_open = session->gates_opened = 0;
    session->cautious_until = session->clean_from = 0;
    session->attempts = session->recent_errors = 0;
    session->identified = session->awaiting_status = session->records.switches_known = false;
    session->state = IK_GREETING;
    session->held_from = IK_NEVER;
    session->token = (uint8_t)now;
    session->resynchronise_at = session->unanswered_since = session->next_poll = now;
    session->active_at = now;
}

icekeys_status ik_check_protocol(const struct ik_usb *usb, unsigned version, struct ik_error *error)
{
    if (version != IK_PROTOCOL_VERSION)
        return ik_fail(error, ICEKEYS_ERROR_VERSION,
                       "board %s speaks protocol %u, and this library speaks %u: program it with "
                       "\"make flash\"",
                       usb->name, version, IK_PROTOCOL_VERSION);
    return ICEKEYS_OK;
}

static icekeys_status take_identity(struct ik_session *session, const uint32_t *words,
                                    struct ik_error *error)
{
    const struct ik_identity identity = {
        .protocol_version = words[0] & 0xFF,
        .gateware_version = words[0] >> 8 & 0xFF,
        .board_type = words[0] >> 16 & 0xFF,
        .features = words[0] >> 24,
        .ports = words[1] & 0xFF,
        .data_lines = words[1] >> 8 & 0xFF,
        .rows = words[1] >> 16 & 0xFF,
        .clock_jumpers = words[1] >> 24 >> IK_JUMPER_CLOCK & 0x0F,
        .read_jumpers = words[1] >> 24 >> IK_JUMPER_READ & 0x0F,
        .clock_hz = (words[2] & 0xFFFF) * 1000,
        .credit = words[2] >> 16,
        .max_payload = words[3] & 0xFFFF,
        .saved_state_bytes = words[3] >> 16,
    };
    IK_TRY(ik_check_protocol(session->link.usb, identity.protocol_version, error));
    session->identity = identity;
    session->stream.board_hz = identity.clock_hz;
    session->identified = true;
    return ICEKEYS_OK;
}

static void begin_recovery(struct ik_session *session, uint64_t now)
{
    session->state = IK_RECOVERING;
    session->resynchronise_at = now;
    session->recoveries++;
    ik_second_lane_leave(&session->second_lane);

    session->recent_errors = IK_MIN(session->recent_errors + 1, MOST_RECENT_ERRORS);
    if (session->recent_errors > TOLERATED_ERRORS)
        session->cautious_until = now + (UINT64_C(1000) << session->recent_errors);
}

void ik_session_resynchronise(struct ik_session *session, uint64_t now)
{
    if (session->state == IK_RUNNING)
        begin_recovery(session, now);
    session->resynchronise_at = now;
}

static void age_recent_errors(struct ik_session *session, uint64_t now)
{
    uint64_t offset = session->stream.acknowledged;
    bool is_clean = session->state == IK_RUNNING && now >= session->cautious_until;
    if (is_clean && offset < session->clean_from + CLEAN_BYTES)
        return;
    session->recent_errors -= is_clean && session->recent_errors > 0;
    session->clean_from = offset;
}

// Extends one of the board's narrow counters to 64 bits, given its last value.
static uint64_t widen(uint64_t last, uint32_t now, uint32_t mask)
{
    return last + ((now - (uint32_t)last) & mask);
}

static icekeys_status take_status(struct ik_session *session, const uint32_t *words, uint64_t now,
                                  struct ik_error *error)
{
    uint64_t received = widen(session->stream.acknowledged, words[1], 0xFFFF);
    uint8_t rejected = (uint8_t)(words[0] >> 16);
    if (!(words[0] >> IK_STATUS_GREETED & 1) || received > session->most_sent)
        return ik_fail(error, ICEKEYS_ERROR_LINK, "board %s was reset: check its power",
                       session->link.usb->name);

    bool has_awaited_record =
        session->state == IK_RUNNING && ik_session_records_waiting(session) > 0;
    if (session->state != IK_RUNNING) {
        session->state = IK_RUNNING;
        session->sent = received;
        ik_forecast_sent(&session->stream.forecast, received, 0);
        session->attempts = 0;
        session->parser.damaged = false;
        session->resynchronise_at = IK_NEVER;
    } else if (rejected != session->rejected) {
        begin_recovery(session, now);
    } else if (received != session->stream.acknowledged) {
        session->resynchronise_at = IK_NEVER;
    }

    session->flags = (uint8_t)words[0];
    session->transfers_started = widen(session->transfers_started, words[0] >> 8, 0xFF);
    session->rejected = rejected;
    session->record_head = (uint8_t)(words[0] >> 24);
    session->stream.acknowledged = received;
    session->consumed = widen(session->consumed, words[1] >> 16, 0xFFFF);
    ik_board_clock_take_status(&session->clock, words[2], ik_session_records_waiting(session) == 0,
                               now);
    if (ik_board_clock_is_stale(&session->clock))
        session->next_poll = now;
    session->unanswered_since = IK_NEVER;
    session->awaiting_status = false;
    if (!has_awaited_record)
        session->record_awaited_from = session->clock.time_us;
    return ICEKEYS_OK;
}

// Records need a timer of their own, because the stream's stall timer never fires while the stream
// makes progress.
static bool is_record_overdue(const struct ik_session *session)
{
    return ik_session_records_waiting(session) > 0 &&
           session->clock.time_us - session->record_awaited_from >= IK_STALL_US;
}

static void take_record(struct ik_session *session, uint32_t record)
{
    if (session->record_head == session->records_taken)
        session->record_head++;
    session->records_taken++;
    session->record_awaited_from = session->clock.time_us;
    if (session->state == IK_RUNNING && session->stream.acknowledged == session->sent)
        session->resynchronise_at = IK_NEVER;
    ik_records_take(&session->records, record, &session->clock);
}

// No stream bytes are sent between the attempts of one recovery, so the answer to any of them is
// valid. A report from before the first attempt is not. Tokens count from 1 to 255.
static bool answers_an_attempt(const struct ik_session *session, uint8_t token)
{
    return token != 0 && (255U + session->token - token) % 255 < session->attempts;
}

static icekeys_status take_report(struct ik_session *session, const struct ik_report *report,
                                  uint64_t now, struct ik_error *error)
{
    bool current = session->state == IK_RECOVERING ? answers_an_attempt(session, report->tag)
                                                   : report->tag == session->token;
    if (report->kind == IK_REPORT_IDENTITY && current && session->state == IK_GREETING)
        return take_identity(session, report->words, error);
    if (report->kind == IK_REPORT_STATUS && current && session->identified)
        return take_status(session, report->words, now, error);
    if (report->kind == IK_REPORT_RECORD && report->tag == session->records_taken &&
        session->identified)
        take_record(session, report->words[0]);
    return ICEKEYS_OK;
}

icekeys_status ik_report_silence(const struct ik_usb *usb, bool is_greeting, struct ik_error *error)
{
    const char *name = usb->name;
    if (is_greeting && usb->has_fifo)
        return ik_fail(error, ICEKEYS_ERROR_NO_GATEWARE,
                       "board %s runs no icekeys bitstream, or its FT232H does not reach it: "
                       "program it with \"make flash\", check the FT232H's wires, write "
                       "ft232h.conf to its EEPROM, and plug it in again",
                       name);
    if (is_greeting)
        return ik_fail(error, ICEKEYS_ERROR_NO_GATEWARE,
                       "board %s runs no icekeys bitstream: program it with \"make flash\"", name);
    bool is_live = usb->is_virtual && !usb->simulated;
    return ik_fail(error, ICEKEYS_ERROR_LINK, "board %s has stopped answering: %s", name,
                   is_live ? "let its process continue, or start it again"
                           : "check its cable and its power");
}

icekeys_status ik_session_receive(struct ik_session *session, uint64_t now, struct ik_error *error)
{
    struct ik_usb *usb = session->link.usb;
    const uint8_t *bytes = usb->inbox, *end = bytes + usb->inbox_length;
    ik_link_count_in(&session->link, usb->inbox_length, now);
    usb->inbox_length = 0;
    for (struct ik_report report; ik_parse_report(&session->parser, &bytes, end, &report);)
        IK_TRY(take_report(session, &report, now, error));

    if (session->state == IK_RUNNING &&
        (session->parser.damaged || now >= session->resynchronise_at || is_record_overdue(session)))
        begin_recovery(session, now);
    age_recent_errors(session, now);
    ik_forecast_consumed(&session->stream.forecast, session->consumed,
                         ik_link_ns(&session->link, session->link.clocked_in));
    // This timeout is for USB devices. A tile's silence is counted in its head's answers instead.
    if (session->unanswered_since != IK_NEVER && !ik_link_is_ribbon(&session->link) &&
        now - session->unanswered_since >= ICEKEYS_SILENCE_MS * UINT64_C(1000))
        return ik_report_silence(usb, session->state == IK_GREETING, error);
    return ICEKEYS_OK;
}

void ik_session_excuse(struct ik_session *session, uint64_t absent_us, uint64_t now)
{
    if (session->unanswered_since != IK_NEVER)
        session->unanswered_since = IK_MIN(session->unanswered_since + absent_us, now);
}

bool ik_session_is_behind(const struct ik_session *session)
{
    return session->stream.acknowledged != session->sent || ik_session_records_waiting(session) > 0;
}

bool ik_session_is_quiet(const struct ik_session *session)
{
    return session->state == IK_RUNNING && session->link.usb->writes_pending == 0 &&
           !session->awaiting_status && !ik_session_is_behind(session) &&
           session->consumed == session->stream.queued &&
           ik_second_lane_is_settled(&session->second_lane);
}
