// The definition of the public `icekeys` handle.
#ifndef IK_PANEL_PANEL_H
#define IK_PANEL_PANEL_H

#include "lib/panel/plan.h"

struct ik_key {
    struct ik_port *port;
    unsigned board, port_number, index; // `index` counts within the port.
    bool stands_for_port;               // It is the first of the panel's keys on its port.
    struct ik_place place;
    struct ik_rectangle area; // Its part of a panel-wide picture, as the operator sees it.
};

struct icekeys {
    struct ik_engine engine;
    struct ik_error error;

    struct ik_key *keys;
    unsigned key_count;
    unsigned columns, rows, width, height;

    uint64_t key_pictures; // For icekeys_stats.
    bool is_detached;      // It has been shut down, or its virtual board handed over.
};

#endif
