// The TCP connection to Companion: lines each way, pings, and noticing that it has gone.
#ifndef IK_FRONTS_COMPANION_SERVER_H
#define IK_FRONTS_COMPANION_SERVER_H

#include "fronts/common/line_reader.h"
#include "fronts/companion/message.h"

struct server {
    char host[256], port[8];
    struct line_reader reader;
    uint64_t heard_ms, pinged_ms;
    struct ik_error trouble; // Its status is ICEKEYS_OK while the connection is good.
};

uint64_t wall_clock_ms(void);

// Takes HOST, HOST:PORT or [IPV6]:PORT.
icekeys_status server_init(struct server *server, const char *address, struct ik_error *error);

// These set `trouble` when they fail, and do nothing while it is set. None blocks for more than
// a few seconds, besides the name lookup.
void server_connect(struct server *server);
void server_send(struct server *server, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
// True for a message, which lasts until the next call. Pings are dealt with here.
bool server_receive(struct server *server, struct message *message, int timeout_ms);

void server_disconnect(struct server *server);

static inline bool server_is_good(const struct server *server)
{
    return server->trouble.status == ICEKEYS_OK;
}

#endif
