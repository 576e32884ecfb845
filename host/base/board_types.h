// The boards that come with icekeys. A real board describes itself, but a virtual one must be given
// its keys before it starts, so its size is listed here.
#ifndef IK_BASE_BOARD_TYPES_H
#define IK_BASE_BOARD_TYPES_H

#include "base/error.h"

struct ik_board_type {
    const char *name;
    unsigned id, ports, keys_a_port;
};

// The versions of the bitstreams that are built from this source.
extern const unsigned ik_protocol_version, ik_gateware_version;

icekeys_status ik_board_type_named(const struct ik_board_type **type, const char *name,
                                   struct ik_error *error);
const char *ik_board_type_name(unsigned id);

#endif
