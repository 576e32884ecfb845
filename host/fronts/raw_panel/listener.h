#ifndef IK_FRONTS_RAW_PANEL_LISTENER_H
#define IK_FRONTS_RAW_PANEL_LISTENER_H

#include "fronts/common/address.h"

// Gives a socket that does not block, and fills in the port if 0 was asked for. Warns if other
// machines can reach it.
icekeys_status listen_at(int *listener, struct address *address, struct ik_error *error);

#endif
