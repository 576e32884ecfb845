// Predicts the latest time at which a board on SPI will have made room in its FIFO. All times are
// nanoseconds of the SPI clock. forecast.c explains why, and how.
#ifndef IK_LINK_FORECAST_H
#define IK_LINK_FORECAST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Any time from this value up cannot be predicted. It is small enough for sums not to overflow.
#define IK_UNKNOWN_TIME (UINT64_MAX / 4)

// What the board waits for at the end of a piece of the stream.
enum ik_stop {
    IK_NO_STOP,
    IK_AWAITS_PORT, // It waits until the port is idle.
    IK_STARTS_PORT, // It waits until the port is idle, and then starts a transfer.
    IK_AWAITS_GATE, // It waits until the host opens a start gate.
    IK_AWAITS_HOST, // It has records to send, which only the host's polls can fetch.
};

// A stretch of the stream that the forecast treats as one unit of work.
struct ik_piece {
    uint64_t end;        // The stream offset after its last byte.
    uint64_t arrives_ns; // When it reaches the board at the latest. Valid once it is sent.
    uint64_t stop_ns;    // How long its transfer takes, or when its gate opens.
    uint32_t work_ns;    // How long the board needs for it while the port is idle.
    enum ik_stop stop;
};

// The times at which the decoder and the port finish everything before some piece.
struct ik_progress {
    uint64_t decoder_ns, port_ns;
};

struct ik_forecast {
    struct ik_piece *pieces; // A ring buffer, or NULL if this link has no forecast.
    size_t size;
    // Piece numbers: the oldest, the first unsent, and the next to add.
    uint64_t first, unsent, next;
    struct ik_progress progress; // The board's progress before piece `first`.
    uint64_t passed;             // The stream offset at which piece `first` begins.
    bool overrun;                // The ring was full, so pieces are dropped until the next restart.

    // While the port is busy, the buffer editor gets only `free_clocks` of every `slot_clocks`.
    unsigned slot_clocks, free_clocks;
};

// Allocates the ring, and discards any pieces in it. Returns false if memory ran out.
bool ik_forecast_reserve(struct ik_forecast *forecast, size_t pieces);
void ik_forecast_release(struct ik_forecast *forecast);
// Forgets all pieces. The board has reached `offset`, and its port is idle from `port_ns`.
void ik_forecast_restart(struct ik_forecast *forecast, uint64_t offset, uint64_t port_ns);

void ik_forecast_add(struct ik_forecast *forecast, struct ik_piece piece);
// Records that the stream up to `offset` will have arrived at `by_ns`. After damage on the link,
// `offset` is lower than before, and the later pieces count as unsent again.
void ik_forecast_sent(struct ik_forecast *forecast, uint64_t offset, uint64_t by_ns);
// Records when the oldest closed gate will open.
void ik_forecast_gate_opens(struct ik_forecast *forecast, uint64_t by_ns);
// Records the board's report that it had consumed the stream up to `offset` at `by_ns`. The report
// replaces any prediction of a later time.
void ik_forecast_consumed(struct ik_forecast *forecast, uint64_t offset, uint64_t by_ns);

// Returns when the board will have consumed the stream up to `offset`, or at least IK_UNKNOWN_TIME.
uint64_t ik_forecast_when(const struct ik_forecast *forecast, uint64_t offset);
// Returns when the board will be waiting, with its port idle, at the gate that ends at the offset
// `gate`, or at least IK_UNKNOWN_TIME.
uint64_t ik_forecast_ready(const struct ik_forecast *forecast, uint64_t gate);

#endif
