// Turns commits into commands in one board's stream, and follows each commit until the board has
// shown it. Several commits are in flight at once, so that the next upload overlaps the transfer to
// the keys.
//
// These must always hold:
// - Once the engine runs, every call but ik_board_close() is made with the engine's lock. None
//   waits for the board.
// - A commit, command or inquiry is queued only while ik_board_can_commit() is true. The stream
//   then has room for the largest possible one, so queueing cannot fail halfway.
// - In the stream, the uploads for all ports of a commit come before its `start_offset`, and the
//   commands that start its transfers come after. A stream that breaks off therefore never shows
//   half a picture.
// - The board does not pass a commit's `start_offset` until the engine has released that commit.
//   Either a start gate stops the board there, or the session does not send the rest.
// - `in_flight` is in order of commit number. Commits leave it from the front as they are shown, or
//   all at once when the board is lost.
// - At most one inquiry is open at a time.
#include "lib/panel/board.h"

#include "base/bounds.h"
#include "base/util.h"
#include "generated/protocol.h"
#include "lib/link/sender.h"

#include <stdlib.h>
#include <string.h>

// This many commits are accepted, even if they take longer than IK_MOST_BACKLOG_US.
enum { LEAST_IN_FLIGHT = 2 };
enum { LONGEST_FORECAST_WAIT_NS = 300000, INQUIRY_BYTES = 16 };

icekeys_status ik_board_create(struct ik_board **board, int number, struct ik_usb *usb,
                               struct ik_error *error)
{
    *board = calloc(1, sizeof **board);
    if (!*board) {
        usb->ops->close(usb, error);
        return ik_fail_memory(error);
    }
    (*board)->session.link.usb = usb;
    (*board)->chip = (unsigned)number;
    ik_records_init(&(*board)->session.records, number);
    return ICEKEYS_OK;
}

void ik_board_begin(struct ik_board *board, uint64_t now)
{
    ik_session_begin(&board->session, now);
    if (!board->tile)
        return;
    ik_tile_flush(board->tile);
    ik_tile_watch_begin(&board->watch, board->tile, &board->session, now);
}

icekeys_status ik_board_greet(struct ik_board *board, struct ik_error *error)
{
    struct ik_usb *usb = board->session.link.usb;
    IK_TRY(ik_link_start(&board->session.link, error));
    ik_board_begin(board, usb->ops->now_us(usb));
    return ICEKEYS_OK;
}

icekeys_status ik_board_close(struct ik_board *board, struct ik_error *error)
{
    struct ik_usb *usb = board->session.link.usb;
    icekeys_status status = usb->ops->close(usb, error);
    for (size_t i = 0; i < IK_MAX_PORTS; i++) {
        ik_port_release(&board->ports[i]);
        free(board->batch_undo[i]);
    }
    ik_stream_release(&board->session.stream);
    free(board);
    return status;
}

static bool is_plausible(const struct ik_identity *board)
{
    return board->ports >= 1 && board->ports <= IK_MAX_PORTS &&
           (board->data_lines == 8 || board->data_lines == 16) && board->rows >= 1 &&
           board->rows <= IK_MAX_ROWS && board->clock_hz >= 12000000 && board->max_payload > 0 &&
           board->max_payload <= IK_MAX_PAYLOAD && board->credit >= board->max_payload &&
           board->ports * board->data_lines * board->rows <= IK_MAX_SWITCHES &&
           board->saved_state_bytes / board->ports >
               IK_STATE_HEADER +
                   (size_t)board->data_lines * board->rows * sizeof(struct ik_light) &&
           board->saved_state_bytes <= 4096;
}

icekeys_status ik_board_prepare(struct ik_board *board, struct ik_error *error)
{
    struct ik_session *session = &board->session;
    if (!is_plausible(&session->identity))
        return ik_fail(error, ICEKEYS_ERROR_VERSION,
                       "board %s describes itself in a way that this library cannot use: program "
                       "it with \"make flash\"",
                       session->link.usb->name);

    board->commit_size = INQUIRY_BYTES;
    for (size_t i = 0; i < IK_MAX_PORTS; i++)
        board->commit_size += ik_port_commit_size(&board->ports[i]);
    size_t backlog = (size_t)ik_session_bytes_a_second(session) / 1000 * IK_MOST_BACKLOG_US / 1000;
    if (!ik_stream_reserve(&session->stream, LEAST_IN_FLIGHT * board->commit_size + backlog,
                           session->link.clocked_by_host))
        return ik_fail_memory(error);
    return ICEKEYS_OK;
}

