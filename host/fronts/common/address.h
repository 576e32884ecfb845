// TCP addresses as people write them.
#ifndef IK_FRONTS_COMMON_ADDRESS_H
#define IK_FRONTS_COMMON_ADDRESS_H

#include "base/error.h"

struct address {
    char host[256], port[8];
    char name[272]; // Both, for messages.
};

// Takes HOST, HOST:PORT, IPV6 or [IPV6]:PORT. Port 0 is taken only if `lowest_port` is 0.
icekeys_status address_parse(struct address *address, const char *text, int default_port,
                             int lowest_port, struct ik_error *error);
void address_set_port(struct address *address, uint16_t port);

// Leaves only what every protocol takes in a name: letters, digits, and "._-".
void make_plain_name(char *name);

#endif
