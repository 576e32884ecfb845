// The TCP connection to Companion: lines each way, pings, and noticing that it has gone.
#ifndef IK_FRONTS_COMPANION_SERVER_H
#define IK_FRONTS_COMPANION_SERVER_H

#include "fronts/common/address.h"
#include "fronts/common/connection.h"
#include "fronts/common/outbox.h"
#include "fronts/companion/message.h"

struct server {
    int dial; // -1 once it has ended.
    struct line_reader reader;
    struct outbox outbox;
    uint64_t connected_us, received_us, pinged_us;
    struct ik_error trouble; // Its status is ICEKEYS_OK while the connection is good.
};

// These set `trouble` when they fail, and do nothing while it is set. None blocks.
void server_connect(struct server *server, const struct address *address);
// True for a message, which lasts until the next call. Pings are dealt with here.
bool server_receive(struct server *server, struct message *message);
// Sends what the outbox has, and says what the connection waits for.
void server_update(struct server *server, struct wait *wait);

// Call it once for each server_connect().
void server_disconnect(struct server *server);

static inline bool server_is_good(const struct server *server)
{
    return server->trouble.status == ICEKEYS_OK;
}

#endif
