#include "lib/link/event_queue.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

icekeys_status ik_events_init(struct ik_events *events, unsigned key_count, struct ik_error *error)
{
    events->key_count = key_count;
    events->capacity = 1024 + 4 * (size_t)key_count;
    events->queue = calloc(events->capacity, sizeof events->queue[0]);
    events->switches = calloc(key_count + 1, sizeof events->switches[0]);
    return events->queue && events->switches ? ICEKEYS_OK : ik_fail_memory(error);
}

void ik_events_release(struct ik_events *events)
{
    if (events->descriptor >= 0)
        close(events->descriptor);
    free(events->queue);
    free(events->switches);
}

static void append(struct ik_events *events, icekeys_event_type type, int key, int board,
                   uint64_t time_us)
{
    events->queue[(events->first + events->count++) % events->capacity] =
        (icekeys_event){.type = type, .key = key, .board = board, .time_us = time_us};
}

// Replaces the queue with an OVERFLOW event, and then the few events that bring the application's
// view of the keys and boards up to date.
static void overflow(struct ik_events *events, int board, uint64_t time_us)
{
    events->count = 0;
    append(events, ICEKEYS_EVENT_OVERFLOW, -1, board, time_us);
    for (unsigned key = 0; key < events->key_count; key++) {
        const struct ik_switch *state = &events->switches[key];
        if (state->down != state->reported_down)
            append(events, state->down ? ICEKEYS_EVENT_DOWN : ICEKEYS_EVENT_UP, (int)key,
                   state->board, time_us);
    }
    for (int number = 0; number < IK_MAX_BOARDS; number++)
        if (events->lost[number] != events->reported_lost[number])
            append(events,
                   events->lost[number] ? ICEKEYS_EVENT_BOARD_LOST : ICEKEYS_EVENT_BOARD_BACK, -1,
                   number, time_us);
}

static void follow_board(bool *lost, icekeys_event_type type, int board)
{
    if (type == ICEKEYS_EVENT_BOARD_LOST || type == ICEKEYS_EVENT_BOARD_BACK)
        lost[board] = type == ICEKEYS_EVENT_BOARD_LOST;
}

void ik_events_add(struct ik_events *events, icekeys_event_type type, int key, int board,
                   uint64_t time_us)
{
    if (key >= 0)
        events->switches[key].down = type == ICEKEYS_EVENT_DOWN;
    follow_board(events->lost, type, board);
    if (events->count < events->capacity)
        append(events, type, key, board, time_us);
    else
        overflow(events, board, time_us);
}

icekeys_event ik_events_take(struct ik_events *events)
{
    icekeys_event event = events->queue[events->first];
    events->first = (events->first + 1) % events->capacity;
    events->count--;
    if (event.key >= 0)
        events->switches[event.key].reported_down = event.type == ICEKEYS_EVENT_DOWN;
    follow_board(events->reported_lost, event.type, event.board);
    return event;
}

icekeys_status ik_events_open_descriptor(struct ik_events *events, struct ik_error *error)
{
    if (events->descriptor < 0)
        events->descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (events->descriptor < 0)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM, "cannot make a file descriptor: %s",
                       strerror(errno));
    return ICEKEYS_OK;
}

void ik_events_signal(struct ik_events *events, bool failed)
{
    bool readable = events->count > 0 || failed;
    if (events->descriptor < 0 || readable == events->readable)
        return;
    eventfd_t ignored = 0;
    if (readable)
        eventfd_write(events->descriptor, 1);
    else
        eventfd_read(events->descriptor, &ignored);
    events->readable = readable;
}
