#include "lib/link/stream.h"

#include "base/util.h"
#include "generated/protocol.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

// The forecast gets a piece for about every PIECE_BYTES, and has room for SHORT_PIECES more that
// end early at a stop.
enum { PIECE_BYTES = 256, SHORT_PIECES = 512 };

bool ik_stream_reserve(struct ik_stream *stream, size_t least_size, bool with_forecast)
{
    assert(stream->queued == stream->acknowledged);
    size_t size = 4096;
    while (size < least_size)
        size *= 2;
    uint8_t *ring = realloc(stream->ring, size);
    if (!ring)
        return false;
    stream->ring = ring;
    stream->size = size;
    return !with_forecast ||
           ik_forecast_reserve(&stream->forecast, size / PIECE_BYTES + SHORT_PIECES);
}

void ik_stream_restart(struct ik_stream *stream)
{
    stream->queued = stream->acknowledged = stream->piece_from = 0;
    stream->window_address = stream->window_length = stream->piece_clocks = 0;
    stream->may_refresh = true;
    ik_forecast_restart(&stream->forecast, 0, IK_UNKNOWN_TIME);
}

void ik_stream_settle(struct ik_stream *stream, uint64_t port_ns)
{
    stream->piece_from = stream->queued;
    stream->piece_clocks = 0;
    ik_forecast_restart(&stream->forecast, stream->queued,
                        stream->may_refresh ? IK_UNKNOWN_TIME : port_ns);
}

void ik_stream_release(struct ik_stream *stream)
{
    free(stream->ring);
    stream->ring = NULL;
    ik_forecast_release(&stream->forecast);
}

void ik_stream_add_clocks(struct ik_stream *stream, size_t clocks)
{
    stream->piece_clocks += (uint32_t)clocks;
    stream->total_clocks += clocks;
}

void ik_stream_add_stop(struct ik_stream *stream, enum ik_stop stop, uint64_t stop_ns)
{
    if (stream->forecast.pieces) {
        uint64_t work_ns = stream->piece_clocks * UINT64_C(1000000000) / stream->board_hz + 1;
        ik_forecast_add(&stream->forecast,
                        (struct ik_piece){stream->queued, 0, stop_ns, (uint32_t)work_ns, stop});
    }
    stream->piece_from = stream->queued;
    stream->piece_clocks = 0;
}

static void append(struct ik_stream *stream, const void *bytes, size_t length)
{
    assert(length <= ik_stream_room(stream));
    size_t start = (size_t)stream->queued & (stream->size - 1);
    size_t before_wrap = IK_MIN(length, stream->size - start);
    memcpy(stream->ring + start, bytes, before_wrap);
    memcpy(stream->ring, (const uint8_t *)bytes + before_wrap, length - before_wrap);
    stream->queued += length;
    stream->total_bytes += length;
}

void ik_stream_put(struct ik_stream *stream, const void *bytes, size_t length)
{
    for (size_t done = 0, count = 0; done < length; done += count) {
        count = IK_MIN(length - done, PIECE_BYTES);
        append(stream, (const uint8_t *)bytes + done, count);
        ik_stream_add_clocks(stream, count * stream->clocks_a_byte);
        if (stream->queued - stream->piece_from >= PIECE_BYTES)
            ik_stream_add_stop(stream, IK_NO_STOP, 0);
    }
}

static void forecast_command(struct ik_stream *stream, unsigned command, unsigned count)
{
    bool is_light = stream->window_address >= IK_PICTURE_BYTES;
    unsigned a_write = is_light ? IK_CLOCKS_A_LIGHT : IK_CLOCKS_A_WRITE;
    ik_stream_add_clocks(stream, IK_CLOCKS_A_COMMAND);
    stream->clocks_a_byte = command == IK_COMMAND_DATA    ? a_write
                            : command == IK_COMMAND_PATCH ? IK_CLOCKS_A_PATCH_BYTE
                                                          : IK_CLOCKS_A_SAVED_BYTE;
    if (command == IK_COMMAND_DATA && is_light)
        ik_stream_add_stop(stream, IK_AWAITS_PORT, 0);
    else if (command == IK_COMMAND_REPEAT)
        ik_stream_add_clocks(stream, (size_t)count * a_write);
    else if (command == IK_COMMAND_COPY)
        ik_stream_add_clocks(stream, (size_t)stream->window_length * IK_CLOCKS_A_COPY);
    else if (command == IK_COMMAND_READ || command == IK_COMMAND_RECALL)
        ik_stream_add_stop(stream, IK_AWAITS_HOST, IK_UNKNOWN_TIME);
}

void ik_stream_command(struct ik_stream *stream, unsigned command, unsigned argument)
{
    assert(argument <= 0xFFF);
    uint8_t bytes[2];
    ik_store_le(bytes, command << 12 | argument, 2);
    if (stream->queued - stream->piece_from >= PIECE_BYTES)
        ik_stream_add_stop(stream, IK_NO_STOP, 0);
    append(stream, bytes, sizeof bytes);
    forecast_command(stream, command, argument + 1);
}

void ik_stream_get(const struct ik_stream *stream, uint64_t offset, uint8_t *bytes, size_t length)
{
    size_t start = (size_t)offset & (stream->size - 1);
    size_t before_wrap = IK_MIN(length, stream->size - start);
    memcpy(bytes, stream->ring + start, before_wrap);
    memcpy(bytes + before_wrap, stream->ring, length - before_wrap);
}