bool ik_board_can_commit(const struct ik_board *board)
{
    uint64_t backlog_us = 0;
    for (unsigned i = 0; i < board->in_flight_count; i++)
        backlog_us += board->in_flight[i].cost_us;
    if (board->lost)
        return true;
    return ik_stream_room(&board->session.stream) >= board->commit_size &&
           board->in_flight_count < IK_MAX_IN_FLIGHT &&
           (board->in_flight_count < LEAST_IN_FLIGHT || backlog_us <= IK_MOST_BACKLOG_US);
}

static struct ik_port *choose_port(struct ik_board *board, unsigned port)
{
    if (port != board->chosen_port)
        ik_stream_command(&board->session.stream, IK_COMMAND_PORT, port);
    board->chosen_port = port;
    return &board->ports[port];
}

// Adds a commit to `in_flight`. It consists of all that has been queued since `queued_before`.
static void add_in_flight(struct ik_board *board, uint64_t number, unsigned ports,
                          struct ik_work work, uint64_t queued_before, uint64_t start_offset)
{
    const struct ik_session *session = &board->session;
    double on_link =
        (double)(session->stream.queued - queued_before) / ik_session_bytes_a_second(session);
    board->transfers_queued += work.transfers;
    board->in_flight[board->in_flight_count++] =
        (struct ik_commit){.number = number,
                           .last_transfer = board->transfers_queued,
                           .start_offset = start_offset,
                           .end_offset = session->stream.queued,
                           .link_ns = (uint64_t)(1e9 * on_link),
                           .wire_ns = (uint64_t)(1e9 * work.seconds),
                           .ports = ports,
                           .cost_us = (uint32_t)(1e6 * IK_MAX(on_link, work.seconds)),
                           .before = board->latest_wire_time};
    board->latest_wire_time = (struct ik_wire_time){number, (uint32_t)(1e6 * work.seconds)};
}

static struct ik_upload_costs upload_costs_of(const struct ik_board *board)
{
    const struct ik_session *session = &board->session;
    const struct ik_upload_costs in_nibbles = {0, IK_CLOCKS_A_WRITE, IK_CLOCKS_A_COPY,
                                               IK_CLOCKS_A_PATCH_BYTE + IK_CLOCKS_A_WRITE};
    const struct ik_upload_costs in_bytes = {0, 1, 5, 2};
    struct ik_upload_costs costs = ik_board_stores_nibbles(board) ? in_nibbles : in_bytes;
    costs.link_byte = IK_DIVIDE_UP(session->identity.clock_hz, ik_session_bytes_a_second(session));
    costs.patched_byte *= ik_session_has(session, IK_FEATURE_PATCH);
    return costs;
}

bool ik_board_has_changes(const struct ik_board *board)
{
    bool any = false;
    for (unsigned port = 0; port < IK_MAX_PORTS; port++)
        any |= ik_port_has_changes(&board->ports[port]);
    return any && !board->lost;
}

static void add_gate(struct ik_board *board)
{
    struct ik_session *session = &board->session;
    ik_stream_command(&session->stream, IK_COMMAND_PORT, 1U << IK_PORT_GATE | board->chosen_port);
    ik_stream_add_stop(&session->stream, IK_AWAITS_GATE, IK_UNKNOWN_TIME);
    session->gates++;
}

