// The sending half of a session; session.c is the receiving half. It builds the USB writes from
// stream packets, polls and filler, so as to keep the link busy without overflowing the board's
// FIFO.
//
// These must always hold:
// - Stream bytes go out in order from `sent`, never beyond `held_from`, and only in the state
//   IK_RUNNING. In the other states, only attempts to resynchronise go out.
// - `sent` is at most the credit beyond `consumed`, with two exceptions: a FIFO link, which can
//   make the host wait, and bytes that the forecast says will find room. Filler delays those bytes
//   until then. In both cases WINDOW still limits what is outstanding.
// - On a crowded USB bus, the forecast and the second lane are not used together.
// - Stream bytes use the second lane only while it is known to work. Each lane then sends a SKIP
//   for the bytes that the other carries, so that both account for every offset.
// - The poll that opens a start gate leaves no earlier than `open_at_ns`, and no further stream
//   bytes go ahead of it. That is how several boards start a commit together.
// - Nothing here waits for the board. Sending stops when all USB writes are in use.
#include "lib/link/sender.h"

#include "base/util.h"
#include "generated/protocol.h"

#include <string.h>

// How often a board without work is polled. docs/protocol.md gives the reasons.
enum { POLL_US = 1000, IDLE_AFTER_US = 1000000, IDLE_POLL_US = 4000, STANDBY_POLL_US = 8000 };
// On a crowded bus, polls that overlap are at least this far apart.
enum { LEAST_POLL_SPACING_US = 500 };
// A board that notifies us of presses is polled only to see that it is alive, and for its clock.
enum { HEARTBEAT_US = 250000, STANDBY_HEARTBEAT_US = 500000 };
// A tile reports by itself, and one query to its head fetches the reports of all.
enum { LEAST_TILE_POLL_US = 16000 };

enum {
    // Smaller packets cost more in framing than they gain in time.
    LEAST_PAYLOAD = 512,
    // A stripe is a piece of the stream that is split between the lanes, in steps of this fraction.
    STRIPE_PARTS = 64,
    // With back-pressure, only the board's 16-bit offsets limit what is in flight.
    WINDOW = 65000,
    STATUS_REPORT = IK_REPORT_OVERHEAD + 3 * 4,
    RECORD_REPORT = IK_REPORT_OVERHEAD + 4,
    // On SPI the board can send only while we do. It may first have to finish an older report.
    FILLER_FOR_STATUS = 2 * STATUS_REPORT + 4,
    FILLER_FOR_GREETING = 128,
    FILLER_TO_RESYNCHRONISE = IK_MAX_PAYLOAD + IK_PACKET_OVERHEAD,
    // The framing of a STREAM packet, a SKIP and a POLL, for which a write keeps room.
    FRAMING = 3 * IK_PACKET_OVERHEAD,
};

// When we send beyond the credit, this much link time may be queued in the FTDI chip: with one
// lane, and with two. SKEW_NS allows for one lane running ahead of the other.
enum { QUEUE_NS = 1500000, STRIPED_QUEUE_NS = 450000, SKEW_NS = 350000 };
// The most filler that is added in one step while we wait for room.
enum { LONGEST_DELAY_NS = 280000 };

struct usb_write {
    size_t length, capacity;
    uint8_t bytes[IK_USB_MAX_WRITE];
};

// One USB write for each lane, which are built and sent together.
struct round {
    struct ik_session *session;
    uint64_t now;
    struct usb_write first, second;
    bool has_delay; // It contains filler whose purpose is to let time pass at the board.
};

static void add_filler(struct usb_write *write, size_t count)
{
    count = IK_MIN(count, write->capacity - write->length);
    memset(write->bytes + write->length, IK_FILLER, count);
    write->length += count;
}

// Adds filler that takes `ns` on the wire, as far as that leaves room for a poll.
static void add_delay(struct round *round, uint64_t ns)
{
    size_t room = round->first.capacity - round->first.length;
    add_filler(&round->first,
               IK_MIN(ik_link_bytes(&round->session->link, ns) + 1, room - IK_MIN(room, FRAMING)));
    round->has_delay = true;
}

static void add_packet(struct usb_write *write, unsigned kind, uint64_t first, uint64_t second,
                       size_t length)
{
    write->length += ik_frame_packet(write->bytes + write->length, kind, (uint16_t)first,
                                     (uint16_t)second, length);
}

