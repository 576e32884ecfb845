// What has yet to be written to a peer that may be slow.
#ifndef IK_FRONTS_COMMON_OUTBOX_H
#define IK_FRONTS_COMMON_OUTBOX_H

#include "console/loop.h"

// A peer that is this far behind has failed.
enum { OUTBOX_BYTES = 1 << 20 };

// Set the descriptor, and zero the rest. One that blocks, such as standard output, is waited for.
struct outbox {
    int descriptor;
    char *bytes;
    size_t length, room;
    int failure; // An errno. Once it is set, nothing more is sent.
};

// Adds a line end.
void outbox_add(struct outbox *outbox, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
// Writes what the peer takes now, and has the loop wake when it takes more. `wait` may be NULL.
void outbox_flush(struct outbox *outbox, struct wait *wait);
void outbox_release(struct outbox *outbox);

// A peer that does not read its replies is not heard either.
bool outbox_is_backed_up(const struct outbox *outbox);
// A peer may write its lines and leave, without waiting for their replies.
bool outbox_has_no_reader(const struct outbox *outbox);

#endif
