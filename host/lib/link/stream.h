// The commands for a board, kept from when they are queued until it has acknowledged them.
// Offsets count every byte since the session began.
#ifndef IK_LINK_STREAM_H
#define IK_LINK_STREAM_H

#include "lib/link/forecast.h"

// The most that the iCEBreaker's decoder and editor take, while its port is idle.
enum {
    IK_CLOCKS_A_COMMAND = 4,
    IK_CLOCKS_A_SAVED_BYTE = 2,
    IK_CLOCKS_A_WRITE = 3,
    IK_CLOCKS_A_COPY = 10,
    IK_CLOCKS_A_LIGHT = 13,
    IK_CLOCKS_A_PATCH_BYTE = 1, // A mask, or a value before it is written.
};

struct ik_stream {
    uint8_t *ring;
    size_t size; // A power of two.
    uint64_t queued, acknowledged;
    unsigned window_address, window_length; // As the queued commands leave them.
    bool window_has_moved;                  // A patch has changed its first byte.

    uint64_t total_bytes, total_clocks;
    struct ik_forecast forecast;
    uint32_t board_hz;
    bool may_refresh;
    uint64_t last_pause_ns; // For which the port may stay silent after it has become idle.
    uint64_t piece_from;    // Where the bytes begin that are not yet in the forecast.
    uint32_t piece_clocks;  // That the board needs for those.
    unsigned clocks_a_byte; // For what follows the last command.
};

// Only while the stream is empty. False if memory ran out.
bool ik_stream_reserve(struct ik_stream *stream, size_t least_size, bool with_forecast);
// Empties it, for a board that begins at offset 0.
void ik_stream_restart(struct ik_stream *stream);
// The board has carried out all of it, and its port is free by that time of the forecast.
void ik_stream_settle(struct ik_stream *stream, uint64_t port_ns);
void ik_stream_release(struct ik_stream *stream);

static inline size_t ik_stream_room(const struct ik_stream *stream)
{
    return stream->size - (size_t)(stream->queued - stream->acknowledged);
}

// The caller has made sure of the room.
void ik_stream_put(struct ik_stream *stream, const void *bytes, size_t length);
void ik_stream_command(struct ik_stream *stream, unsigned command, unsigned argument);
// For the forecast: clocks that the board needs beyond those of the command itself, and what the
// last command waits for.
void ik_stream_add_clocks(struct ik_stream *stream, size_t clocks);
void ik_stream_add_stop(struct ik_stream *stream, enum ik_stop stop, uint64_t stop_ns);

void ik_stream_get(const struct ik_stream *stream, uint64_t offset, uint8_t *bytes, size_t length);

#endif
