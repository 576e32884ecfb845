#include "fronts/pipe/service.h"

#include "base/util.h"
#include "console/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

// A script may write a line and leave without waiting for the reply, so a line gets this long
// before it is dropped with its client.
enum { WORK_AFTER_LEAVING_US = 1000000 };

static int open_folder_of(int connection)
{
    struct ucred peer = {.pid = 0};
    socklen_t size = sizeof peer;
    char path[32];
    getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size);
    snprintf(path, sizeof path, "/proc/%d/cwd", peer.pid);
    return open(path, O_PATH | O_DIRECTORY | O_CLOEXEC);
}

static void admit(struct service *service, int connection)
{
    static const char full[] = "{\"event\":\"error\",\"error\":\"the service has all the clients "
                               "that it takes: close one\"}\n";
    size_t place = 0;
    while (place < MOST_CLIENTS && service->places[place].client)
        place++;
    struct client *client = place < MOST_CLIENTS ? client_new(service->console, service->commands,
                                                              connection, connection)
                                                 : NULL;
    if (!client) {
        send(connection, full, sizeof full - 1, MSG_NOSIGNAL);
        close(connection);
        return;
    }
    client_share_panel(client);
    service->places[place].client = client;
    service->places[place].folder = open_folder_of(connection);
}

static void dismiss(struct service *service, size_t place)
{
    struct client *client = service->places[place].client;
    if (client->outbox.failure == ENOBUFS)
        log_warning("a client has stopped reading its events, and is dropped");
    close(client->reader.descriptor);
    if (service->places[place].folder >= 0)
        close(service->places[place].folder);
    client_free(client);
    service->places[place].client = NULL;
}

// A client that waits for a clip, a time or a worker is not being read, so its hang-up must be
// polled for.
static bool has_died_waiting(const struct client *client)
{
    struct pollfd peer = {.fd = client->reader.descriptor};
    bool works_slowly = client_is_working(client) &&
                        ik_monotonic_us() > client->line_since_us + WORK_AFTER_LEAVING_US;
    bool waits = client->delay.for_clips || client->delay.until_us > 0 || works_slowly;
    return waits && poll(&peer, 1, 0) > 0;
}

// Relative paths start from the client's working directory, as they do with "icekeys pipe".
static void serve_place(struct service *service, size_t place, struct wait *wait)
{
    struct client *client = service->places[place].client;
    bool has_moved = service->own_folder >= 0 && fchdir(service->places[place].folder) == 0;
    client_serve(client, wait);
    if (has_moved && fchdir(service->own_folder) != 0)
        log_warning("cannot go back to the working directory");

    if (outbox_has_no_reader(&client->outbox)) {
        client->outbox.length = 0;
        wait_at_most(wait, 1000);
    }
    if (client->outbox.failure == ENOBUFS || client_has_ended(client) || has_died_waiting(client))
        dismiss(service, place);
}

static icekeys_status serve(struct front *front, struct wait *wait)
{
    struct service *service = (struct service *)front;
    int connection = accept_next(service->listener, wait);
    if (connection >= 0)
        admit(service, connection);
    for (size_t place = 0; place < MOST_CLIENTS; place++)
        if (service->places[place].client)
            serve_place(service, place, wait);
    return ICEKEYS_OK;
}

static void on_event(struct front *front, const icekeys_event *event)
{
    struct service *service = (struct service *)front;
    for (size_t place = 0; place < MOST_CLIENTS; place++)
        if (service->places[place].client)
            client_send_event(service->places[place].client, event);
}

// A warning concerns only the client that started the clip.
static void on_clip_report(struct front *front, const struct clip_report *report)
{
    struct service *service = (struct service *)front;
    for (size_t place = 0; place < MOST_CLIENTS; place++) {
        struct client *client = service->places[place].client;
        if (client && (report->is_error || client_has_started(client, report)))
            client_send_clip_report(client, report);
    }
}

icekeys_status service_start(struct service *service, struct console *console,
                             struct commands commands, const char *path, const char *group)
{
    *service =
        (struct service){{.serve = serve, .on_event = on_event, .on_clip_report = on_clip_report},
                         console,
                         .commands = commands};
    service_path(service->path, path);
    IK_TRY(service_listen(&service->listener, service->path, group, &console->error));
    service->own_folder = open(".", O_PATH | O_DIRECTORY | O_CLOEXEC);
    console_add_front(console, &service->front);
    return ICEKEYS_OK;
}

void service_stop(struct service *service)
{
    console_remove_front(service->console, &service->front);
    unlink(service->path);
    close(service->listener);
    for (size_t place = 0; place < MOST_CLIENTS; place++)
        if (service->places[place].client)
            dismiss(service, place);
    if (service->own_folder >= 0)
        close(service->own_folder);
}
