#include "lib/panel/recovery.h"

#include "base/board_types.h"
#include "base/util.h"
#include "generated/protocol.h"

#include <string.h>

// A tile that fails within RELAPSE_US of being restored waits twice as long as it did before.
enum { FIRST_RETRY_US = 25000, RELAPSE_US = 10000000, MOST_RELAPSES = 7 };

// Held keys get an UP event first, so that the application is not left with a key that stays down.
void ik_recovery_announce(struct ik_recovery *recovery, struct ik_events *events)
{
    const struct ik_session *session = &recovery->board->session;
    const struct ik_records *records = &session->records;
    recovery->identity = session->identity;
    recovery->records = *records;
    for (size_t i = 0; i < IK_MAX_SWITCHES; i++)
        if (records->down[i] && records->key_of_switch[i] >= 0)
            ik_events_add(events, ICEKEYS_EVENT_UP, records->key_of_switch[i], records->board,
                          session->clock.time_us);
    ik_events_add(events, ICEKEYS_EVENT_BOARD_LOST, -1, records->board, session->clock.time_us);
}

// A tile that seems to run, but does not even answer a greeting, may have lost its bitstream.
static void plan_retry(struct ik_recovery *recovery, bool was_lost, uint64_t now)
{
    struct ik_tile *tile = recovery->board->tile;
    ik_tile_flush(tile);
    if (was_lost) {
        if (recovery->board->session.state == IK_GREETING)
            tile->head->to_reload |= tile->head->running & 1U << tile->ribbon;
        recovery->retry_at = now + IK_SEARCH_EVERY_MS * UINT64_C(1000);
        return;
    }
    bool is_relapse = recovery->restored_at > 0 && now < recovery->restored_at + RELAPSE_US;
    // Back off only from a tile that still runs: each of its failures holds up the other tiles.
    if (tile->head->running >> tile->ribbon & 1)
        recovery->relapses = is_relapse ? IK_MIN(recovery->relapses + 1, MOST_RELAPSES) : 0;
    else
        recovery->relapses = 0;
    recovery->retry_at = now + ((uint64_t)FIRST_RETRY_US << recovery->relapses);
}

icekeys_status ik_recovery_begin(struct ik_recovery *recovery, struct ik_board *board,
                                 struct ik_events *events, uint64_t now, struct ik_error *cause)
{
    bool was_lost = board->lost;
    struct ik_session *session = &board->session;
    session->records.reply = NULL;
    session->records.readback = NULL;
    board->in_flight_count = 0;
    recovery->board = board;
    if (!board->lost) {
        if (events->queue)
            ik_recovery_announce(recovery, events);
        board->loss = *cause;
        board->loss.status = ICEKEYS_ERROR_LINK;
        board->lost = true;
        board->losses++;
    }
    if (cause->status == ICEKEYS_ERROR_VERSION || board->tile)
        memcpy(board->loss.text, cause->text, sizeof cause->text);

    recovery->is_waiting = true;
    if (!board->tile)
        return ik_search_begin(&recovery->search, &session->link, cause);
    plan_retry(recovery, was_lost, now);
    return ICEKEYS_OK;
}

static bool can_be_greeted(struct ik_recovery *recovery, uint64_t now)
{
    struct ik_tile *tile = recovery->board->tile;
    if (!tile)
        return ik_search_succeeds(&recovery->search);
    return now >= recovery->retry_at && tile->head->running >> tile->ribbon & 1;
}

static bool has_same_ports(const struct ik_identity *one, const struct ik_identity *other)
{
    return one->ports == other->ports && one->data_lines == other->data_lines &&
           one->rows == other->rows && one->clock_hz == other->clock_hz &&
           one->saved_state_bytes == other->saved_state_bytes && one->credit == other->credit &&
           one->max_payload == other->max_payload &&
           !((other->features & ~one->features) >> IK_FEATURE_SLOW_SHIFT & 1);
}

static void reconnect_switches(const struct ik_recovery *recovery, struct ik_records *records,
                               struct ik_events *events)
{
    records->events = recovery->records.events;
    for (size_t i = 0; i < IK_MAX_SWITCHES; i++) {
        int key = records->key_of_switch[i] = recovery->records.key_of_switch[i];
        if (key >= 0)
            events->switches[key].down = records->down[i];
    }
}

bool ik_recovery_advance(struct ik_recovery *recovery, struct ik_events *events, uint64_t now)
{
    struct ik_board *board = recovery->board;
    struct ik_session *session = &board->session;
    if (recovery->is_waiting && can_be_greeted(recovery, now)) {
        recovery->is_waiting = false;
        ik_board_begin(board, now);
    }
    if (recovery->is_waiting || session->state == IK_GREETING || !session->records.switches_known)
        return false;
    if (!has_same_ports(&session->identity, &recovery->identity)) {
        ik_set_error(&board->loss, ICEKEYS_ERROR_LINK,
                     "board %s is back with another bitstream: program it with the one for %s",
                     session->link.usb->name, ik_board_type_name(recovery->identity.board_type));
        return false;
    }

    board->lost = false;
    recovery->restored_at = now;
    board->chosen_port = 0;
    board->transfers_queued = 0;
    reconnect_switches(recovery, &session->records, events);
    if (board->debounce_us > 0)
        ik_board_set_debounce(board, board->debounce_us);
    for (size_t i = 0; i < IK_MAX_PORTS; i++)
        if (board->ports[i].keys > 0)
            ik_port_start_over(&board->ports[i], session->flags >> IK_STATUS_IN_USE & 1);
    ik_events_add(events, ICEKEYS_EVENT_BOARD_BACK, -1, session->records.board,
                  session->clock.time_us);
    return true;
}