bool ik_board_commit(struct ik_board *board, uint64_t number, bool with_gate)
{
    struct ik_stream *stream = &board->session.stream;
    uint64_t queued_before = stream->queued, clocks_before = stream->total_clocks;
    struct ik_program programs[IK_MAX_PORTS];
    unsigned changed[IK_MAX_PORTS], count = 0, ports = 0;
    for (unsigned port = 0; port < IK_MAX_PORTS; port++) {
        if (!board->lost && ik_port_has_changes(&board->ports[port])) {
            board->ports[port].upload_costs = upload_costs_of(board);
            ik_port_upload(choose_port(board, port), &programs[count]);
            changed[count++] = port;
            ports |= 1U << port;
        }
    }
    if (count == 0)
        return false;

    // To start the ports together, wait until all but the first are idle. The RUN command of the
    // first does its own waiting.
    for (unsigned i = count - 1; i > 0; i--)
        ik_encode_wait(&choose_port(board, changed[i])->encoder);
    if (with_gate)
        add_gate(board);
    uint64_t start_offset = stream->queued;
    struct ik_work all = {count, 0};
    for (unsigned i = 0; i < count; i++) {
        struct ik_work work = ik_port_show(choose_port(board, changed[i]), &programs[i]);
        all.seconds = IK_MAX(all.seconds, work.seconds);
    }
    add_in_flight(board, number, ports, all, queued_before, start_offset);
    struct ik_commit *commit = &board->in_flight[board->in_flight_count - 1];
    commit->has_gate = with_gate;
    commit->editing_ns = (stream->total_clocks - clocks_before) * 1000000000 / stream->board_hz;
    return true;
}

void ik_board_send_raw(struct ik_board *board, uint64_t number, unsigned port, int key,
                       const struct ik_raw *raw)
{
    uint64_t queued_before = board->session.stream.queued;
    add_in_flight(board, number, 1U << port, ik_port_send_raw(choose_port(board, port), key, raw),
                  queued_before, queued_before);
}

void ik_board_set_debounce(struct ik_board *board, uint32_t microseconds)
{
    board->debounce_us = microseconds;
    ik_stream_command(&board->session.stream, IK_COMMAND_DEBOUNCE,
                      IK_DIVIDE_UP(microseconds, IK_SCAN_US));
}

static void read_back(struct ik_board *board, unsigned command, uint8_t *bytes, size_t length)
{
    board->session.records.readback = bytes;
    board->session.records.readback_left = length;
    ik_stream_command(&board->session.stream, command, (unsigned)length - 1);
}

void ik_board_recall(struct ik_board *board, unsigned address, uint8_t *bytes, size_t length)
{
    ik_stream_command(&board->session.stream, IK_COMMAND_SEEK, address);
    read_back(board, IK_COMMAND_RECALL, bytes, length);
}

void ik_board_read_picture(struct ik_board *board, unsigned port, unsigned key, uint8_t *bytes)
{
    struct ik_port *chosen = choose_port(board, port);
    ik_encode_window(&chosen->encoder, 0, chosen->pictures.length);
    ik_encode_key(&chosen->encoder, key);
    read_back(board, IK_COMMAND_READ, bytes, chosen->pictures.length);
}

void ik_board_read_key(struct ik_board *board, uint64_t number, unsigned port, unsigned key,
                       bool serial, struct ik_reply *reply)
{
    uint64_t queued_before = board->session.stream.queued;
    reply->length = 0;
    board->session.records.reply = reply;
    add_in_flight(board, number, 1U << port,
                  ik_port_send_read(choose_port(board, port), key, serial), queued_before,
                  queued_before);
}

// A transfer is over if its port is idle, or has begun a later one.
static bool oldest_is_shown(const struct ik_board *board)
{
    const struct ik_session *session = &board->session;
    const struct ik_commit *oldest = &board->in_flight[0];
    unsigned running = oldest->ports & session->flags;
    for (unsigned i = 1; i < board->in_flight_count; i++)
        if (board->in_flight[i].last_transfer <= session->transfers_started)
            running &= ~board->in_flight[i].ports;
    return oldest->last_transfer <= session->transfers_started && running == 0;
}

