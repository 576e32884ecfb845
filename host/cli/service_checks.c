#include "cli/service_checks.h"

#include "fronts/pipe/service_socket.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define SOCKET_PREFIX "unix:"

enum { ANSWER_WITHIN_MS = 3000 };

bool service_is_running(const struct cli *cli)
{
    struct ik_error error;
    int connection = -1;
    icekeys_status status =
        service_connect(&connection, cli->arguments.values[OPTION_SOCKET], &error);
    if (status == ICEKEYS_OK)
        close(connection);
    return status == ICEKEYS_OK || status == ICEKEYS_ERROR_PERMISSION;
}

// Sends a line that changes nothing, and ends the input. A service answers in JSON. A virtual board
// hangs up, because the line is shorter than the header of its messages.
static bool answers_as_service(const struct sockaddr_un *address)
{
    static const char line[] = "held\n";
    struct pollfd peer = {socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0), POLLIN,
                          0};
    char first = '\0';
    if (peer.fd < 0)
        return false;
    if (connect(peer.fd, (const struct sockaddr *)address, sizeof *address) == 0) {
        send(peer.fd, line, sizeof line - 1, MSG_NOSIGNAL);
        shutdown(peer.fd, SHUT_WR);
        if (poll(&peer, 1, ANSWER_WITHIN_MS) > 0)
            recv(peer.fd, &first, 1, 0);
    }
    close(peer.fd);
    return first == '{';
}

icekeys_status refuse_service_as_board(struct cli *cli)
{
    const char *const *values = cli->arguments.values;
    const char *list = values[OPTION_DEVICE] ? values[OPTION_DEVICE] : getenv("ICEKEYS_DEVICE");
    if (values[OPTION_SIM] || !list || strncmp(list, SOCKET_PREFIX, strlen(SOCKET_PREFIX)) != 0)
        return ICEKEYS_OK;
    list += strlen(SOCKET_PREFIX);
    for (int length = 0; *list; list += length + (list[length] == ',')) {
        struct sockaddr_un address = {.sun_family = AF_UNIX};
        length = (int)strcspn(list, ",");
        snprintf(address.sun_path, sizeof address.sun_path, "%.*s", length, list);
        if (length > 0 && answers_as_service(&address))
            return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                           "%s is the socket of a service, and not of a live panel: to send it a "
                           "command, write --socket %s",
                           address.sun_path, address.sun_path);
    }
    return ICEKEYS_OK;
}
