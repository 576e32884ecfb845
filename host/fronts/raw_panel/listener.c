#include "fronts/raw_panel/listener.h"

#include "console/log.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <string.h>
#include <unistd.h>

union socket_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

static int bind_to(const struct addrinfo *address)
{
    int listener = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener < 0)
        return -errno;
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(listener, address->ai_addr, address->ai_addrlen) == 0 &&
        listen(listener, SOMAXCONN) == 0)
        return listener;
    int cause = errno;
    close(listener);
    return -cause;
}

static bool is_loopback(const union socket_address *own)
{
    return own->any.sa_family == AF_INET ? ntohl(own->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET
                                         : IN6_IS_ADDR_LOOPBACK(&own->v6.sin6_addr);
}

icekeys_status listen_at(int *listener, struct address *address, struct ik_error *error)
{
    struct addrinfo *found = NULL;
    int failure = getaddrinfo(address->host, address->port,
                              &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    // Prefer IPv4, because clients take "localhost" to mean 127.0.0.1.
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *other = found; other; other = other->ai_next)
        chosen = other->ai_family == AF_INET && chosen->ai_family != AF_INET ? other : chosen;
    *listener = chosen ? bind_to(chosen) : -1;
    if (found)
        freeaddrinfo(found);
    if (*listener < 0)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM,
                       "cannot listen on %s (%s): choose a free port at an address of this machine",
                       address->name, failure ? gai_strerror(failure) : strerror(-*listener));

    union socket_address own = {.v6 = {.sin6_family = AF_UNSPEC}};
    getsockname(*listener, &own.any, &(socklen_t){sizeof own});
    address_set_port(address,
                     ntohs(own.any.sa_family == AF_INET ? own.v4.sin_port : own.v6.sin6_port));
    if (!is_loopback(&own))
        log_warning("Raw Panel has no authentication: whoever reaches %s can draw on the keys and "
                    "hear their presses",
                    address->name);
    return ICEKEYS_OK;
}
