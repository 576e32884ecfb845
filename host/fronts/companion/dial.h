// Looks a host up and connects to it on a thread of its own, since either can take seconds.
#ifndef IK_FRONTS_COMPANION_DIAL_H
#define IK_FRONTS_COMPANION_DIAL_H

#include "fronts/common/address.h"

// Gives a descriptor that is readable once there is an outcome, or -1 with `trouble` set. Closing
// it gives up.
int dial_begin(const struct address *address, struct ik_error *trouble);

// False while there is no outcome. Then `*connection` is a socket that does not block, or -1 with
// `trouble` set.
bool dial_has_ended(int dial, int *connection, struct ik_error *trouble);

#endif
