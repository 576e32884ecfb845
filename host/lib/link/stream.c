#include "lib/link/stream.h"

#include "base/util.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

bool ik_stream_reserve(struct ik_stream *stream, size_t least_size)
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
    return true;
}

void ik_stream_release(struct ik_stream *stream)
{
    free(stream->ring);
    stream->ring = NULL;
}

void ik_stream_put(struct ik_stream *stream, const void *bytes, size_t length)
{
    assert(length <= ik_stream_room(stream));
    size_t start = (size_t)stream->queued & (stream->size - 1);
    size_t before_wrap = IK_MIN(length, stream->size - start);
    memcpy(stream->ring + start, bytes, before_wrap);
    memcpy(stream->ring, (const uint8_t *)bytes + before_wrap, length - before_wrap);
    stream->queued += length;
}

void ik_stream_command(struct ik_stream *stream, unsigned command, unsigned argument)
{
    assert(argument <= 0xFFF);
    uint8_t bytes[2];
    ik_store_le(bytes, command << 12 | argument, 2);
    ik_stream_put(stream, bytes, sizeof bytes);
}

void ik_stream_get(const struct ik_stream *stream, uint64_t offset, uint8_t *bytes, size_t length)
{
    size_t start = (size_t)offset & (stream->size - 1);
    size_t before_wrap = IK_MIN(length, stream->size - start);
    memcpy(bytes, stream->ring + start, before_wrap);
    memcpy(bytes + before_wrap, stream->ring, length - before_wrap);
}
