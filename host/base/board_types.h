// The boards that come with icekeys. A real one describes itself; a virtual one has to be
// wired up before it can.
#ifndef IK_BASE_BOARD_TYPES_H
#define IK_BASE_BOARD_TYPES_H

#include "base/error.h"

struct ik_board_type {
    const char *name;
    unsigned id, ports, keys_a_port;
};

// Of the bitstreams that are built from this source.
extern const unsigned ik_protocol_version, ik_gateware_version;

icekeys_status ik_board_type_named(const struct ik_board_type **type, const char *name,
                                   struct ik_error *error);
const char *ik_board_type_name(unsigned id);

#endif
