// The behavioural model does what the gateware does, but without simulating its clocks, so it is
// fast enough to run a live panel in real time.
//
// To the host, it looks like a board with a FIFO link. It passes bits straight to the key models,
// so a key still reports a wrong byte, but the timing of edges is not checked.
// tests/system/sim/test_behaviour*.c check that the model and the gateware have the same effects.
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
    unsigned clock_jumpers, read_jumpers; // A bit for each port.
    // For measuring the host: checksums and pixels are skipped, and transfers do nothing.
    bool is_instant;
};

struct model_timing {
    unsigned lead, low, tail; // The three parts of a slot, in core clocks.
    bool framed;              // Each byte has start, parity and stop bits.
    bool permanent;           // The key clock runs even while nothing is sent.
    bool selected;            // The select line is active.
    sim_time now, pause_end;
};

struct model_port {
    uint8_t pictures[2][PANEL_MAX_KEYS][IK_PICTURE_BYTES], lights[PANEL_MAX_KEYS][4];
    unsigned front;                        // The index in `pictures` of the front buffers.
    uint8_t program[2 * IK_PROGRAM_WORDS]; // The memory for sequencer programs.
    struct model_timing timing;            // Its `now` is the time at which the last transfer ends.
    bool refreshing;                       // The last transfer was a refresh.
    bool may_refresh;                      // The last RUN allowed refreshes.
    sim_time refresh_period;
    sim_time refreshed; // When the last refresh ended, or the period was set.
};

struct model_editor {
    // The chosen keys: a write goes to all in `data_line_mask`, and a READ uses `read_data_line`.
    unsigned port, row, data_line_mask, read_data_line;
    unsigned first, last, cursor; // The window of bytes in a key's buffer, and the place in it.
    unsigned address;             // Set by SEEK, for CODE, SAVE and RECALL.
    uint8_t history[IK_REPEAT_DISTANCE]; // The last bytes written, for REPEAT.
    unsigned reads_done; // The progress of a READ or RECALL that is waiting for room.
};

struct model_contact {
    bool down;             // As last reported.
    bool saw_change;       // The last scan differed from `down`.
    unsigned lockout_left; // The number of scans for which the contact is still ignored.
};

struct model {
    struct model_build build;
    struct panel *panel;
    struct switches *switches;
    struct model_port ports[PANEL_MAX_PORTS];
    uint8_t saved_state[MODEL_SAVED_STATE_BYTES];
    bool in_use; // A host has started a transfer since the reset.

    // The state that a HELLO packet clears.
    struct model_session {
        bool greeted; // A HELLO has come since the reset.
        uint8_t stream[1 << 16];
        uint16_t received, consumed; // Offsets in the stream.
        uint8_t transfers;           // Counts the host's transfers, for the STATUS report.
        struct model_editor editor;
        uint32_t records[256];
        uint8_t next_record, first_unsent, first_unacknowledged;
        struct model_contact contacts[SWITCHES_MAX];
        unsigned lockout; // The debounce time, in scans.
        unsigned scans;   // Counts only the session's first few scans.
        sim_time next_scan;
        bool is_debouncing; // The last scan left a contact that needs the next.
    } session;

    uint8_t packet[IK_MAX_PAYLOAD + 10];
    size_t packet_length;
    uint8_t token;
    uint8_t rejected; // Counts rejected packets.
    bool identity_is_due, status_is_due;
    uint32_t last_status[2];
};

// Puts the model in the state of a newly configured FPGA.
void model_init(struct model *model, struct model_build build, struct panel *panel,
                struct switches *switches);

void model_take_bytes(struct model *model, const uint8_t *bytes, size_t count, sim_time now);
void model_run_commands(struct model *model, sim_time now);
// Runs the model up to `now`, and writes as many of its pending reports as fit in `room` bytes.
// Returns the number of bytes written.
size_t model_give_bytes(struct model *model, uint8_t *bytes, size_t room, sim_time now);
// When the model may next do something by itself, or NEVER. Call model_give_bytes() first.
sim_time model_next_step(const struct model *model, sim_time now);

// The rest is only for the model's own source files.

uint32_t model_crc(const uint8_t *bytes, size_t count);
// Reads a little-endian number.
uint32_t model_load(const uint8_t *bytes, size_t count);
// Writes a report at `start`, and returns its end.
uint8_t *model_add_report(uint8_t *start, unsigned kind, uint8_t tag, const uint32_t *words,
                          unsigned count);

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

// The keys receive the whole transfer at once, but the port stays busy for as long as the real
// transfer would take.
void model_run_transfer(struct model *model, unsigned port, unsigned entry, sim_time now);
// When the next scan that can find a change is due, or NEVER.
sim_time model_next_useful_scan(const struct model *model);
void model_scan_contacts(struct model *model, sim_time now);

#endif
