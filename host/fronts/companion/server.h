// The TCP connection to Companion. It carries lines both ways, exchanges pings, and detects a
// server that has gone.
#ifndef IK_FRONTS_COMPANION_SERVER_H
#define IK_FRONTS_COMPANION_SERVER_H

#include "fronts/common/address.h"
#include "fronts/common/connection.h"
#include "fronts/common/outbox.h"
#include "fronts/companion/message.h"

struct server {
    int dial; // From dial_begin(), or -1 once that attempt has ended.
    struct line_reader reader;
    struct outbox outbox;
    uint64_t connected_us, received_us, pinged_us;
    struct ik_error trouble; // Its status is ICEKEYS_OK while the connection is good.
};

// These functions set `trouble` when they fail, and do nothing while it is set. None of them
// blocks.
void server_connect(struct server *server, const struct address *address);
// Returns true if a message has arrived. It is valid until the next call. Pings are answered here.
bool server_receive(struct server *server, struct message *message);
// Sends pings and queued lines, checks for silence, and tells the loop what to wait for.
// Unless `reads` is set, input does not wake the loop.
void server_update(struct server *server, struct wait *wait, bool reads);

// Call it once for each server_connect().
void server_disconnect(struct server *server);

static inline bool server_is_good(const struct server *server)
{
    return server->trouble.status == ICEKEYS_OK;
}

#endif
