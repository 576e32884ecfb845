// One Raw Panel client's connection: its lines, its heartbeat, and the presses that are queued for
// it.
#ifndef IK_FRONTS_RAW_PANEL_PEER_H
#define IK_FRONTS_RAW_PANEL_PEER_H

#include "fronts/common/connection.h"
#include "fronts/common/outbox.h"
#include "fronts/raw_panel/parts.h"

struct peer {
    struct line_reader reader;
    struct outbox outbox;
    struct parts picture;
    // Until this time, nothing is sent to a new client that may yet send a probe. 0 after that.
    uint64_t awaits_probe_until_us;
    bool has_spoken;       // Its first bytes have come, so it is known whether they are a probe.
    uint64_t heartbeat_us; // 0 if the heartbeat is off.
    // When the last ping was sent, and when the oldest unanswered one was (or 0).
    uint64_t pinged_us, waiting_us;

    struct movement {
        int key;
        bool is_down;
    } * queue;
    size_t queued, room;
    bool *is_held; // Each key's state as the client will know it once the queue is sent.
    uint64_t silent_since_us;
    bool has_waited_for_reply; // A reply has already delayed the first press in the queue.
    const char *fault;         // Why the client must be dropped, or NULL.
};

// Takes ownership of the connection, even on failure. Returns NULL if memory ran out.
struct peer *peer_new(int connection, int key_count);
void peer_free(struct peer *peer);

// Returns true if a line has arrived in `reader`.
bool peer_receive(struct peer *peer);
void peer_set_heartbeat(struct peer *peer, int32_t milliseconds);
void peer_queue_press(struct peer *peer, int key, bool is_down);
// Sends all queued presses without the usual spacing, for when a shutdown has run out of time.
void peer_flush_presses(struct peer *peer);

// Sends what is due. Returns false once the client has left, or has a fault.
// Unless `reads` is set, input does not wake the loop.
bool peer_update(struct peer *peer, struct wait *wait, bool reads);

#endif