// Adds a HELLO or a POLL. A POLL also acknowledges records and opens gates.
static void add_request(struct round *round, unsigned kind)
{
    struct ik_session *session = round->session;
    add_packet(&round->first, kind, session->records_taken,
               session->gates_opened << 8 | session->token, 0);
    session->records_acknowledged = session->records_taken;
    session->awaiting_status = true;
}

// Brings the board's packet receiver back from any state, and asks for its status. The new token
// makes the board resend its unacknowledged records, and forget what either lane had sent ahead.
static void add_resynchronisation(struct round *round)
{
    struct ik_session *session = round->session;
    session->token = (uint8_t)(session->token % 255 + 1);
    // Each attempt waits longer than the last. Greetings wait longest, because a new HELLO makes
    // the answer to the previous one useless.
    unsigned doublings = IK_MIN(session->attempts, session->state == IK_GREETING ? 4U : 2U);
    session->resynchronise_at = round->now + ((uint64_t)IK_STALL_US << doublings);
    session->attempts++;
    add_filler(&round->first, FILLER_TO_RESYNCHRONISE);
    if (session->state == IK_GREETING) {
        session->identified = false;
        session->records_taken = 0;
        ik_records_init(&session->records, session->records.board);
        add_request(round, IK_PACKET_HELLO);
    }
    add_request(round, IK_PACKET_POLL);
    add_filler(&round->first, FILLER_FOR_GREETING);
}

// ---- The stream

static size_t bytes_waiting(const struct ik_session *session)
{
    return (size_t)(IK_MIN(session->stream.queued, session->held_from) - session->sent);
}

// When the next byte of this round leaves, on the SPI clock that the forecast uses.
static uint64_t link_time(const struct round *round)
{
    const struct ik_link *link = &round->session->link;
    return ik_link_ns(link, link->clocked_out + round->first.length);
}

// When the next byte of this round leaves, on the panel's clock.
static uint64_t departure_ns(const struct round *round)
{
    const struct ik_link *link = &round->session->link;
    return ik_lane_free_ns(&link->first, round->now) + ik_link_ns(link, round->first.length);
}

static void add_payload(struct ik_session *session, struct usb_write *write, size_t length)
{
    ik_stream_get(&session->stream, session->sent, write->bytes + write->length + IK_PACKET_HEADER,
                  length);
    add_packet(write, IK_PACKET_STREAM, session->sent, length - 1, length);
    session->resent_bytes += IK_MIN(length, session->most_sent - session->sent);
    session->sent += length;
    session->most_sent = IK_MAX(session->most_sent, session->sent);
}

// The first lane's part of a stripe, in STRIPE_PARTS. A byte on that lane costs the USB bus twice
// as much, so on a crowded bus it gets only what the second lane leaves of the board's share.
static size_t first_lane_parts(const struct ik_link *link)
{
    uint32_t lane = link->bytes_a_second, share = link->bus_share;
    if (share == 0)
        return STRIPE_PARTS / 2;
    size_t parts = (size_t)STRIPE_PARTS * (share - IK_MIN(share, lane)) / (share + lane);
    return IK_MIN(IK_MAX(parts, 1), STRIPE_PARTS / 2);
}

// The longest stripe whose parts fit in a packet on each lane, and in `room` on the first.
static size_t longest_stripe(const struct ik_session *session, size_t room)
{
    size_t parts = first_lane_parts(&session->link);
    return IK_MIN(room * STRIPE_PARTS / parts,
                  (size_t)session->identity.max_payload * STRIPE_PARTS / (STRIPE_PARTS - parts));
}

// Splits `length` bytes between the lanes. Each sends its part, and a SKIP for the other's. For the
// forecast to hold, the second lane first gets filler, so that both parts leave at the same time.
static void add_stripe(struct round *round, size_t length)
{
    struct ik_session *session = round->session;
    struct ik_link *link = &session->link;
    uint64_t start = departure_ns(round), second_free = ik_lane_free_ns(&link->second, round->now);
    size_t first_length = IK_DIVIDE_UP(length * first_lane_parts(link), STRIPE_PARTS);
    uint64_t middle = session->sent + first_length, end = session->sent + length;
    if (link->bus_share == 0)
        add_filler(&round->second, IK_MIN(ik_link_bytes(link, start - IK_MIN(start, second_free)),
                                          round->second.capacity - IK_MAX_PAYLOAD - FRAMING));

    add_payload(session, &round->first, first_length);
    add_packet(&round->first, IK_PACKET_SKIP, middle, end, 0);
    add_packet(&round->second, IK_PACKET_SKIP, session->second_lane.position, middle, 0);
    add_payload(session, &round->second, length - first_length);
    session->second_lane.position = (uint16_t)end;
}

