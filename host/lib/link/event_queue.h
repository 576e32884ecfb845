// The state of a panel's switches, and the events that the application has yet to read.
#ifndef IK_LINK_EVENT_QUEUE_H
#define IK_LINK_EVENT_QUEUE_H

#include "base/bounds.h"
#include "base/error.h"

struct ik_switch {
    bool down;
    bool reported_down; // The state according to the events that the application has read.
    int board;
};

struct ik_events {
    struct ik_switch *switches;
    unsigned key_count;
    // For each board: now, and according to the events that the application has read.
    bool lost[IK_MAX_BOARDS], reported_lost[IK_MAX_BOARDS];
    icekeys_event *queue; // A ring buffer.
    size_t capacity, first, count;
    int descriptor; // An eventfd, or -1 until the application asks for it.
    bool readable;  // The eventfd is signalled.
};

// Set `descriptor` to -1 first. ik_events_release() needs that too, even if this is never called.
icekeys_status ik_events_init(struct ik_events *events, unsigned key_count, struct ik_error *error);
void ik_events_release(struct ik_events *events);

void ik_events_add(struct ik_events *events, icekeys_event_type type, int key, int board,
                   uint64_t time_us);
// Removes the oldest event. The queue must not be empty.
icekeys_event ik_events_take(struct ik_events *events);

icekeys_status ik_events_open_descriptor(struct ik_events *events, struct ik_error *error);
// Makes the descriptor readable exactly when there are events or the panel has failed.
void ik_events_signal(struct ik_events *events, bool failed);

#endif
