// A board: its session, its ports, and the commits that are on their way to the keys.
#ifndef IK_PANEL_BOARD_H
#define IK_PANEL_BOARD_H

#include "lib/port/batch_undo.h"
#include "lib/port/saved_state.h"
#include "lib/port/transfers.h"

enum { IK_MAX_PORTS = 4, IK_MAX_IN_FLIGHT = 48 };

struct ik_commit {
    uint64_t number;
    uint64_t last_transfer; // The board's count of transfers once all of these have begun.
    uint64_t start_offset;  // Where in the stream its upload ends and its start begins.
    unsigned ports;         // A bit for each.
    uint32_t cost_us;
    bool has_gate; // The board holds it there. Otherwise we hold the rest back.
};

struct ik_board {
    struct ik_session session;
    struct ik_port ports[IK_MAX_PORTS];
    struct ik_batch_undo *batch_undo[IK_MAX_PORTS]; // NULL until one is first set.
    unsigned chosen_port;
    size_t commit_size;

    struct ik_commit in_flight[IK_MAX_IN_FLIGHT];
    unsigned in_flight_count;
    uint64_t transfers_queued;
    uint64_t settled_at; // When the gap after the last transfer is surely over.
    uint32_t debounce_us;

    bool lost; // From its loss until it has been restored.
    unsigned losses;
    struct ik_error loss;
};

// Takes over `usb`, whatever it returns.
icekeys_status ik_board_create(struct ik_board **board, int number, struct ik_usb *usb,
                               struct ik_error *error);
// Sets the link up. The board's answer comes once the engine runs.
icekeys_status ik_board_greet(struct ik_board *board, struct ik_error *error);
icekeys_status ik_board_close(struct ik_board *board, struct ik_error *error);

// Call once the board has answered, and again after setting up its ports.
icekeys_status ik_board_prepare(struct ik_board *board, struct ik_error *error);

// True if there is room for one commit, command or inquiry.
bool ik_board_can_commit(const struct ik_board *board);
bool ik_board_has_changes(const struct ik_board *board);
// False if nothing had changed, or the board is lost. A gate needs IK_FEATURE_GATE.
bool ik_board_commit(struct ik_board *board, uint64_t number, bool with_gate);
// `key` counts within the port, or is ICEKEYS_ALL_KEYS.
void ik_board_send_raw(struct ik_board *board, uint64_t number, unsigned port, int key,
                       const struct ik_raw *raw);
void ik_board_set_debounce(struct ik_board *board, uint32_t microseconds);

// Inquiries. One may be made only when the records await no answer, which also says that
// the result is there.
void ik_board_recall(struct ik_board *board, unsigned address, uint8_t *bytes, size_t length);
void ik_board_read_picture(struct ik_board *board, unsigned port, unsigned key, uint8_t *bytes);
void ik_board_read_key(struct ik_board *board, uint64_t number, unsigned port, unsigned key,
                       bool serial, struct ik_reply *reply);

icekeys_status ik_board_receive(struct ik_board *board, uint64_t now, struct ik_error *error);

// Later commits stop at their gates. The last one's gates open at that time.
struct ik_release {
    uint64_t commits, at_ns;
};

icekeys_status ik_board_send(struct ik_board *board, uint64_t now, struct ik_release release,
                             struct ik_error *error);
// By when, as a lane's `idle_at_ns`, the board can be told to start the commit, and will do so at
// once. IK_NEVER if that is not sure yet.
uint64_t ik_board_start_time(const struct ik_board *board, const struct ik_commit *commit,
                             uint64_t now);
// The commit with this number, if it is in flight here.
const struct ik_commit *ik_board_find_commit(const struct ik_board *board, uint64_t number);
bool ik_board_is_quiet(const struct ik_board *board);

#endif
