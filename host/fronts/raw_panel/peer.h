// A client's connection: its lines, its heartbeat, and the presses that it has yet to be told.
#ifndef IK_FRONTS_RAW_PANEL_PEER_H
#define IK_FRONTS_RAW_PANEL_PEER_H

#include "fronts/common/connection.h"
#include "fronts/common/outbox.h"
#include "fronts/raw_panel/parts.h"

struct peer {
    struct line_reader reader;
    struct outbox outbox;
    struct parts picture;
    uint64_t heartbeat_us;          // 0 is none.
    uint64_t pinged_us, waiting_us; // The second is that of the oldest ping with no answer, or 0.

    struct movement {
        int key;
        bool is_down;
    } * queue;
    size_t queued, room;
    bool *is_held; // As it will have been told.
    uint64_t silent_since_us;
    bool has_waited_for_reply; // The first in the queue has.
    const char *fault;         // Why it is dropped, or NULL.
};

// NULL if memory ran out. It then owns the connection.
struct peer *peer_new(int connection, int key_count);
void peer_free(struct peer *peer);

// True for a line, which is in the reader.
bool peer_receive(struct peer *peer);
void peer_set_heartbeat(struct peer *peer, int32_t milliseconds);
void peer_queue_press(struct peer *peer, int key, bool is_down);
// For when there is no time left to space the presses.
void peer_flush_presses(struct peer *peer);

// Sends what is due. False once it has left, or has a fault.
bool peer_update(struct peer *peer, struct wait *wait);

#endif