static size_t credit_left(const struct ik_session *session)
{
    bool pushes_back = ik_session_has(session, IK_FEATURE_BACK_PRESSURE);
    uint64_t limit = session->consumed + (pushes_back ? WINDOW : session->identity.credit);
    return (size_t)(limit - IK_MIN(limit, session->sent));
}

// Returns the nanoseconds until the board surely has room for `length` more bytes, or
// IK_UNKNOWN_TIME if we must wait for its report instead.
static uint64_t delay_for_room(const struct round *round, size_t length, bool striped)
{
    const struct ik_session *session = round->session;
    const struct ik_link *link = &session->link;
    uint64_t under_way_ns = link_time(round) - ik_link_ns(link, link->clocked_in);
    // Gateware without a second lane does not reject a packet that finds no room, but stalls in the
    // middle of it. So it is never sent more than its credit.
    if (!ik_session_has(session, IK_FEATURE_SECOND_LANE) || !session->stream.forecast.pieces ||
        session->keeps_to_credit || ik_link_economy(link) == IK_WITHOUT_FORECAST ||
        round->now < session->cautious_until ||
        under_way_ns > UINT64_C(1000) * link->delay_us + (striped ? STRIPED_QUEUE_NS : QUEUE_NS) ||
        session->sent + length - session->consumed > WINDOW)
        return IK_UNKNOWN_TIME;

    uint64_t room_at = ik_forecast_when(&session->stream.forecast,
                                        session->sent + length - session->identity.credit);
    if (room_at >= IK_UNKNOWN_TIME)
        return IK_UNKNOWN_TIME;
    room_at += ik_session_lanes(session) == 2 ? SKEW_NS : 0;
    return room_at - IK_MIN(room_at, link_time(round));
}

static bool may_stripe(const struct round *round)
{
    const struct ik_session *session = round->session;
    return session->second_lane.state == IK_LANE_WORKS && round->now >= session->cautious_until &&
           ik_link_economy(&session->link) != IK_WITHOUT_SECOND_LANE &&
           session->link.usb->second_pending < IK_USB_MAX_WRITES &&
           bytes_waiting(session) >= LEAST_PAYLOAD;
}

// Adds the next part of the stream, or a delay. Returns false when no more can go in this round.
static bool add_stream(struct round *round)
{
    struct ik_session *session = round->session;
    struct usb_write *write = &round->first;
    bool striped = may_stripe(round);
    size_t lanes = striped ? 2 : 1, waiting = bytes_waiting(session);
    size_t room = write->capacity - IK_MIN(write->capacity, write->length + FRAMING);
    size_t length = IK_MIN(waiting, striped ? longest_stripe(session, room)
                                            : IK_MIN(room, session->identity.max_payload));
    size_t least =
        IK_MAX(1, IK_MIN(waiting, lanes * IK_MIN(LEAST_PAYLOAD, session->identity.max_payload)));
    if (length < least)
        return false;

    uint64_t delay = length <= credit_left(session) ? 0 : delay_for_room(round, length, striped);
    if (delay > 0 && delay < IK_UNKNOWN_TIME) {
        add_delay(round, IK_MIN(delay, LONGEST_DELAY_NS));
        return write->length < write->capacity / 2;
    }
    if (delay > 0)
        length = credit_left(session);
    if (length < least)
        return false;

    if (striped)
        add_stripe(round, length);
    else
        add_payload(session, write, length);
    const uint64_t checking_ns = 2000;
    ik_forecast_sent(&session->stream.forecast, session->sent, link_time(round) + checking_ns);
    return !striped;
}

// Opens the gates that are due. All boards of a panel must get that poll at the same instant,
// however much each has queued, so filler delays it until `open_at_ns`. Returns false if the poll
// has to wait for a later round.
static bool open_gates(struct round *round)
{
    struct ik_session *session = round->session;
    if (session->gates_opened == session->gates_to_open)
        return true;
    if (departure_ns(round) < session->open_at_ns)
        add_delay(round, session->open_at_ns - departure_ns(round));
    if (departure_ns(round) < session->open_at_ns)
        return false;

    uint64_t count = session->gates_to_open - session->gates_opened;
    session->gates_opened = session->gates_to_open;
    add_request(round, IK_PACKET_POLL);
    while (count-- > 0)
        ik_forecast_gate_opens(&session->stream.forecast, link_time(round));
    return true;
}

