#include "fronts/companion/server.h"

#include "base/text.h"
#include "base/util.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Companion closes a connection that is idle for 5 s.
enum { DEFAULT_PORT = 16622, PING_MS = 2000, SILENCE_MS = 5000, BLOCKED_SECONDS = 3 };

uint64_t wall_clock_ms(void)
{
    return ik_monotonic_us() / 1000;
}

icekeys_status server_init(struct server *server, const char *address, struct ik_error *error)
{
    const char *host = address, *colon = strchr(address, ':'), *end = strchr(address, '\0');
    if (address[0] == '[' && strchr(address, ']')) {
        host++;
        end = strchr(address, ']');
        colon = end[1] ? end + 1 : NULL;
    } else if (colon && colon == strrchr(address, ':')) {
        end = colon;
    } else {
        colon = NULL;
    }
    if (end == host || end - host >= (long)sizeof server->host || strchr(address, '/') ||
        (colon && *colon != ':'))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is not an address: write HOST or HOST:PORT", address);

    long port = DEFAULT_PORT;
    if (colon)
        IK_TRY(ik_parse_integer("port", colon + 1, 1, UINT16_MAX, &port, error));
    snprintf(server->host, sizeof server->host, "%.*s", (int)(end - host), host);
    snprintf(server->port, sizeof server->port, "%u", (uint16_t)port);
    server->reader.descriptor = -1;
    return ICEKEYS_OK;
}

static int connect_to(const struct addrinfo *address)
{
    int descriptor = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0)
        return -errno;
    const struct timeval limit = {.tv_sec = BLOCKED_SECONDS};
    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    if (connect(descriptor, address->ai_addr, address->ai_addrlen) == 0)
        return descriptor;
    int cause = errno == EINPROGRESS ? ETIMEDOUT : errno;
    close(descriptor);
    return -cause;
}

void server_connect(struct server *server)
{
    server->trouble.status = ICEKEYS_OK;
    struct addrinfo *addresses = NULL;
    int result = getaddrinfo(server->host, server->port,
                             &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &addresses);
    if (result != 0) {
        ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK, "%s", gai_strerror(result));
        return;
    }
    int descriptor = -1;
    for (const struct addrinfo *address = addresses; address && descriptor < 0;
         address = address->ai_next)
        descriptor = connect_to(address);
    freeaddrinfo(addresses);
    if (descriptor < 0)
        ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK, "%s", strerror(-descriptor));
    memset(&server->reader, 0, sizeof server->reader);
    server->reader.longest = 65536;
    server->reader.descriptor = descriptor;
    server->heard_ms = server->pinged_ms = wall_clock_ms();
}

void server_send(struct server *server, const char *format, ...)
{
    if (!server_is_good(server))
        return;
    char *line = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&line, format, arguments);
    va_end(arguments);
    if (length < 0) {
        (void)ik_fail_memory(&server->trouble);
        return;
    }
    line[length++] = '\n';
    ssize_t sent = send(server->reader.descriptor, line, (size_t)length, MSG_NOSIGNAL);
    if (sent != length)
        ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK, "%s",
                     sent < 0 && errno != EAGAIN ? strerror(errno) : "it has stopped reading");
    free(line);
}

// After a slow commit, the lines that are waiting show that the silence was ours.
static bool is_silent(const struct server *server)
{
    struct pollfd waiting = {.fd = server->reader.descriptor, .events = POLLIN};
    return wall_clock_ms() - server->heard_ms > SILENCE_MS &&
           (server->reader.is_too_long || poll(&waiting, 1, 0) == 0);
}

bool server_receive(struct server *server, struct message *message, int timeout_ms)
{
    if (wall_clock_ms() - server->pinged_ms >= PING_MS) {
        server->pinged_ms = wall_clock_ms();
        server_send(server, "PING icekeys");
    }
    if (!server_is_good(server))
        return false;

    struct line_reader *reader = &server->reader;
    bool has_line = read_line(reader, timeout_ms);
    if (reader->ended)
        ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK, "it closed the connection");
    else if (!has_line && is_silent(server))
        ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK, "it has been silent for %d s",
                     SILENCE_MS / 1000);
    if (!has_line || reader->ended || reader->is_too_long)
        return false;

    server->heard_ms = wall_clock_ms();
    message_parse(message, reader->line);
    if (strcmp(message->command, "PING") == 0)
        server_send(server, "PONG %s", message->rest);
    return true;
}

void server_disconnect(struct server *server)
{
    if (server->reader.descriptor >= 0)
        close(server->reader.descriptor);
    server->reader.descriptor = -1;
    line_reader_release(&server->reader);
}
