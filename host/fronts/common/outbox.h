// A buffer for the lines that have yet to be written to a peer, which may be slow.
#ifndef IK_FRONTS_COMMON_OUTBOX_H
#define IK_FRONTS_COMMON_OUTBOX_H

#include "console/loop.h"

// If more than this is waiting, the outbox fails with ENOBUFS.
enum { OUTBOX_BYTES = 1 << 20 };

// Set the descriptor, and zero the rest. If the descriptor is a blocking one, such as standard
// output, flushing blocks.
struct outbox {
    int descriptor;
    char *bytes;
    size_t length, room;
    int failure; // An errno. Once it is set, nothing more is sent.
};

// Queues the text, followed by a newline.
void outbox_add(struct outbox *outbox, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
// Writes as much as the peer accepts now, and asks the loop to wake when it accepts more. `wait`
// may be NULL.
void outbox_flush(struct outbox *outbox, struct wait *wait);
void outbox_release(struct outbox *outbox);

// True if many replies are unread. Callers then stop reading that peer's requests.
bool outbox_is_backed_up(const struct outbox *outbox);
// True if the peer has closed the connection. That need not be a fault: a peer may send its lines
// and leave without waiting for the replies.
bool outbox_has_no_reader(const struct outbox *outbox);

#endif
