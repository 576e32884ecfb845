// The pipe's protocol for many clients, on a Unix socket.
#ifndef IK_FRONTS_PIPE_SERVICE_H
#define IK_FRONTS_PIPE_SERVICE_H

#include "fronts/pipe/client.h"
#include "fronts/pipe/service_socket.h"

enum { MOST_CLIENTS = 64 };

struct service {
    struct front front;
    struct console *console;
    struct commands commands;
    char path[SOCKET_PATH_BYTES];
    int listener, own_folder;
    struct {
        struct client *client; // NULL if the place is free.
        int folder;            // The client's working directory, or -1 if we cannot open it.
    } places[MOST_CLIENTS];
};

// `path` and the Unix `group` may be NULL. Call service_stop() only if this succeeds.
icekeys_status service_start(struct service *service, struct console *console,
                             struct commands commands, const char *path, const char *group);
void service_stop(struct service *service);

#endif
