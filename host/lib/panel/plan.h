// The description of a panel before it is opened: its boards, what is wired to their ports, and
// where the keys sit.
#ifndef IK_PANEL_PLAN_H
#define IK_PANEL_PLAN_H

#include "lib/panel/engine.h"

enum { IK_MAX_KEYS = IK_MAX_CHIPS * IK_MAX_SWITCHES };

enum ik_device_kind { IK_ON_USB, IK_VIRTUAL, IK_ON_SOCKET };

struct ik_port_plan {
    struct ik_settings settings;
    unsigned keys;
};

struct ik_board_plan {
    enum ik_device_kind kind;
    char name[128]; // A serial number, a type of board or a path. Empty for the only one on USB.
    struct ik_port_plan ports[IK_MAX_PORTS];
    struct ik_port_plan tiles[IK_HEAD_TILES]; // A head has these instead, one for each ribbon.
};

struct ik_place {
    unsigned column, row, rotation;
    char name[64];
    unsigned head, ribbon, position; // Where the key is wired, if the plan has tiles.
};

struct ik_plan {
    struct ik_board_plan boards[IK_MAX_CHIPS];
    unsigned board_count;
    bool has_tiles; // Its boards are heads.

    // Without tiles, keys are numbered as they are wired: by board, by port, and by position on the
    // port.
    struct ik_place places[IK_MAX_KEYS];
    unsigned key_count;

    // A grid's keys go to the ports in order, as far as each has room.
    struct ik_settings grid_settings;
    unsigned grid_columns;
    unsigned unwired_keys; // Keys of the grid that have no port yet.

    unsigned gap_x, gap_y;
};

struct icekeys_layout {
    struct ik_plan plan;
    struct ik_port_plan *last_port;
    int last_position; // The last port's board times IK_MAX_PORTS, plus its number.
    int last_board;    // The highest number of a board that has a port or a tile.
};

// These parse the `device`, `keys` and `settings` of icekeys_options, any of which may be NULL.
icekeys_status ik_plan_devices(struct ik_plan *plan, const char *devices, struct ik_error *error);
icekeys_status ik_plan_grid(struct ik_plan *plan, const char *keys, const char *settings,
                            struct ik_error *error);

// Gives a board as many of a grid's keys as it takes, unless it has keys already.
void ik_plan_fill(struct ik_plan *plan, unsigned board, unsigned ports, unsigned keys_a_port);

static inline unsigned ik_plan_keys_on(const struct ik_board_plan *board)
{
    unsigned keys = 0;
    for (size_t port = 0; port < IK_MAX_PORTS; port++)
        keys += board->ports[port].keys;
    return keys;
}

#endif
