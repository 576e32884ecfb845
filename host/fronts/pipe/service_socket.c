#include "fronts/pipe/service_socket.h"

#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#define SYSTEM_SOCKET "/run/icekeys/socket"

// NULL if the user has chosen none.
static const char *chosen_path(const char *given)
{
    const char *preset = getenv("ICEKEYS_SOCKET");
    return !given && preset && preset[0] ? preset : given;
}

void service_path(char path[SOCKET_PATH_BYTES], const char *given)
{
    const char *folder = getenv("XDG_RUNTIME_DIR"), *chosen = chosen_path(given);
    if (chosen)
        snprintf(path, SOCKET_PATH_BYTES, "%s", chosen);
    else
        snprintf(path, SOCKET_PATH_BYTES, "%s/icekeys-%u.service", folder ? folder : "/tmp",
                 geteuid());
}

static bool make_address(struct sockaddr_un *address, const char *path)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    errno = ENAMETOOLONG;
    return (size_t)snprintf(address->sun_path, sizeof address->sun_path, "%s", path) <
           sizeof address->sun_path;
}

// A descriptor, or -1 with errno set.
static int connect_to(const char *path)
{
    struct sockaddr_un address;
    int connection =
        make_address(&address, path) ? socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0) : -1;
    if (connection < 0 || connect(connection, (struct sockaddr *)&address, sizeof address) == 0)
        return connection;
    int cause = errno;
    close(connection);
    errno = cause;
    return -1;
}

// A socket that nobody answers on is left over from a service that was killed.
static icekeys_status clear_the_way(const char *path, struct ik_error *error)
{
    struct stat status;
    int probe = connect_to(path);
    if (probe >= 0) {
        close(probe);
        return ik_fail(error, ICEKEYS_ERROR_IN_USE,
                       "a service is running at %s already: stop it, or choose another --socket",
                       path);
    }
    if (errno == ECONNREFUSED && lstat(path, &status) == 0 && S_ISSOCK(status.st_mode))
        unlink(path);
    return ICEKEYS_OK;
}

icekeys_status service_listen(int *listener, const char *path, const char *group,
                              struct ik_error *error)
{
    const struct group *members = group ? getgrnam(group) : NULL;
    struct sockaddr_un address;
    if (group && !members)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "there is no group %s: name one from /etc/group", group);
    IK_TRY(clear_the_way(path, error));
    *listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    // bind() gives the file the socket's mode, so setting that first leaves no moment in which
    // others could connect.
    bool is_bound = fchmod(*listener, 0600) == 0 && make_address(&address, path) &&
                    bind(*listener, (struct sockaddr *)&address, sizeof address) == 0;
    if (is_bound &&
        (!members || (lchown(path, (uid_t)-1, members->gr_gid) == 0 && chmod(path, 0660) == 0)) &&
        listen(*listener, SOMAXCONN) == 0)
        return ICEKEYS_OK;
    ik_set_error(error, ICEKEYS_ERROR_SYSTEM, "cannot listen on %s%s%s: %s", path,
                 group ? " for the group " : "", group ? group : "", strerror(errno));
    if (is_bound)
        unlink(path);
    close(*listener);
    *listener = -1;
    return ICEKEYS_ERROR_SYSTEM;
}

static bool is_our_own(int connection)
{
    struct ucred peer;
    socklen_t size = sizeof peer;
    return getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
           peer.uid == geteuid();
}

icekeys_status service_connect(int *connection, const char *given, struct ik_error *error)
{
    char own[SOCKET_PATH_BYTES];
    const char *path = own;
    service_path(own, given);
    *connection = connect_to(own);
    // In a world-writable folder, another user could have created a socket at our default path.
    if (!chosen_path(given) && (*connection < 0 || !is_our_own(*connection))) {
        if (*connection >= 0)
            close(*connection);
        *connection = connect_to(path = SYSTEM_SOCKET);
    }
    if (*connection >= 0)
        return ICEKEYS_OK;
    if (errno == EACCES)
        return ik_fail(error, ICEKEYS_ERROR_PERMISSION,
                       "you may not use the service at %s: join its group", path);
    return ik_fail(error, ICEKEYS_ERROR_NOT_FOUND,
                   "no service answers at %s: start one with \"icekeys serve\"", own);
}
