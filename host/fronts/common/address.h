// Parses network addresses as users write them.
#ifndef IK_FRONTS_COMMON_ADDRESS_H
#define IK_FRONTS_COMMON_ADDRESS_H

#include "base/error.h"

struct address {
    char host[256], port[8];
    char name[272]; // Host and port together, for messages.
};

// Accepts HOST, HOST:PORT, IPV6 or [IPV6]:PORT. Port 0 is accepted only if `lowest_port` is 0.
icekeys_status address_parse(struct address *address, const char *text, int default_port,
                             int lowest_port, struct ik_error *error);
void address_set_port(struct address *address, uint16_t port);

// Makes a name safe for every protocol, by replacing all but letters, digits, "." and "_" with "-".
void make_plain_name(char *name);

#endif
