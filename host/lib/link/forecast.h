// Foretells how soon a board will have made room in its FIFO, at the latest.
//
// SPI cannot make the host wait, and the FIFO is emptied sooner than a late host can hear of it.
// But the time that each command takes is known, and the SPI clock measures time at the board: no
// byte arrives before those ahead of it have been clocked out. So all times here are nanoseconds
// of that clock. Whenever it pauses, the board only gets further.
#ifndef IK_LINK_FORECAST_H
#define IK_LINK_FORECAST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define IK_UNKNOWN_TIME (UINT64_MAX / 4)

// What a piece of the stream ends in.
enum ik_stop {
    IK_NO_STOP,
    IK_AWAITS_PORT,
    IK_STARTS_PORT, // It waits for the port, and then keeps it busy.
    IK_AWAITS_GATE,
    IK_AWAITS_HOST,
};

struct ik_piece {
    uint64_t end;        // In the stream.
    uint64_t arrives_ns; // Once it is sent.
    uint64_t stop_ns;    // How long the port is then busy, or when the gate opens.
    uint32_t work_ns;
    enum ik_stop stop;
};

// When the decoder and the port are done with all before some piece.
struct ik_progress {
    uint64_t decoder_ns, port_ns;
};

struct ik_forecast {
    struct ik_piece *pieces; // A ring. NULL if there is no forecast.
    size_t size;
    uint64_t first, unsent, next; // Counts of pieces.
    struct ik_progress progress;  // Before the first.
    uint64_t passed;              // The stream up to here is before the first.
    bool overrun;                 // The ring was full, so nothing more is known until it is empty.

    // Of each `slot_clocks` of a busy port, edits get only `free_clocks`.
    unsigned slot_clocks, free_clocks;
};

// Only while no piece is left. False if memory ran out.
bool ik_forecast_reserve(struct ik_forecast *forecast, size_t pieces);
void ik_forecast_release(struct ik_forecast *forecast);
// Forgets all pieces. The board has got to `offset`, and its port is free at `port_ns`.
void ik_forecast_restart(struct ik_forecast *forecast, uint64_t offset, uint64_t port_ns);

void ik_forecast_add(struct ik_forecast *forecast, struct ik_piece piece);
// The stream up to `offset` arrives by then. After damage, the offset goes back.
void ik_forecast_sent(struct ik_forecast *forecast, uint64_t offset, uint64_t by_ns);
void ik_forecast_gate_opens(struct ik_forecast *forecast, uint64_t by_ns);
// What the board has said is certain, and replaces a later guess.
void ik_forecast_consumed(struct ik_forecast *forecast, uint64_t offset, uint64_t by_ns);

// When the stream will be consumed up to `offset`. At least IK_UNKNOWN_TIME if nobody can tell.
uint64_t ik_forecast_when(const struct ik_forecast *forecast, uint64_t offset);
// The same for when the board stands at the gate that ends there, with its port idle.
uint64_t ik_forecast_ready(const struct ik_forecast *forecast, uint64_t gate);

#endif
