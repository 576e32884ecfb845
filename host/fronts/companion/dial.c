#include "fronts/companion/dial.h"

#include "base/threads.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CONNECTED_WITHIN_SECONDS = 3 };

struct call {
    struct address address;
    int caller;
};

struct outcome {
    int connection; // Or a negative errno.
    int lookup_failure;
};

static int connect_to(const struct addrinfo *address)
{
    int descriptor = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0)
        return -errno;
    const struct timeval limit = {.tv_sec = CONNECTED_WITHIN_SECONDS};
    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    if (connect(descriptor, address->ai_addr, address->ai_addrlen) == 0 &&
        fcntl(descriptor, F_SETFL, O_NONBLOCK) == 0)
        return descriptor;
    int cause = errno == EINPROGRESS ? ETIMEDOUT : errno;
    close(descriptor);
    return -cause;
}

static void *place_call(void *argument)
{
    struct call *call = argument;
    struct addrinfo *addresses = NULL;
    struct outcome outcome = {-1, getaddrinfo(call->address.host, call->address.port,
                                              &(struct addrinfo){.ai_socktype = SOCK_STREAM},
                                              &addresses)};
    for (const struct addrinfo *address = addresses; address && outcome.connection < 0;
         address = address->ai_next)
        outcome.connection = connect_to(address);
    if (addresses)
        freeaddrinfo(addresses);
    if (send(call->caller, &outcome, sizeof outcome, MSG_NOSIGNAL) < 0 && outcome.connection >= 0)
        close(outcome.connection);
    close(call->caller);
    free(call);
    return NULL;
}

int dial_begin(const struct address *address, struct ik_error *trouble)
{
    int ends[2];
    struct call *call = malloc(sizeof *call);
    if (!call || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0) {
        ik_set_error(trouble, ICEKEYS_ERROR_SYSTEM, "%s", strerror(errno));
        free(call);
        return -1;
    }
    *call = (struct call){*address, ends[1]};
    pthread_t thread;
    if (ik_start_thread(&thread, place_call, call, trouble) == ICEKEYS_OK) {
        pthread_detach(thread);
        return ends[0];
    }
    close(ends[0]);
    close(ends[1]);
    free(call);
    return -1;
}

bool dial_has_ended(int dial, int *connection, struct ik_error *trouble)
{
    struct outcome outcome = {-EIO, 0};
    if (recv(dial, &outcome, sizeof outcome, MSG_DONTWAIT) < 0 && errno == EAGAIN)
        return false;
    *connection = outcome.connection < 0 ? -1 : outcome.connection;
    if (outcome.connection < 0)
        ik_set_error(trouble, ICEKEYS_ERROR_LINK, "%s",
                     outcome.lookup_failure ? gai_strerror(outcome.lookup_failure)
                                            : strerror(-outcome.connection));
    return true;
}
