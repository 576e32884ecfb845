#include "lib/link/session.h"

#include "base/util.h"
#include "generated/protocol.h"

#include <string.h>

enum {
    IDLE_POLL_US = 1000,
    // Most damage is reported at once. This catches a packet that vanished whole.
    STALL_US = 50000,
    // Smaller packets cost more in framing than they gain in time.
    LEAST_PAYLOAD = 512,
    // With back-pressure, only the board's 16-bit offsets limit what is in flight.
    WINDOW = 60000,
    STATUS_REPORT = IK_REPORT_OVERHEAD + 3 * 4,
    RECORD_REPORT = IK_REPORT_OVERHEAD + 4,
    // The board speaks only while we clock. It may first have to finish a stale report.
    FILLER_FOR_STATUS = 2 * STATUS_REPORT + 4,
    FILLER_FOR_GREETING = 128,
    FILLER_TO_RESYNCHRONISE = IK_MAX_PAYLOAD + IK_PACKET_OVERHEAD,
};

void ik_session_begin(struct ik_session *session, uint64_t now)
{
    session->stream =
        (struct ik_stream){.ring = session->stream.ring, .size = session->stream.size};
    session->parser = (struct ik_report_parser){.held_length = 0};
    session->sent = session->most_sent = session->consumed = 0;
    session->transfers_started = session->board_time_us = 0;
    session->attempts = 0;
    session->identified = session->awaiting_status = session->records.switches_known = false;
    session->state = IK_GREETING;
    session->held_from = IK_NEVER;
    session->token = (uint8_t)now;
    session->resynchronise_at = session->unanswered_since = session->next_poll = now;
}

// ---- Receiving

static icekeys_status take_identity(struct ik_session *session, const uint32_t *words,
                                    struct ik_error *error)
{
    const struct ik_identity identity = {
        .protocol_version = words[0] & 0xFF,
        .gateware_version = words[0] >> 8 & 0xFF,
        .board_type = words[0] >> 16 & 0xFF,
        .features = words[0] >> 24,
        .ports = words[1] & 0xFF,
        .lanes = words[1] >> 8 & 0xFF,
        .rows = words[1] >> 16 & 0xFF,
        .clock_jumpers = words[1] >> 24 >> IK_JUMPER_CLOCK & 0x0F,
        .read_jumpers = words[1] >> 24 >> IK_JUMPER_READ & 0x0F,
        .clock_hz = (words[2] & 0xFFFF) * 1000,
        .credit = words[2] >> 16,
        .max_payload = words[3] & 0xFFFF,
        .note_bytes = words[3] >> 16,
    };
    if (identity.protocol_version != IK_PROTOCOL_VERSION)
        return ik_fail(error, ICEKEYS_ERROR_VERSION,
                       "board %s speaks protocol %u, and this library speaks %u: program it with "
                       "\"make flash\"",
                       session->link.usb->name, identity.protocol_version, IK_PROTOCOL_VERSION);
    session->identity = identity;
    session->identified = true;
    return ICEKEYS_OK;
}

static void begin_recovery(struct ik_session *session, uint64_t now)
{
    session->state = IK_RECOVERING;
    session->resynchronise_at = now;
    session->recoveries++;
}

// The board counts in few bits. Its counts only rise, and never by a whole turn at once.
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

    if (session->state != IK_RUNNING) {
        session->state = IK_RUNNING;
        session->sent = received;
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
    session->board_time_us = widen(session->board_time_us, words[2], UINT32_MAX);
    session->unanswered_since = IK_NEVER;
    session->awaiting_status = false;
    return ICEKEYS_OK;
}

static void take_record(struct ik_session *session, uint32_t record)
{
    if (session->record_head == session->records_taken)
        session->record_head++;
    session->records_taken++;
    if (session->state == IK_RUNNING && session->stream.acknowledged == session->sent)
        session->resynchronise_at = IK_NEVER;
    ik_records_take(&session->records, record, session->board_time_us);
}

