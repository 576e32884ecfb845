#include "lib/usb/sim_client.h"

#include "base/util.h"
#include "generated/paths.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#define PROGRAM "icekeys-sim"

enum { MAX_ARGUMENTS = 2048, WAIT_SLICE_MS = 100 };

// The message leaves errno out, because its value depends on timing and would only mislead.
static icekeys_status report_gone(struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_LINK, "the virtual board has stopped: start it again");
}

static icekeys_status report_silence(struct ik_error *error)
{
    return ik_fail(
        error, ICEKEYS_ERROR_LINK,
        "the virtual board does not answer: let its process continue, or start it again");
}

static void set_socket_limits(int socket, int milliseconds)
{
    const struct timeval limit = {milliseconds / 1000, milliseconds % 1000 * 1000L};
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit);
}

// The socket's own limits matter only if the board stops in the middle of a message, or with the
// socket's buffer full. Either ends the connection.
static void set_time_limit(struct ik_sim_client *client, bool has_limit)
{
    client->has_time_limit = has_limit;
    set_socket_limits(client->socket, has_limit ? ICEKEYS_SILENCE_MS : 0);
}

void ik_sim_limit_waits(struct ik_sim_client *client)
{
    set_time_limit(client, true);
}

static bool is_readable(const struct ik_sim_client *client, int timeout_ms)
{
    return poll(&(struct pollfd){client->socket, POLLIN, 0}, 1, timeout_ms) > 0;
}

// Waits in slices, so that a time in which this process was stopped too counts as one slice only.
static bool becomes_readable(const struct ik_sim_client *client)
{
    for (int waited_ms = 0; waited_ms < ICEKEYS_SILENCE_MS;) {
        int ready = poll(&(struct pollfd){client->socket, POLLIN, 0}, 1, WAIT_SLICE_MS);
        if (ready > 0)
            return true;
        waited_ms += ready == 0 || errno != EINTR ? WAIT_SLICE_MS : 1;
    }
    return false;
}

// Receives and handles one message. Returns true if it is an answer that is awaited.
static bool take_message(struct ik_sim_client *client, struct ik_sim_header *header)
{
    client->has_gone = !ik_sim_receive(client->socket, header, client->answer);
    if (client->has_gone)
        return false;
    client->is_silent = false;
    client->heard_us = ik_monotonic_us();
    if (header->type == IK_SIM_OK)
        client->now_ns = header->value;

    if (header->type == IK_SIM_OK || header->type == IK_SIM_REFUSED) {
        if (client->unawaited == 0)
            return true;
        client->unawaited--;
        client->was_refused |= header->type == IK_SIM_REFUSED;
    } else if (header->type == IK_SIM_VIOLATION) {
        snprintf(client->violation, sizeof client->violation, "%.255s",
                 (const char *)client->answer);
    } else if (header->type == IK_SIM_UNPLUGGED) {
        client->was_refused = true;
    } else if (client->transfer_ended) {
        client->transfer_ended(client->context, header, client->answer);
    }
    return false;
}

icekeys_status ik_sim_catch_up(struct ik_sim_client *client, struct ik_error *error)
{
    for (struct ik_sim_header header; !client->has_gone && is_readable(client, 0);)
        take_message(client, &header);
    return client->has_gone ? report_gone(error) : ICEKEYS_OK;
}

icekeys_status ik_sim_check(struct ik_sim_client *client, struct ik_error *error)
{
    if (client->is_silent || client->has_gone)
        IK_TRY(ik_sim_catch_up(client, error));
    return client->is_silent ? report_silence(error) : ICEKEYS_OK;
}

// If the board has closed the connection, its last messages can still be read. If sending ran out
// of time, a part of the message may have gone, and nothing can follow that.
static bool send_message(struct ik_sim_client *client, enum ik_sim_type type, uint64_t value,
                         const void *payload, size_t length)
{
    bool is_sent = ik_sim_send(client->socket, type, value, payload, length);
    client->has_gone |= !is_sent && errno == EAGAIN;
    return is_sent;
}

