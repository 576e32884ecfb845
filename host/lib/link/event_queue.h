// The state of a panel's switches, and the events that the application has yet to read.
#ifndef IK_LINK_EVENT_QUEUE_H
#define IK_LINK_EVENT_QUEUE_H

#include "base/error.h"

struct ik_switch {
    bool down;
    bool reported_down; // As the events read so far say.
    int board;
};

struct ik_events {
    struct ik_switch *switches;
    unsigned key_count;
    unsigned lost, reported_lost; // A bit for each board.
    icekeys_event *queue;
    size_t capacity, first, count;
    int descriptor; // An eventfd, or -1 until the application asks for it.
    bool readable;
};

// `descriptor` must be -1 before this, and before releasing.
icekeys_status ik_events_init(struct ik_events *events, unsigned key_count, struct ik_error *error);
void ik_events_release(struct ik_events *events);

void ik_events_add(struct ik_events *events, icekeys_event_type type, int key, int board,
                   uint64_t time_us);
// Only if `count` is not zero.
icekeys_event ik_events_take(struct ik_events *events);

icekeys_status ik_events_open_descriptor(struct ik_events *events, struct ik_error *error);
// Makes the descriptor readable if there are events or the panel has failed, and else not.
void ik_events_signal(struct ik_events *events, bool failed);

#endif
