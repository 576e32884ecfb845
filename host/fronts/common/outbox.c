#include "fronts/common/outbox.h"

#include "base/util.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static bool make_room(struct outbox *outbox, size_t more)
{
    if (outbox->length + more > OUTBOX_BYTES)
        outbox_flush(outbox, NULL);
    size_t needed = outbox->length + more;
    if (needed > OUTBOX_BYTES && !outbox->failure)
        outbox->failure = ENOBUFS;
    if (outbox->failure || needed <= outbox->room)
        return !outbox->failure;
    size_t room = IK_MIN(2 * needed, (size_t)OUTBOX_BYTES);
    char *bytes = realloc(outbox->bytes, room);
    if (!bytes) {
        outbox->failure = ENOMEM;
        return false;
    }
    outbox->bytes = bytes;
    outbox->room = room;
    return true;
}

void outbox_add(struct outbox *outbox, const char *format, ...)
{
    char *line = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&line, format, arguments);
    va_end(arguments);
    if (length < 0) {
        outbox->failure = ENOMEM;
        return;
    }
    line[length++] = '\n';
    if (make_room(outbox, (size_t)length)) {
        memcpy(outbox->bytes + outbox->length, line, (size_t)length);
        outbox->length += (size_t)length;
    }
    free(line);
}

void outbox_flush(struct outbox *outbox, struct wait *wait)
{
    while (outbox->length > 0 && !outbox->failure) {
        ssize_t count = send(outbox->descriptor, outbox->bytes, outbox->length, MSG_NOSIGNAL);
        if (count < 0 && errno == ENOTSOCK)
            count = write(outbox->descriptor, outbox->bytes, outbox->length);
        if (count < 0 && errno != EAGAIN && errno != EINTR)
            outbox->failure = errno;
        if (count <= 0)
            break;
        outbox->length -= (size_t)count;
        memmove(outbox->bytes, outbox->bytes + count, outbox->length);
    }
    if (wait && outbox->length > 0 && !outbox->failure)
        wait_for(wait, outbox->descriptor, POLLOUT);
}

void outbox_release(struct outbox *outbox)
{
    free(outbox->bytes);
    *outbox = (struct outbox){.descriptor = -1};
}

bool outbox_is_backed_up(const struct outbox *outbox)
{
    enum { MOST_UNREAD_BYTES = 64 << 10 };
    return outbox->length >= MOST_UNREAD_BYTES;
}

bool outbox_has_no_reader(const struct outbox *outbox)
{
    return outbox->failure == EPIPE || outbox->failure == ECONNRESET;
}
