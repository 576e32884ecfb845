// A board: its session, its ports, and the commits that are on their way to the keys. board.c has
// the invariants.
#ifndef IK_PANEL_BOARD_H
#define IK_PANEL_BOARD_H

#include "lib/panel/tile_watch.h"
#include "lib/port/batch_undo.h"
#include "lib/port/saved_state.h"
#include "lib/port/transfers.h"

enum { IK_MAX_PORTS = 4, IK_MAX_IN_FLIGHT = 48 };

// A commit's time on the keys' wires. Boards that agree in both members are idle again at the same
// moment.
struct ik_wire_time {
    uint64_t commit;
    uint32_t us;
};

// One board's part of a commit, from when it is queued until it is shown.
struct ik_commit {
    uint64_t number; // The same on all boards of the panel.
    // The board's count of started transfers, once this commit's have begun.
    uint64_t last_transfer;
    uint64_t start_offset; // The stream offset after its uploads, where its RUN commands begin.
    uint64_t end_offset;   // The stream offset after those.
    // How long it takes on the link, in the board's buffer editor, and on the keys' wires.
    uint64_t link_ns, editing_ns, wire_ns;
    unsigned ports;             // A bit for each port that takes part.
    uint32_t cost_us;           // Its time on the link or on the keys' wires, whichever is longer.
    struct ik_wire_time before; // That of the board's commit before this one.
    // A start gate holds the board at `start_offset`. Without one, the host holds the rest back.
    bool has_gate;
};

struct ik_board {
    struct ik_session session;
    unsigned chip;        // Which of the panel's USB chips it is behind: its own, or its head's.
    struct ik_tile *tile; // NULL unless it is a tile. It is the same object as the link's `usb`.
    struct ik_tile_watch watch;
    uint64_t keys_idle_ns; // A tile: when it should have finished the commits that are released.
    struct ik_port ports[IK_MAX_PORTS];
    struct ik_batch_undo *batch_undo[IK_MAX_PORTS]; // NULL until the first batch begins.
    unsigned chosen_port; // The port that the queued commands leave selected.
    size_t commit_size;   // The most stream bytes that one commit, command or inquiry can take.

    struct ik_commit in_flight[IK_MAX_IN_FLIGHT];
    unsigned in_flight_count;
    uint64_t transfers_queued;
    struct ik_wire_time latest_wire_time;
    uint64_t settled_at; // When the pause after the last transfer is surely over, in microseconds.
    uint32_t debounce_us;

    bool lost;            // True from the board's loss until it has been restored.
    unsigned losses;      // How often it has been lost.
    struct ik_error loss; // The cause of the latest loss.
};

static inline struct ik_usb *ik_board_chip(const struct ik_board *board)
{
    return board->tile ? board->tile->head->link.usb : board->session.link.usb;
}

// True if its buffer editor takes the clocks that lib/link/stream.h gives. The UP5K stores its
// buffers as nibbles, which makes each byte cost more than on an HX8K.
static inline bool ik_board_stores_nibbles(const struct ik_board *board)
{
    return board->tile || board->session.link.clocked_by_host;
}

// Takes over `usb`, whatever it returns.
icekeys_status ik_board_create(struct ik_board **board, int number, struct ik_usb *usb,
                               struct ik_error *error);
// Begins a new session. The board's answer comes once the engine runs.
void ik_board_begin(struct ik_board *board, uint64_t now);
// Sets the link up, and then does that.
icekeys_status ik_board_greet(struct ik_board *board, struct ik_error *error);
icekeys_status ik_board_close(struct ik_board *board, struct ik_error *error);

// Checks the board's identity, and sizes its stream. Call this once the board has answered, and
// again after setting up its ports.
icekeys_status ik_board_prepare(struct ik_board *board, struct ik_error *error);

// True if there is room for one commit, command or inquiry, or if the board is lost.
bool ik_board_can_commit(const struct ik_board *board);
bool ik_board_has_changes(const struct ik_board *board);
// Queues all that is staged. Returns false if nothing had changed, or the board is lost.
// `with_gate` needs IK_FEATURE_GATE.
bool ik_board_commit(struct ik_board *board, uint64_t number, bool with_gate);
// `key` counts within the port, or is ICEKEYS_ALL_KEYS.
void ik_board_send_raw(struct ik_board *board, uint64_t number, unsigned port, int key,
                       const struct ik_raw *raw);
void ik_board_set_debounce(struct ik_board *board, uint32_t microseconds);

// These three are inquiries: they read saved state, a picture, or a key's reply. Start one only
// while ik_records_await_answer() is false. The result is complete when it is false again.
void ik_board_recall(struct ik_board *board, unsigned address, uint8_t *bytes, size_t length);
void ik_board_read_picture(struct ik_board *board, unsigned port, unsigned key, uint8_t *bytes);
void ik_board_read_key(struct ik_board *board, uint64_t number, unsigned port, unsigned key,
                       bool serial, struct ik_reply *reply);

// Handles the board's reports, and retires the commits that have been shown.
icekeys_status ik_board_receive(struct ik_board *board, uint64_t now, struct ik_error *error);

// The commits up to the number `commits` may start, and later ones must wait. The start gates of
// the latest commit that spans boards open at `at_ns`.
struct ik_release {
    uint64_t commits, at_ns;
};

icekeys_status ik_board_send(struct ik_board *board, uint64_t now, struct ik_release release,
                             struct ik_error *error);
// Returns the earliest time at which the board can be told to start the commit and will do so at
// once, or IK_NEVER if that is not known yet. The clock is that of a lane's `idle_at_ns`. `in_step`
// says that all boards finish the commit before at the same moment, so they may be told earlier.
uint64_t ik_board_start_time(const struct ik_board *board, const struct ik_commit *commit,
                             bool in_step, uint64_t now);
// The commit with this number, if it is in flight here.
const struct ik_commit *ik_board_find_commit(const struct ik_board *board, uint64_t number);
// True if the board has no work, and nothing is on its way to it or from it.
bool ik_board_is_quiet(const struct ik_board *board);

#endif