icekeys_status ik_sim_tell(struct ik_sim_client *client, enum ik_sim_type type, uint64_t value,
                           const void *payload, size_t length, struct ik_error *error)
{
    IK_TRY(ik_sim_check(client, error));
    return send_message(client, type, value, payload, length) ? ICEKEYS_OK : report_gone(error);
}

icekeys_status ik_sim_post(struct ik_sim_client *client, enum ik_sim_type type, uint64_t value,
                           struct ik_error *error)
{
    IK_TRY(ik_sim_tell(client, type, value, NULL, 0, error));
    client->unawaited++;
    return ICEKEYS_OK;
}

icekeys_status ik_sim_ask(struct ik_sim_client *client, enum ik_sim_type type, uint64_t value,
                          icekeys_status if_refused, struct ik_error *error)
{
    IK_TRY(ik_sim_check(client, error));
    // Even if sending fails, the board may have sent a reason before it ended, so read in any case.
    send_message(client, type, value, NULL, 0);
    return ik_sim_await_answer(client, if_refused, error);
}

icekeys_status ik_sim_await_answer(struct ik_sim_client *client, icekeys_status if_refused,
                                   struct ik_error *error)
{
    for (struct ik_sim_header header; !client->has_gone;) {
        if (client->is_silent || (client->has_time_limit && !becomes_readable(client))) {
            client->is_silent = true;
            client->unawaited++;
            return report_silence(error);
        }
        if (!take_message(client, &header))
            continue;
        if (header.type == IK_SIM_REFUSED)
            return ik_fail(error, if_refused, "%s", (const char *)client->answer);
        client->answer_length = header.length;
        return ICEKEYS_OK;
    }
    return report_gone(error);
}

static icekeys_status greet(struct ik_sim_client *client, struct ik_error *error)
{
    client->is_silent = client->has_gone = client->was_refused = false;
    client->unawaited = 0;
    icekeys_status status =
        ik_sim_ask(client, IK_SIM_DESCRIBE, IK_SIM_VERSION, ICEKEYS_ERROR_ARGUMENT, error);
    client->has_gone = status != ICEKEYS_OK;
    IK_TRY(status);
    client->description = (struct ik_sim_description){.live = false};
    memcpy(&client->description, client->answer,
           IK_MIN(client->answer_length, sizeof client->description));
    set_time_limit(client, client->description.live);
    return ICEKEYS_OK;
}

// Replaces the file name in `path` with icekeys-sim. Returns true if that program can be run.
static bool is_beside(char path[PATH_MAX + sizeof PROGRAM])
{
    char *slash = strrchr(path, '/');
    if (slash)
        memcpy(slash + 1, PROGRAM, sizeof PROGRAM);
    return slash && access(path, X_OK) == 0;
}

// Looks for icekeys-sim in this order: $ICEKEYS_SIM, beside the running program, beside this
// library, where it is installed, and where this user built it, which a static library needs.
static void find_program(char path[PATH_MAX + sizeof PROGRAM])
{
    static const char installed[] = IK_SIM_DIRECTORY "/" PROGRAM,
                      built[] = IK_BUILD_DIRECTORY "/" PROGRAM;
    const char *chosen = secure_getenv("ICEKEYS_SIM");
    Dl_info library;
    struct stat status;
    if (!chosen && realpath("/proc/self/exe", path) && is_beside(path))
        return;
    if (!chosen && dladdr(installed, &library) && realpath(library.dli_fname, path) &&
        is_beside(path))
        return;
    if (!chosen && access(installed, X_OK) != 0 && stat(built, &status) == 0 &&
        status.st_uid == geteuid())
        chosen = built;
    snprintf(path, PATH_MAX, "%s", chosen ? chosen : installed);
}

// Moves a descriptor above 2. If the application has closed its standard descriptors, our socket
// could get one of their numbers, and whatever the application prints would reach the board.
static int above_standard(int descriptor)
{
    if (descriptor < 0 || descriptor > STDERR_FILENO)
        return descriptor;
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(descriptor);
    return moved;
}

