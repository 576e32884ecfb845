// The keys that are wired to a virtual board, on the 5 V side of its translators.
#ifndef SIM_PANEL_H
#define SIM_PANEL_H

#include "sim/base/trace.h"
#include "sim/keys/key.h"

enum { PANEL_MAX_PORTS = 4, PANEL_MAX_KEYS = 256 };

struct port_wires {
    bool clock, select_n;
    uint16_t released; // The board's side has let go of clock and data, and pull-ups hold them.
    uint16_t data[PANEL_MAX_KEYS / 16]; // Bit n % 16 of word n / 16 is the port's key n.
};

struct panel_port {
    unsigned first_key, keys;
    struct port_wires from_board, wires;
    struct key *speaker;
};

struct panel {
    struct key *keys[PANEL_MAX_KEYS];
    struct panel_port ports[PANEL_MAX_PORTS];
    unsigned key_count, port_count;
    unsigned first_number; // Of its first key, on a panel of several boards.
    struct trace trace;
    sim_time next_step;
};

void panel_init(struct panel *panel);
// Wires keys to the next port. False if memory ran out.
bool panel_add_port(struct panel *panel, const struct key_model *model, unsigned keys,
                    const struct key_options *options, struct violations *log);
// Call once all ports are added.
void panel_trace(struct panel *panel, const char *path);
void panel_release(struct panel *panel);

void panel_drive(struct panel *panel, unsigned port, sim_time now, const struct port_wires *wires);
// Call at `next_step`: a key has something to say.
void panel_step(struct panel *panel, sim_time now);
void panel_watch(struct panel *panel, sim_time now);

#endif