static icekeys_status take_report(struct ik_session *session, const struct ik_report *report,
                                  uint64_t now, struct ik_error *error)
{
    bool current = report->tag == session->token;
    if (report->kind == IK_REPORT_IDENTITY && current && session->state == IK_GREETING)
        return take_identity(session, report->words, error);
    if (report->kind == IK_REPORT_STATUS && current && session->identified)
        return take_status(session, report->words, now, error);
    if (report->kind == IK_REPORT_RECORD && report->tag == session->records_taken &&
        session->identified)
        take_record(session, report->words[0]);
    return ICEKEYS_OK;
}

static icekeys_status report_silence(const struct ik_session *session, struct ik_error *error)
{
    const char *name = session->link.usb->name;
    if (session->state == IK_GREETING && session->link.usb->has_fifo)
        return ik_fail(error, ICEKEYS_ERROR_NO_GATEWARE,
                       "board %s runs no icekeys bitstream, or its FT232H does not reach it: "
                       "program it with \"make flash\", check the FT232H's wires, write "
                       "ft232h.conf to its EEPROM, and plug it in again",
                       name);
    if (session->state == IK_GREETING)
        return ik_fail(error, ICEKEYS_ERROR_NO_GATEWARE,
                       "board %s runs no icekeys bitstream: program it with \"make flash\"", name);
    return ik_fail(error, ICEKEYS_ERROR_LINK,
                   "board %s has stopped answering: check its cable and its power", name);
}

icekeys_status ik_session_receive(struct ik_session *session, uint64_t now, struct ik_error *error)
{
    struct ik_usb *usb = session->link.usb;
    const uint8_t *bytes = usb->inbox, *end = bytes + usb->inbox_length;
    usb->inbox_length = 0;
    for (struct ik_report report; ik_parse_report(&session->parser, &bytes, end, &report);)
        IK_TRY(take_report(session, &report, now, error));

    if (session->state == IK_RUNNING &&
        (session->parser.damaged || now >= session->resynchronise_at))
        begin_recovery(session, now);
    if (session->unanswered_since != IK_NEVER &&
        now - session->unanswered_since >= ICEKEYS_SILENCE_MS * UINT64_C(1000))
        return report_silence(session, error);
    return ICEKEYS_OK;
}

// ---- Sending

struct batch {
    size_t length, capacity;
    uint8_t bytes[IK_USB_MAX_WRITE];
};

static void add_filler(struct batch *batch, size_t count)
{
    count = IK_MIN(count, batch->capacity - batch->length);
    memset(batch->bytes + batch->length, IK_FILLER, count);
    batch->length += count;
}

static void add_request(struct ik_session *session, struct batch *batch, unsigned kind)
{
    batch->length += ik_frame_packet(batch->bytes + batch->length, kind, session->records_taken,
                                     session->token, 0);
    session->records_acknowledged = session->records_taken;
    session->awaiting_status = true;
}

// Brings the receiver back from any state, and asks where it stands. A new token makes it
// offer its unacknowledged records again.
static void add_resynchronisation(struct ik_session *session, struct batch *batch, uint64_t now)
{
    session->token = (uint8_t)(session->token % 255 + 1);
    // A new token voids the answer to the last, so a slow board gets longer each time.
    session->resynchronise_at = now + ((uint64_t)STALL_US << IK_MIN(session->attempts, 4));
    session->attempts++;
    add_filler(batch, FILLER_TO_RESYNCHRONISE);
    if (session->state == IK_GREETING) {
        session->identified = false;
        session->records_taken = 0;
        ik_records_init(&session->records, session->records.board);
        add_request(session, batch, IK_PACKET_HELLO);
    }
    add_request(session, batch, IK_PACKET_POLL);
    add_filler(batch, FILLER_FOR_GREETING);
}

static size_t bytes_waiting(const struct ik_session *session)
{
    return (size_t)(IK_MIN(session->stream.queued, session->held_from) - session->sent);
}

