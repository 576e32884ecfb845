#include "fronts/web/web.h"

#include "base/util.h"
#include "fronts/web/origin.h"
#include "fronts/web/upload.h"

#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CONNECTIONS = 64, IDLE_SECONDS = 30 };

// One request, from its headers to its answer.
struct exchange {
    struct upload upload;
    struct drop drop;
    struct MHD_Connection *connection;
    struct exchange *next; // In the list of suspended ones.
};

static enum MHD_Result respond(struct MHD_Connection *connection, struct answer answer)
{
    struct MHD_Response *response =
        answer.body
            ? MHD_create_response_from_buffer(answer.size, answer.body, MHD_RESPMEM_MUST_FREE)
            : NULL;
    if (!response) {
        free(answer.body);
        return MHD_NO;
    }
    MHD_add_response_header(response, "Content-Type", answer.type);
    MHD_add_response_header(response, "Content-Security-Policy",
                            "default-src 'self'; frame-ancestors 'none'");
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    MHD_add_response_header(response, "Cache-Control", "no-store");
    enum MHD_Result result = MHD_queue_response(connection, answer.status, response);
    MHD_destroy_response(response);
    return result;
}

static bool is_foreign(const struct web *web, struct MHD_Connection *connection)
{
    return !is_own_origin(MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Host"),
                          MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Origin"),
                          web->port);
}

static void forget(void *context, struct MHD_Connection *connection, void **request,
                   enum MHD_RequestTerminationCode cause)
{
    (void)context;
    (void)connection;
    (void)cause;
    struct exchange *exchange = *request;
    if (exchange) {
        drop_release(&exchange->drop);
        upload_release(&exchange->upload);
    }
    free(exchange);
    *request = NULL;
}

static struct answer route(struct web *web, const char *method, const char *path,
                           struct exchange *exchange)
{
    const struct upload *upload = &exchange->upload;
    if (upload->refusal)
        return answer_text(upload->refusal, upload->cause);
    if (strcmp(method, "POST") == 0)
        return answer_post(&web->site, path, upload->file, &exchange->drop);
    if (strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0)
        return answer_get(&web->site, path);
    return answer_text(MHD_HTTP_NOT_FOUND, "no such page\n");
}

// This is called for the headers, for each part of the body, and once more at its end. A body
// that is not needed is read and dropped: a client that is cut off while it sends may never see the
// answer.
static enum MHD_Result receive(void *context, struct MHD_Connection *connection, const char *path,
                               const char *method, const char *version, const char *body,
                               size_t *body_size, void **request)
{
    (void)version;
    struct web *web = context;
    struct exchange *exchange = *request;
    if (!exchange) {
        *request = exchange = malloc(sizeof *exchange);
        if (exchange)
            *exchange =
                (struct exchange){upload_begin(&web->uploaded_bytes), .connection = connection};
        return exchange ? MHD_YES : MHD_NO;
    }
    bool is_ours = !is_foreign(web, connection);
    if (*body_size > 0) {
        if (is_ours && strcmp(method, "POST") == 0 && takes_body(&web->site, path))
            upload_add(&exchange->upload, body, *body_size);
        *body_size = 0;
        return MHD_YES;
    }
    if (!is_ours)
        return respond(
            connection,
            answer_text(MHD_HTTP_FORBIDDEN,
                        "foreign Host or Origin: open the address that icekeys printed\n"));
    struct answer answer = route(web, method, path, exchange);
    if (answer.status != 0)
        return respond(connection, answer);
    MHD_suspend_connection(connection);
    exchange->next = web->suspended;
    web->suspended = exchange;
    return MHD_YES;
}

// The server then calls receive() for each of them again.
static void resume(struct web *web, bool all)
{
    for (struct exchange **link = &web->suspended, *exchange = NULL; (exchange = *link);) {
        if (all || drop_is_ready(&exchange->drop)) {
            *link = exchange->next;
            MHD_resume_connection(exchange->connection);
        } else {
            link = &exchange->next;
        }
    }
}

// The server's epoll mode would be simpler, but it misses a hang-up that arrives together with
// data, and then keeps the broken-off upload until its time-out.
static void wait_for_connections(struct web *web, struct wait *wait)
{
    fd_set readers = {0}, writers = {0}, failing = {0};
    MHD_socket last = -1;
    MHD_get_fdset(web->daemon, &readers, &writers, &failing, &last);
    for (int descriptor = 0; descriptor <= last; descriptor++) {
        int events = (FD_ISSET(descriptor, &readers) ? POLLIN : 0) |
                     (FD_ISSET(descriptor, &writers) ? POLLOUT : 0);
        if (events)
            wait_for(wait, descriptor, events);
    }
}

static icekeys_status serve(struct front *front, struct wait *wait)
{
    struct web *web = (struct web *)front;
    resume(web, false);
    MHD_run(web->daemon);
    if (web->suspended && web->suspended->drop.painting)
        wait_at_most(wait, BLOCKING_CALL_POLL_US);
    MHD_UNSIGNED_LONG_LONG milliseconds = 0;
    if (MHD_get_timeout(web->daemon, &milliseconds) == MHD_YES)
        wait_at_most(wait, 1000 * milliseconds);
    wait_for_connections(web, wait);
    return ICEKEYS_OK;
}

icekeys_status web_start(struct web *web, struct console *console, uint16_t port,
                         struct painter painter)
{
    struct sockaddr_in loopback = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    *web = (struct web){.front = {.serve = serve}, .site = {console, painter, {false}}};
    web->daemon = MHD_start_daemon(
        MHD_ALLOW_SUSPEND_RESUME, port, NULL, NULL, receive, web, MHD_OPTION_SOCK_ADDR, &loopback,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MOST_CONNECTIONS, MHD_OPTION_NOTIFY_COMPLETED, forget, NULL, MHD_OPTION_END);
    if (!web->daemon)
        return ik_fail(&console->error, ICEKEYS_ERROR_SYSTEM, "cannot serve on port %u: %s", port,
                       strerror(errno));
    web->port = MHD_get_daemon_info(web->daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
    console_add_front(console, &web->front);
    return ICEKEYS_OK;
}

void web_stop(struct web *web)
{
    console_remove_front(web->site.console, &web->front);
    resume(web, true);
    MHD_stop_daemon(web->daemon);
}
