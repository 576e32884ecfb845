#include "fronts/common/listener.h"

#include "console/log.h"

#include <errno.h>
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
    int listener =
        socket(address->ai_family, address->ai_socktype | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener < 0)
        return -errno;
    // With UDP, this option would let two programs share the port, and one would get nothing.
    bool is_stream = address->ai_socktype == SOCK_STREAM;
    if (is_stream)
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(listener, address->ai_addr, address->ai_addrlen) == 0 &&
        (!is_stream || listen(listener, SOMAXCONN) == 0))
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

const struct addrinfo *prefer_ipv4(const struct addrinfo *found)
{
    for (const struct addrinfo *other = found; other; other = other->ai_next)
        if (other->ai_family == AF_INET)
            return other;
    return found;
}

icekeys_status listen_at(int *listener, struct address *address, const char *text,
                         const struct protocol *protocol, struct ik_error *error)
{
    text = text ? text : "127.0.0.1";
    // The resolver would take a bare port for an address.
    if (!text[strspn(text, "0123456789")])
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is not an address: write ADDRESS:PORT, as in 127.0.0.1:%s", text,
                       text);
    IK_TRY(address_parse(address, text, protocol->default_port, 0, error));

    struct addrinfo *found = NULL;
    int failure = getaddrinfo(address->host, address->port,
                              &(struct addrinfo){.ai_socktype = protocol->socket_type}, &found);
    const struct addrinfo *chosen = prefer_ipv4(found);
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
        log_warning("%s has no authentication: whoever reaches %s can %s", protocol->name,
                    address->name, protocol->risk);
    return ICEKEYS_OK;
}