icekeys_status ik_board_receive(struct ik_board *board, uint64_t now, struct ik_error *error)
{
    struct ik_session *session = &board->session;
    icekeys_status status = ik_session_receive(session, now, error);
    if (status == ICEKEYS_ERROR_LINK && board->tile)
        return ik_blame_tile(board->tile, "was reset: check its power", error);
    IK_TRY(status);
    if (board->tile)
        IK_TRY(ik_watch_tile(&board->watch, board->tile, session, now, error));
    while (board->in_flight_count > 0 && oldest_is_shown(board)) {
        board->settled_at = now + board->in_flight[0].cost_us;
        memmove(board->in_flight, board->in_flight + 1,
                --board->in_flight_count * sizeof board->in_flight[0]);
    }
    if (board->in_flight_count == 0 && session->consumed == session->stream.queued &&
        !ik_records_await_answer(&session->records)) {
        uint64_t pause_ns = now < board->settled_at ? session->stream.last_pause_ns : 0;
        ik_stream_settle(&session->stream,
                         ik_link_ns(&session->link, session->link.clocked_in) + pause_ns);
    }
    return ICEKEYS_OK;
}

static bool has_work(const struct ik_board *board)
{
    const struct ik_records *records = &board->session.records;
    return board->in_flight_count > 0 || ik_records_await_answer(records) ||
           !records->switches_known;
}

icekeys_status ik_board_send(struct ik_board *board, uint64_t now, struct ik_release release,
                             struct ik_error *error)
{
    struct ik_session *session = &board->session;
    uint64_t open_gates = session->gates;
    session->held_from = IK_NEVER;
    for (unsigned i = board->in_flight_count;
         i-- > 0 && board->in_flight[i].number > release.commits;) {
        open_gates -= board->in_flight[i].has_gate;
        if (!board->in_flight[i].has_gate)
            session->held_from = board->in_flight[i].start_offset;
        else if (board->tile)
            session->held_from = board->in_flight[i].end_offset;
    }
    if (open_gates != session->gates_to_open)
        session->open_at_ns = release.at_ns;
    session->gates_to_open = open_gates;
    IK_TRY(ik_session_send(session, now, has_work(board), error));
    if (board->tile)
        board->tile->backlog =
            (size_t)(IK_MIN(session->stream.queued, session->held_from) - session->sent);
    return ICEKEYS_OK;
}

// True if the commit's upload counts as having arrived. Waiting for the acknowledgement takes a USB
// round trip, during which the buffer editor is idle. So if another commit is waiting and the link
// is healthy, it is enough that the upload has been sent. If it was damaged after all, this board
// shows that one frame later than the others.
static bool has_upload(const struct ik_board *board, const struct ik_commit *commit, uint64_t now)
{
    const struct ik_session *session = &board->session;
    bool is_trusted = commit + 1 < board->in_flight + board->in_flight_count &&
                      session->state == IK_RUNNING && now >= session->cautious_until;
    return (is_trusted ? session->sent : session->stream.acknowledged) >= commit->start_offset;
}

uint64_t ik_board_start_time(const struct ik_board *board, const struct ik_commit *commit,
                             bool in_step, uint64_t now)
{
    const struct ik_session *session = &board->session;
    const struct ik_link *link = &session->link;
    uint64_t lane_free = ik_lane_free_ns(&link->first, now);
    if (commit == &board->in_flight[0] && session->consumed >= commit->start_offset)
        return lane_free;
    if (ik_link_economy(link) == IK_WITHOUT_FORECAST)
        return in_step && commit->has_gate && session->consumed >= commit->start_offset ? lane_free
                                                                                        : IK_NEVER;
    if (!commit->has_gate || !has_upload(board, commit, now) ||
        session->gates_opened != session->gates_to_open)
        return IK_NEVER;

    // The lane would carry only filler until the board is ready. If that is long, it is better to
    // wait for the board's report.
    uint64_t ready = ik_forecast_ready(&session->stream.forecast, commit->start_offset);
    uint64_t wait = ready - IK_MIN(ready, ik_link_ns(link, link->clocked_out));
    return wait <= LONGEST_FORECAST_WAIT_NS ? lane_free + wait : IK_NEVER;
}

const struct ik_commit *ik_board_find_commit(const struct ik_board *board, uint64_t number)
{
    for (unsigned i = 0; i < board->in_flight_count; i++)
        if (board->in_flight[i].number == number)
            return &board->in_flight[i];
    return NULL;
}

bool ik_board_is_quiet(const struct ik_board *board)
{
    return !has_work(board) && ik_session_is_quiet(&board->session);
}
