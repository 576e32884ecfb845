// Opens the TCP socket on which Raw Panel clients connect.
#ifndef IK_FRONTS_RAW_PANEL_LISTENER_H
#define IK_FRONTS_RAW_PANEL_LISTENER_H

#include "fronts/common/address.h"

// Creates a non-blocking listener. If the port was 0, `address` gets the port that was assigned.
// Logs a warning if other machines can reach the socket.
icekeys_status listen_at(int *listener, struct address *address, struct ik_error *error);

#endif
