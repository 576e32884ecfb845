#include "fronts/web/web.h"

#include "base/embed.h"
#include "base/util.h"
#include "fronts/web/state.h"

#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

IK_EMBED(viewer_page, "sim/viewer/index.html");
IK_EMBED(viewer_script, "sim/viewer/viewer.js");
IK_EMBED(viewer_style, "sim/viewer/viewer.css");

static const struct {
    const char *path, *type;
    const unsigned char *start, *end;
} FILES[] = {
    {"/", "text/html; charset=utf-8", viewer_page, viewer_page_end},
    {"/viewer.js", "text/javascript; charset=utf-8", viewer_script, viewer_script_end},
    {"/viewer.css", "text/css; charset=utf-8", viewer_style, viewer_style_end},
};

static enum MHD_Result respond(struct MHD_Connection *connection, unsigned status, const char *type,
                               const void *body, size_t size)
{
    // The library copies the body, but declares it writable.
    union {
        const void *ours;
        void *theirs;
    } bytes = {body};
    struct MHD_Response *response =
        MHD_create_response_from_buffer(size, bytes.theirs, MHD_RESPMEM_MUST_COPY);
    if (!response)
        return MHD_NO;
    MHD_add_response_header(response, "Content-Type", type);
    MHD_add_response_header(response, "Content-Security-Policy",
                            "default-src 'self'; frame-ancestors 'none'");
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    MHD_add_response_header(response, "Cache-Control", "no-store");
    enum MHD_Result result = MHD_queue_response(connection, status, response);
    MHD_destroy_response(response);
    return result;
}

static enum MHD_Result respond_text(struct MHD_Connection *connection, unsigned status,
                                    const char *text)
{
    return respond(connection, status, "text/plain; charset=utf-8", text, strlen(text));
}

static bool names_us(const struct web *web, const char *header, const char *scheme)
{
    static const char *const hosts[] = {"127.0.0.1", "localhost"};
    for (size_t i = 0; i < IK_COUNT(hosts) && header; i++) {
        char ours[64];
        snprintf(ours, sizeof ours, "%s%s:%u", scheme, hosts[i], web->port);
        if (strcasecmp(header, ours) == 0)
            return true;
    }
    return false;
}

// Another site's page can send requests here, directly or by a name that resolves to loopback.
static bool is_foreign(const struct web *web, struct MHD_Connection *connection)
{
    const char *host = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Host");
    const char *origin = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Origin");
    return !names_us(web, host, "") || (origin && !names_us(web, origin, "http://"));
}

static enum MHD_Result send_state(struct web *web, struct MHD_Connection *connection)
{
    json_object *panel = describe_panel(web->console);
    if (!panel)
        return respond_text(connection, MHD_HTTP_SERVICE_UNAVAILABLE, web->console->error.text);
    const char *text = json_object_to_json_string_ext(panel, JSON_C_TO_STRING_PLAIN);
    enum MHD_Result result =
        respond(connection, MHD_HTTP_OK, "application/json", text, strlen(text));
    json_object_put(panel);
    return result;
}

// `request` is as in "5/down".
static enum MHD_Result set_contact(struct web *web, struct MHD_Connection *connection,
                                   const char *request)
{
    char *action = NULL;
    long key = strtol(request, &action, 10);
    bool down = strcmp(action, "/down") == 0;
    if (action == request || key < 0 || key >= web->console->info.keys ||
        (!down && strcmp(action, "/up") != 0))
        return respond_text(connection, MHD_HTTP_NOT_FOUND,
                            "no such key: write /keys/N/down or /keys/N/up\n");
    if (icekeys_sim_set_contact(web->console->panel, (int)key, down) != ICEKEYS_OK)
        return respond_text(connection, MHD_HTTP_CONFLICT, icekeys_error(web->console->panel));
    return respond_text(connection, MHD_HTTP_OK, "");
}

static enum MHD_Result answer(void *context, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *body,
                              size_t *body_size, void **request)
{
    (void)version;
    (void)body;
    struct web *web = context;
    // The first call brings only the headers, and no route reads a body.
    if (!*request || *body_size > 0) {
        *request = web;
        *body_size = 0;
        return MHD_YES;
    }
    if (is_foreign(web, connection))
        return respond_text(connection, MHD_HTTP_FORBIDDEN,
                            "foreign Host or Origin: open the address that icekeys printed\n");
    if (strcmp(method, "POST") == 0 && strncmp(path, "/keys/", 6) == 0)
        return set_contact(web, connection, path + 6);
    bool reads = strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0;
    if (reads && strcmp(path, "/state") == 0)
        return send_state(web, connection);
    for (size_t i = 0; i < IK_COUNT(FILES) && reads; i++)
        if (strcmp(path, FILES[i].path) == 0)
            return respond(connection, MHD_HTTP_OK, FILES[i].type, FILES[i].start,
                           (uintptr_t)FILES[i].end - (uintptr_t)FILES[i].start);
    return respond_text(connection, MHD_HTTP_NOT_FOUND, "no such page\n");
}

icekeys_status web_start(struct web *web, struct console *console, uint16_t port)
{
    struct sockaddr_in loopback = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    web->console = console;
    web->daemon =
        MHD_start_daemon(MHD_USE_EPOLL, port, NULL, NULL, answer, web, MHD_OPTION_SOCK_ADDR,
                         &loopback, MHD_OPTION_CONNECTION_TIMEOUT, 30U, MHD_OPTION_END);
    if (!web->daemon)
        return ik_fail(&console->error, ICEKEYS_ERROR_SYSTEM, "cannot serve on port %u: %s", port,
                       strerror(errno));
    web->port = MHD_get_daemon_info(web->daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
    return ICEKEYS_OK;
}

void web_serve(struct web *web, int timeout_ms)
{
    MHD_run_wait(web->daemon, timeout_ms);
}

void web_stop(struct web *web)
{
    MHD_stop_daemon(web->daemon);
}
