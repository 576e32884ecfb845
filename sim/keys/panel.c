#include "sim/keys/panel.h"

#include <stdlib.h>
#include <string.h>

// In the trace, a key's data wire has the key's index as its number. The ports' clock and select
// wires are numbered after those.
static unsigned clock_wire(unsigned port)
{
    return PANEL_MAX_KEYS + 2 * port;
}

static unsigned select_wire(unsigned port)
{
    return clock_wire(port) + 1;
}

static struct port_wires idle_wires(void)
{
    struct port_wires wires = {.clock = true, .select_n = true};
    memset(wires.data, 0xFF, sizeof wires.data);
    return wires;
}

void panel_number_from(struct panel *panel, unsigned first)
{
    for (unsigned key = 0; key < PANEL_MAX_KEYS; key++)
        panel->numbers[key] = first + key;
}

void panel_init(struct panel *panel)
{
    *panel = (struct panel){.next_step = NEVER};
    panel_number_from(panel, 0);
    for (size_t port = 0; port < PANEL_MAX_PORTS; port++)
        panel->ports[port].wires = panel->ports[port].from_board = idle_wires();
}

bool panel_add_port(struct panel *panel, const struct key_model *model, unsigned keys,
                    const struct key_options *options, struct violations *log)
{
    struct panel_port *port = &panel->ports[panel->port_count++];
    port->first_key = panel->key_count;
    for (; port->keys < keys; port->keys++) {
        panel->keys[panel->key_count] =
            key_create(model, panel->numbers[panel->key_count], options, log);
        if (!panel->keys[panel->key_count])
            return false;
        panel->key_count++;
    }
    return true;
}

static bool has_select(const struct panel *panel, unsigned port)
{
    return panel->ports[port].keys > 0 &&
           panel->keys[panel->ports[port].first_key]->model->has_select;
}

void panel_trace(struct panel *panel, const char *path)
{
    struct trace *trace = &panel->trace;
    if (!trace_open(trace, path))
        return;

    for (unsigned port = 0; port < panel->port_count; port++) {
        for (unsigned i = 0; i < panel->ports[port].keys; i++) {
            unsigned key = panel->ports[port].first_key + i;
            trace_name(trace, clock_wire(port), panel->keys[key]->number, "clk");
            trace_name(trace, key, panel->keys[key]->number, "data");
            if (has_select(panel, port))
                trace_name(trace, select_wire(port), panel->keys[key]->number, "ss");
        }
    }
    trace_end_names(trace);

    for (unsigned key = 0; key < panel->key_count; key++)
        trace_change(trace, 0, key, true);
    for (unsigned port = 0; port < panel->port_count; port++) {
        if (panel->ports[port].keys > 0)
            trace_change(trace, 0, clock_wire(port), true);
        if (has_select(panel, port))
            trace_change(trace, 0, select_wire(port), true);
    }
}

void panel_release(struct panel *panel)
{
    for (unsigned key = 0; key < panel->key_count; key++)
        free(panel->keys[key]);
    trace_close(&panel->trace);
}

static void register_speaker(struct panel *panel, struct panel_port *port, struct key *key)
{
    if (port->speaker && port->speaker != key)
        KEY_VIOLATION(key, "it answers on the same clock line as key %u", port->speaker->number);
    port->speaker = key;
    panel->next_step = earlier(panel->next_step, key->speech.next_step);
}

static void deliver(struct panel *panel, unsigned port, sim_time now,
                    const struct port_wires *wires)
{
    struct panel_port *driven = &panel->ports[port];
    bool clock_changed = wires->clock != driven->wires.clock;
    bool select_changed = wires->select_n != driven->wires.select_n && has_select(panel, port);
    bool tracing = panel->trace.file != NULL;

    if (tracing && clock_changed)
        trace_change(&panel->trace, now, clock_wire(port), wires->clock);
    if (tracing && select_changed)
        trace_change(&panel->trace, now, select_wire(port), wires->select_n);

    for (unsigned i = 0; i < driven->keys; i++) {
        bool data = wires->data[i / 16] >> (i % 16) & 1;
        bool data_changed = data != (driven->wires.data[i / 16] >> (i % 16) & 1);
        if (tracing && data_changed)
            trace_change(&panel->trace, now, driven->first_key + i, data);
        struct key *key = panel->keys[driven->first_key + i];
        if (clock_changed || select_changed || data_changed)
            key_drive(key, now, (struct key_pins){wires->clock, data, wires->select_n});
        if (key->speech.text)
            register_speaker(panel, driven, key);
    }
    driven->wires = *wires;
}

// Works out each wire's level from what the board and a replying key drive, and passes it to the
// keys.
static void resolve(struct panel *panel, unsigned number, sim_time now)
{
    struct panel_port *port = &panel->ports[number];
    struct port_wires wires = port->from_board.released ? idle_wires() : port->from_board;
    const struct key *speaker = port->speaker;
    if (speaker && speaker->speech.driving) {
        if (!port->from_board.released)
            violation(speaker->log, now, speaker->name,
                      "the board and the key both drive the lines");
        unsigned line = 0;
        while (panel->keys[port->first_key + line] != speaker)
            line++;
        wires.clock = speaker->speech.clock;
        if (!speaker->speech.data)
            wires.data[line / 16] &= (uint16_t) ~(1U << line % 16);
    }
    deliver(panel, number, now, &wires);
}

void panel_drive(struct panel *panel, unsigned port, sim_time now, const struct port_wires *wires)
{
    if (panel->ports[port].keys == 0 ||
        (!panel->ports[port].speaker &&
         memcmp(wires, &panel->ports[port].from_board, sizeof *wires) == 0))
        return;
    panel->ports[port].from_board = *wires;
    resolve(panel, port, now);
}

void panel_step(struct panel *panel, sim_time now)
{
    panel->next_step = NEVER;
    for (unsigned number = 0; number < panel->port_count; number++) {
        struct panel_port *port = &panel->ports[number];
        if (!port->speaker)
            continue;
        if (port->speaker->speech.next_step <= now)
            key_speak(port->speaker, now);
        if (!port->speaker->speech.text)
            port->speaker = NULL;
        resolve(panel, number, now);
    }
}

void panel_watch(struct panel *panel, sim_time now)
{
    for (unsigned key = 0; key < panel->key_count; key++)
        key_watch(panel->keys[key], now);
}
