// Resolves a host name and connects to it on a separate thread, since either step can take seconds.
#ifndef IK_FRONTS_COMPANION_DIAL_H
#define IK_FRONTS_COMPANION_DIAL_H

#include "fronts/common/address.h"

// Returns a descriptor that becomes readable when the attempt ends, or -1 with `trouble` set. Close
// the descriptor to abandon the attempt.
int dial_begin(const struct address *address, struct ik_error *trouble);

// Returns false while the attempt is in progress. Afterwards, `*connection` is a non-blocking
// socket, or -1 with `trouble` set.
bool dial_has_ended(int dial, int *connection, struct ik_error *trouble);

#endif
