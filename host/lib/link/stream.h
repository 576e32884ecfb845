// The commands for a board, kept from when they are queued until it has acknowledged them.
// Offsets count every byte since the session began.
#ifndef IK_LINK_STREAM_H
#define IK_LINK_STREAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct ik_stream {
    uint8_t *ring;
    size_t size; // A power of two.
    uint64_t queued, acknowledged;
    unsigned window_address, window_length; // As the queued commands leave them.
};

// Only while the stream is empty. False if memory ran out.
bool ik_stream_reserve(struct ik_stream *stream, size_t least_size);
void ik_stream_release(struct ik_stream *stream);

static inline size_t ik_stream_room(const struct ik_stream *stream)
{
    return stream->size - (size_t)(stream->queued - stream->acknowledged);
}

// The caller has made sure of the room.
void ik_stream_put(struct ik_stream *stream, const void *bytes, size_t length);
void ik_stream_command(struct ik_stream *stream, unsigned command, unsigned argument);

void ik_stream_get(const struct ik_stream *stream, uint64_t offset, uint8_t *bytes, size_t length);

#endif
