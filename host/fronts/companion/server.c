#include "fronts/companion/server.h"

#include "base/util.h"
#include "fronts/companion/dial.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

// Companion closes a connection that is idle for 5 s.
enum { PING_US = 2000000, SILENCE_US = 5000000, LONGEST_MESSAGE = 65536 };

void server_connect(struct server *server, const struct address *address)
{
    *server = (struct server){.reader = {-1, LONGEST_MESSAGE}, .outbox = {-1}};
    server->dial = dial_begin(address, &server->trouble);
}

static bool is_connected(struct server *server)
{
    if (server->dial >= 0 &&
        dial_has_ended(server->dial, &server->reader.descriptor, &server->trouble)) {
        close(server->dial);
        server->dial = -1;
        server->outbox.descriptor = server->reader.descriptor;
        server->connected_us = server->received_us = server->pinged_us = ik_monotonic_us();
    }
    return server->dial < 0 && server_is_good(server);
}

bool server_receive(struct server *server, struct message *message)
{
    struct line_reader *reader = &server->reader;
    if (!is_connected(server))
        return false;
    bool has_line = read_line(reader, 0);
    if (reader->ended)
        ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK, "it closed the connection");
    if (!has_line || reader->ended || reader->is_too_long)
        return false;

    server->received_us = ik_monotonic_us();
    message_parse(message, reader->line);
    if (strcmp(message->command, "PING") == 0)
        outbox_add(&server->outbox, "PONG %s", message->rest);
    return true;
}

// If input is waiting, the server was not silent: we were too busy to read, as in a slow commit.
static bool is_silent(const struct server *server, struct wait *wait)
{
    struct pollfd waiting = {.fd = server->reader.descriptor, .events = POLLIN};
    return has_come(server->received_us + SILENCE_US, wait) &&
           (server->reader.is_too_long || poll(&waiting, 1, 0) == 0);
}

void server_update(struct server *server, struct wait *wait, bool reads)
{
    wait_for(wait, reads ? server->dial : -1, POLLIN);
    if (server->dial >= 0 || !server_is_good(server))
        return;
    if (has_come(server->pinged_us + PING_US, wait)) {
        server->pinged_us = ik_monotonic_us();
        outbox_add(&server->outbox, "PING icekeys");
    }
    outbox_flush(&server->outbox, wait);
    if (reads)
        wait_for_lines(wait, &server->reader);
    int failure = server->outbox.failure;
    if (failure)
        ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK, "%s",
                     failure == ENOBUFS ? "it has stopped reading" : strerror(failure));
    else if (is_silent(server, wait))
        ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK, "it has been silent for %d s",
                     SILENCE_US / 1000000);
}

void server_disconnect(struct server *server)
{
    if (server->dial >= 0)
        close(server->dial);
    if (server->reader.descriptor >= 0) {
        outbox_flush(&server->outbox, NULL);
        hang_up(server->reader.descriptor);
    }
    line_reader_release(&server->reader);
    outbox_release(&server->outbox);
}
