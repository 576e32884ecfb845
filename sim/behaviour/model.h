// The behavioural model does what the gateware does, but without simulating its clocks, so it is
// fast enough to run a live panel in real time.
//
// To the host, it looks like a board with a FIFO link. It passes bits straight to the key models,
// so a key still reports a wrong byte, but the timing of edges is not checked.
// tests/system/sim/test_behaviour.c checks that the model and the gateware have the same effects.
#ifndef SIM_BEHAVIOUR_MODEL_H
#define SIM_BEHAVIOUR_MODEL_H

#include "generated/protocol.h"
#include "sim/keys/panel.h"
#include "sim/parts/switches.h"

enum {
    MODEL_KEY_BYTES = IK_PICTURE_BYTES + 4,
    MODEL_SAVED_STATE_BYTES = 2048,
    MODEL_MOST_RECORDS = 255
};

// The board's type, size and jumpers, which the gateware takes from its parameters and pins.
struct model_build {
    unsigned type, ports, data_lines, rows, saved_state_bytes;
    unsigned clock_jumpers, read_jumpers;
};

struct model_timing {
    unsigned lead, low, tail; // The three parts of a slot, in core clocks.
    bool framed, permanent, selected;
    sim_time now, pause_end;
};

struct model_port {
    uint8_t pictures[2][PANEL_MAX_KEYS][IK_PICTURE_BYTES], lights[PANEL_MAX_KEYS][4];
    unsigned front;
    uint8_t program[2 * IK_PROGRAM_WORDS];
    struct model_timing timing; // Its `now` is the time at which the last transfer ends.
    bool refreshing, may_refresh;
    sim_time refresh_period, refreshed;
};

struct model_editor {
    unsigned port, row, data_line_mask, read_data_line;
    unsigned first, last, cursor, address;
    uint8_t history[IK_REPEAT_DISTANCE];
    unsigned reads_done; // The progress of a READ or RECALL that is waiting for room.
};

struct model_contact {
    bool down, saw_change;
    unsigned lockout_left;
};

struct model {
    struct model_build build;
    struct panel *panel;
    struct switches *switches;
    struct model_port ports[PANEL_MAX_PORTS];
    uint8_t saved_state[MODEL_SAVED_STATE_BYTES];
    uint8_t transfers;
    bool in_use;

    // The state that a HELLO packet clears.
    struct model_session {
        bool greeted;
        uint8_t stream[1 << 16];
        uint16_t received, consumed;
        struct model_editor editor;
        uint32_t records[256];
        uint8_t next_record, first_unsent, first_unacknowledged;
        struct model_contact contacts[SWITCHES_MAX];
        unsigned lockout, scans;
        sim_time next_scan;
    } session;

    uint8_t packet[IK_MAX_PAYLOAD + 10];
    size_t packet_length;
    uint8_t token, rejected;
    bool identity_is_due, status_is_due;
    uint32_t last_status[2];
};

// Puts the model in the state of a newly configured FPGA.
void model_init(struct model *model, struct model_build build, struct panel *panel,
                struct switches *switches);

void model_take_bytes(struct model *model, const uint8_t *bytes, size_t count, sim_time now);
// Runs the model up to `now`, and writes as many of its pending reports as fit in `room` bytes.
// Returns the number of bytes written.
size_t model_give_bytes(struct model *model, uint8_t *bytes, size_t room, sim_time now);

// The rest is only for the model's own source files.

static inline bool model_has_record_room(const struct model *model)
{
    const struct model_session *session = &model->session;
    return (uint8_t)(session->next_record - session->first_unacknowledged) < MODEL_MOST_RECORDS;
}

static inline void model_add_record(struct model *model, uint32_t record)
{
    if (model_has_record_room(model))
        model->session.records[model->session.next_record++] = record;
}

void model_run_commands(struct model *model, sim_time now);
// The keys receive the whole transfer at once, but the port stays busy for as long as the real
// transfer would take.
void model_run_transfer(struct model *model, unsigned port, unsigned entry, sim_time now);
void model_scan_contacts(struct model *model, sim_time now);

#endif
