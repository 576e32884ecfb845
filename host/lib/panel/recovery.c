#include "lib/panel/recovery.h"

#include "base/board_types.h"
#include "generated/protocol.h"

#include <poll.h>
#include <string.h>

enum { SEARCH_EVERY_MS = 200 };

static void *search(void *argument)
{
    struct ik_recovery *recovery = argument;
    struct ik_link *link = &recovery->board->session.link;
    while (!recovery->found && poll(NULL, 0, SEARCH_EVERY_MS) <= 0 && !link->abandoned) {
        struct ik_error ignored;
        recovery->found = link->usb->ops->reopen(link->usb, &ignored) == ICEKEYS_OK &&
                          !link->abandoned && ik_link_start(link, &ignored) == ICEKEYS_OK;
    }
    return NULL;
}

// Held keys get an UP event first, so that the application is not left with a key that stays down.
static void report_loss(const struct ik_session *session, struct ik_events *events)
{
    const struct ik_records *records = &session->records;
    for (size_t i = 0; i < IK_MAX_SWITCHES; i++)
        if (records->down[i] && records->key_of_switch[i] >= 0)
            ik_events_add(events, ICEKEYS_EVENT_UP, records->key_of_switch[i], records->board,
                          session->clock.time_us);
    ik_events_add(events, ICEKEYS_EVENT_BOARD_LOST, -1, records->board, session->clock.time_us);
}

icekeys_status ik_recovery_begin(struct ik_recovery *recovery, struct ik_board *board,
                                 struct ik_events *events, struct ik_error *cause)
{
    struct ik_session *session = &board->session;
    session->records.reply = NULL;
    session->records.readback = NULL;
    board->in_flight_count = 0;
    if (!board->lost) {
        report_loss(session, events);
        recovery->identity = session->identity;
        recovery->records = session->records;
        board->loss = *cause;
        board->loss.status = ICEKEYS_ERROR_LINK;
        board->lost = true;
        board->losses++;
    }
    if (cause->status == ICEKEYS_ERROR_VERSION)
        memcpy(board->loss.text, cause->text, sizeof cause->text);

    recovery->board = board;
    recovery->found = false;
    int result = pthread_create(&recovery->thread, NULL, search, recovery);
    recovery->searching = result == 0;
    if (result != 0)
        return ik_fail(cause, ICEKEYS_ERROR_SYSTEM, "cannot start a thread: %s", strerror(result));
    return ICEKEYS_OK;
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
    if (recovery->searching && recovery->found) {
        pthread_join(recovery->thread, NULL);
        recovery->searching = false;
        ik_session_begin(session, now);
    }
    if (recovery->searching || session->state == IK_GREETING || !session->records.switches_known)
        return false;
    if (!has_same_ports(&session->identity, &recovery->identity)) {
        ik_set_error(&board->loss, ICEKEYS_ERROR_LINK,
                     "board %s is back with another bitstream: program it with the one for %s",
                     session->link.usb->name, ik_board_type_name(recovery->identity.board_type));
        return false;
    }

    board->lost = false;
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

void ik_recovery_end(struct ik_recovery *recovery)
{
    if (recovery->searching)
        pthread_join(recovery->thread, NULL);
    recovery->searching = false;
}
