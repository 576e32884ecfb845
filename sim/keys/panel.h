// The keys that are wired to a virtual board, on the 5 V side of its translators.
#ifndef SIM_PANEL_H
#define SIM_PANEL_H

#include "sim/base/trace.h"
#include "sim/keys/key.h"

enum { PANEL_MAX_PORTS = 4, PANEL_MAX_KEYS = 256 };

struct port_wires {
    bool clock, select_n;
    // Non-zero if the board does not drive clock and data, so that pull-ups hold them high.
    uint16_t released;
    uint16_t data[PANEL_MAX_KEYS / 16]; // Bit n % 16 of word n / 16 is the port's key n.
};

struct panel_port {
    unsigned first_key, keys;
    struct port_wires from_board, wires;
    struct key *speaker; // The key that is replying, or NULL.
};

struct panel {
    struct key *keys[PANEL_MAX_KEYS];
    struct panel_port ports[PANEL_MAX_PORTS];
    unsigned key_count, port_count;
    // Each key's number in the whole panel, for messages and the trace. Set them before adding
    // keys.
    unsigned numbers[PANEL_MAX_KEYS];
    struct trace trace;
    sim_time next_step;
};

void panel_init(struct panel *panel);
void panel_number_from(struct panel *panel, unsigned first);
// Wires keys to the next port. Returns false if memory ran out.
bool panel_add_port(struct panel *panel, const struct key_model *model, unsigned keys,
                    const struct key_options *options, struct violations *log);
// Starts to write a trace. Call it after all ports have been added.
void panel_trace(struct panel *panel, const char *path);
void panel_release(struct panel *panel);

void panel_drive(struct panel *panel, unsigned port, sim_time now, const struct port_wires *wires);
// Call at `next_step`, when a replying key is due to change its outputs.
void panel_step(struct panel *panel, sim_time now);
void panel_watch(struct panel *panel, sim_time now);

#endif