static bool add_stream_packet(struct ik_session *session, struct batch *batch)
{
    size_t room = batch->capacity - batch->length;
    size_t waiting = bytes_waiting(session);
    bool pushes_back = session->identity.features >> IK_FEATURE_BACK_PRESSURE & 1;
    size_t credit = (size_t)(session->consumed + (pushes_back ? WINDOW : session->identity.credit) -
                             session->sent);
    if (waiting == 0 || room <= 2 * (size_t)IK_PACKET_OVERHEAD)
        return false;

    // Room stays for a poll.
    size_t length = IK_MIN(IK_MIN(waiting, credit), room - 2 * (size_t)IK_PACKET_OVERHEAD);
    if (length < IK_MIN(waiting, LEAST_PAYLOAD))
        return false;
    length = IK_MIN(length, session->identity.max_payload);

    uint8_t *packet = batch->bytes + batch->length;
    ik_stream_get(&session->stream, session->sent, packet + IK_PACKET_HEADER, length);
    batch->length += ik_frame_packet(packet, IK_PACKET_STREAM, (uint16_t)session->sent,
                                     (uint16_t)(length - 1), length);
    session->resent_bytes += IK_MIN(length, session->most_sent - session->sent);
    session->sent += length;
    session->most_sent = IK_MAX(session->most_sent, session->sent);
    return true;
}

static size_t records_waiting(const struct ik_session *session)
{
    return (uint8_t)(session->record_head - session->records_taken);
}

static bool is_behind(const struct ik_session *session)
{
    return session->stream.acknowledged != session->sent || records_waiting(session) > 0;
}

static void add_work(struct ik_session *session, struct batch *batch, uint64_t now, bool eager)
{
    while (add_stream_packet(session, batch)) {
    }

    bool link_idle = batch->length == 0 && session->link.usb->writes_pending == 0;
    bool expects_news = eager || is_behind(session) || bytes_waiting(session) > 0;
    bool wants_news = now >= session->next_poll ||
                      (expects_news && session->link.clocked_by_host) ||
                      (session->consumed != session->sent && !session->awaiting_status);
    if (session->records_acknowledged != session->records_taken || (link_idle && wants_news))
        add_request(session, batch, IK_PACKET_POLL);
    if (link_idle && batch->length > 0 && session->link.clocked_by_host)
        add_filler(batch, FILLER_FOR_STATUS + RECORD_REPORT * records_waiting(session));

    // A board that has commands in hand may be waiting for its keys, and not for us.
    if (is_behind(session) && session->consumed == session->stream.acknowledged)
        session->resynchronise_at = IK_MIN(session->resynchronise_at, now + STALL_US);
    else
        session->resynchronise_at = IK_NEVER;
}

icekeys_status ik_session_send(struct ik_session *session, uint64_t now, bool eager,
                               struct ik_error *error)
{
    while (ik_link_can_send(&session->link)) {
        struct batch batch;
        batch.length = 0;
        batch.capacity = session->link.most_a_send;
        if (session->state == IK_RUNNING)
            add_work(session, &batch, now, eager);
        else if (now >= session->resynchronise_at)
            add_resynchronisation(session, &batch, now);
        if (batch.length == 0)
            break;

        IK_TRY(ik_link_send(&session->link, batch.bytes, batch.length, session->state != IK_RUNNING,
                            error));
        session->unanswered_since = IK_MIN(session->unanswered_since, now);
        session->next_poll = now + IDLE_POLL_US;
    }
    // A write that is never taken keeps every later poll back.
    if (session->link.usb->writes_pending > 0)
        session->unanswered_since = IK_MIN(session->unanswered_since, now);
    return ICEKEYS_OK;
}

bool ik_session_is_quiet(const struct ik_session *session)
{
    return session->state == IK_RUNNING && session->link.usb->writes_pending == 0 &&
           !session->awaiting_status && !is_behind(session) &&
           session->consumed == session->stream.queued;
}