static void add_work(struct round *round, bool eager)
{
    struct ik_session *session = round->session;
    bool is_tile = ik_link_is_ribbon(&session->link), more = open_gates(round);
    // The poll that opens a tile's gate gets a write to itself. The head passes on nothing of an
    // envelope until all of it has come, so stream bytes behind the poll would delay it.
    if (is_tile && round->first.length > 0)
        return;
    while (more)
        more = add_stream(round);

    bool link_idle = round->first.length == 0 && session->link.usb->writes_pending == 0;
    bool expects_report = eager || ik_session_is_behind(session) || bytes_waiting(session) > 0 ||
                          !ik_second_lane_is_settled(&session->second_lane);
    // A tile reports its progress unasked, and the polls of many tiles would fill the bus.
    bool wants_report =
        round->now >= session->next_poll || (expects_report && session->link.clocked_by_host) ||
        (session->consumed != session->sent && !session->awaiting_status && !is_tile);
    // Without the forecast, everything waits for reports, so a late host asks several times in a
    // round trip.
    bool is_report_due = ik_link_economy(&session->link) == IK_WITHOUT_FORECAST && expects_report &&
                         session->link.clocked_by_host && round->first.length == 0 &&
                         round->now >= session->last_sent_at + IK_MAX(LEAST_POLL_SPACING_US,
                                                                      session->link.delay_us / 4);
    link_idle |= is_report_due;
    if (session->records_acknowledged != session->records_taken || round->has_delay ||
        (link_idle && wants_report))
        add_request(round, IK_PACKET_POLL);
    if (link_idle && round->first.length > 0 && session->link.clocked_by_host)
        add_filler(&round->first,
                   FILLER_FOR_STATUS + RECORD_REPORT * ik_session_records_waiting(session));

    // Start the stall timer only if the board has run out of commands. A board that still has some
    // may be waiting for its keys, and not for us.
    if (ik_session_is_behind(session) && session->consumed == session->stream.acknowledged)
        session->resynchronise_at = IK_MIN(session->resynchronise_at, round->now + IK_STALL_US);
    else
        session->resynchronise_at = IK_NEVER;
}

static void prove_second_lane(struct ik_session *session, uint64_t now)
{
    const struct ik_lane_status status = {ik_session_has(session, IK_FEATURE_SECOND_LANE),
                                          session->flags >> IK_STATUS_SECOND_LANE & 1,
                                          session->token, session->clock.time_us};
    ik_second_lane_advance(&session->second_lane, &session->link, status, now);
}

// Simulated gateware keeps the full rate: it runs only while it is polled, or in simulated time.
uint64_t ik_session_poll_interval_us(const struct ik_session *session, uint64_t now)
{
    const struct ik_usb *usb = session->link.usb;
    if (usb->notifies)
        return session->is_on_standby ? STANDBY_HEARTBEAT_US : HEARTBEAT_US;
    if (usb->is_virtual || now < session->active_at + IDLE_AFTER_US)
        return POLL_US;
    return session->is_on_standby ? STANDBY_POLL_US : IDLE_POLL_US;
}

icekeys_status ik_session_send(struct ik_session *session, uint64_t now, bool eager,
                               struct ik_error *error)
{
    struct ik_link *link = &session->link;
    if (eager || session->records_acknowledged != session->records_taken)
        session->active_at = now;
    if (session->state == IK_RUNNING)
        prove_second_lane(session, now);
    while (ik_link_can_send(link)) {
        struct round round;
        round.session = session;
        round.now = now;
        round.has_delay = false;
        round.first.length = round.second.length = 0;
        round.first.capacity = link->most_a_send;
        round.second.capacity = IK_SECOND_MOST_A_SEND;
        if (session->state == IK_RUNNING)
            add_work(&round, eager);
        else if (now >= session->resynchronise_at)
            add_resynchronisation(&round);
        if (round.first.length == 0)
            break;

        IK_TRY(ik_link_send(link, round.first.bytes, round.first.length,
                            session->state != IK_RUNNING, now, error));
        if (round.second.length > 0)
            ik_link_send_second(link, round.second.bytes, round.second.length, now);
        session->unanswered_since = IK_MIN(session->unanswered_since, now);
        session->last_sent_at = now;
        session->next_poll = now + IK_MAX(ik_session_poll_interval_us(session, now),
                                          ik_link_is_ribbon(link) ? LEAST_TILE_POLL_US : 0);
    }
    // A write that never completes blocks every later poll, so it also counts as silence.
    if (link->usb->writes_pending > 0)
        session->unanswered_since = IK_MIN(session->unanswered_since, now);
    return ICEKEYS_OK;
}
