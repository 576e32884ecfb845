// The commands for a board, kept from when they are queued until it has acknowledged them.
// Offsets count every byte since the session began.
#ifndef IK_LINK_STREAM_H
#define IK_LINK_STREAM_H

#include "lib/link/forecast.h"

// The most clocks that the iCEBreaker's decoder and buffer editor take while the port is idle: for
// a command, and for each byte of each kind of work. Change them with the gateware.
enum {
    IK_CLOCKS_A_COMMAND = 4,
    IK_CLOCKS_A_SAVED_BYTE = 2,
    IK_CLOCKS_A_WRITE = 3,
    IK_CLOCKS_A_COPY = 10,
    IK_CLOCKS_A_LIGHT = 13,
    IK_CLOCKS_A_PATCH_BYTE = 1, // For a mask or a value. Writing the value costs extra.
};

struct ik_stream {
    uint8_t *ring;
    size_t size;                            // A power of two.
    uint64_t queued, acknowledged;          // The ring holds the bytes between these offsets.
    unsigned window_address, window_length; // The board's window after the queued commands.
    bool window_has_moved;                  // A patch has moved the start of the window.

    uint64_t total_bytes, total_clocks; // For statistics. They outlast a restart.
    struct ik_forecast forecast;
    uint32_t board_hz;
    bool may_refresh; // The port may start a refresh by itself, at a time that we cannot know.
    uint64_t last_pause_ns; // The last transfer's final pause, which runs on after its end.
    uint64_t piece_from;    // The offset of the first byte that is not yet in the forecast.
    uint32_t piece_clocks;  // The clocks that the board needs for the bytes from there on.
    unsigned clocks_a_byte; // The cost of each data byte that follows the last command.
};

// Sizes the ring. The stream must be empty. Returns false if memory ran out.
bool ik_stream_reserve(struct ik_stream *stream, size_t least_size, bool with_forecast);
// Empties the stream, for a board that begins again at offset 0.
void ik_stream_restart(struct ik_stream *stream);
// Restarts the forecast, once the board has executed the whole stream. Its port is idle from
// `port_ns`, on the forecast's clock.
void ik_stream_settle(struct ik_stream *stream, uint64_t port_ns);
void ik_stream_release(struct ik_stream *stream);

static inline size_t ik_stream_room(const struct ik_stream *stream)
{
    return stream->size - (size_t)(stream->queued - stream->acknowledged);
}

// These two queue data and a command. The caller must have made sure that there is room.
void ik_stream_put(struct ik_stream *stream, const void *bytes, size_t length);
void ik_stream_command(struct ik_stream *stream, unsigned command, unsigned argument);
// These two inform the forecast: of extra clocks that the last command needs, and of what the board
// waits for after that command.
void ik_stream_add_clocks(struct ik_stream *stream, size_t clocks);
void ik_stream_add_stop(struct ik_stream *stream, enum ik_stop stop, uint64_t stop_ns);

// Copies queued bytes out of the ring, for sending.
void ik_stream_get(const struct ik_stream *stream, uint64_t offset, uint8_t *bytes, size_t length);

#endif