static int spawn(pid_t *process, char *path, const char *const *arguments, int socket)
{
    char *argv[MAX_ARGUMENTS + 2] = {path};
    for (size_t i = 0; arguments[i]; i++) {
        if (i == MAX_ARGUMENTS)
            return E2BIG;
        memcpy(&argv[i + 1], &arguments[i], sizeof argv[0]); // exec's prototype lacks a const.
    }

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int result = posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
    if (result == 0)
        result = posix_spawn(process, path, &actions, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    return result;
}

icekeys_status ik_sim_start(struct ik_sim_client *client, const char *const *arguments,
                            struct ik_error *error)
{
    int ends[2] = {-1, -1};
    int result = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends);
    client->socket = above_standard(ends[0]);
    ends[1] = above_standard(ends[1]);
    if (result != 0)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM, "cannot make a socket: %s", strerror(errno));

    char path[PATH_MAX + sizeof PROGRAM];
    find_program(path);
    result = spawn(&client->process, path, arguments, ends[1]);
    close(ends[1]);
    if (result != 0) {
        client->process = 0;
        return ik_fail(error, ICEKEYS_ERROR_NOT_FOUND,
                       "cannot start the virtual board %s (%s): build it with make, or set "
                       "ICEKEYS_SIM to its path",
                       path, strerror(result));
    }
    return greet(client, error);
}

// Connects only to a process of this user. In a directory that all may write to, someone else could
// have put a socket at our path. EAGAIN means that the listener's backlog is full, as that of a
// stopped process soon is.
static bool connect_to_own(int socket, const char *path)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    struct ucred peer;
    socklen_t size = sizeof peer;
    errno = ENAMETOOLONG;
    if (snprintf(address.sun_path, sizeof address.sun_path, "%s", path) >=
            (int)sizeof address.sun_path ||
        connect(socket, (struct sockaddr *)&address, sizeof address) != 0 ||
        getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0)
        return false;
    errno = EACCES;
    return peer.uid == geteuid();
}

icekeys_status ik_sim_connect(struct ik_sim_client *client, const char *path,
                              struct ik_error *error)
{
    client->socket = above_standard(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    set_time_limit(client, true);
    client->has_gone = !connect_to_own(client->socket, path);
    if (client->has_gone && errno == EAGAIN)
        return report_silence(error);
    if (client->has_gone)
        return ik_fail(error, ICEKEYS_ERROR_NOT_FOUND,
                       "no virtual board answers at %s (%s): start one with \"icekeys sim\"", path,
                       strerror(errno));
    icekeys_status status = greet(client, error);
    if (status != ICEKEYS_OK && client->is_silent)
        ik_set_error(error, status,
                     "the virtual board at %s does not answer: let its process continue, or check "
                     "that this is not a service's socket",
                     path);
    return status;
}

void ik_sim_shared_path(char *path, size_t size)
{
    const char *directory = secure_getenv("XDG_RUNTIME_DIR");
    snprintf(path, size, "%s/icekeys-%u.socket", directory ? directory : "/tmp", geteuid());
}

void ik_sim_sibling_path(char *sibling, size_t size, const char *first, unsigned board)
{
    snprintf(sibling, size, "%.200s%s%.0u", first, board > 0 ? "." : "", board);
}

bool ik_sim_answers(const char *path)
{
    struct stat status;
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    bool found =
        probe >= 0 && (connect_to_own(probe, path) ||
                       (errno == EAGAIN && stat(path, &status) == 0 && status.st_uid == geteuid()));
    if (probe >= 0)
        close(probe);
    return found;
}

void ik_sim_close(struct ik_sim_client *client)
{
    // A child of the application may hold a copy of the socket, so closing is not enough.
    if (client->socket >= 0) {
        shutdown(client->socket, SHUT_RDWR);
        close(client->socket);
    }
    // A stopped board would never see that its socket has closed.
    if (client->process > 0)
        kill(client->process, SIGCONT);
    while (client->process > 0 && waitpid(client->process, NULL, 0) < 0 && errno == EINTR) {
    }
    client->socket = -1;
    client->process = 0;
}
