// Opens the socket on which a front end listens, for a protocol that has no authentication.
#ifndef IK_FRONTS_COMMON_LISTENER_H
#define IK_FRONTS_COMMON_LISTENER_H

#include "fronts/common/address.h"

#include <netdb.h>

struct protocol {
    int socket_type; // SOCK_STREAM or SOCK_DGRAM.
    int default_port;
    // These two make the warning about an address that is not loopback.
    const char *name;
    const char *risk; // Completes "whoever reaches the address can".
};

// Listens at `text`, or on 127.0.0.1 if that is NULL. The socket does not block. `address` gets the
// port that was bound, which matters if the text asks for port 0.
icekeys_status listen_at(int *listener, struct address *address, const char *text,
                         const struct protocol *protocol, struct ik_error *error);

// Returns the first IPv4 address in the list, or else its first entry. IPv4 is preferred because
// other programs take "localhost" to mean 127.0.0.1.
const struct addrinfo *prefer_ipv4(const struct addrinfo *found);

#endif
