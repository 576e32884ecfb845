// Decides what a session sends next: requests, and the stream as far as there is room for it.
#ifndef IK_LINK_SENDER_H
#define IK_LINK_SENDER_H

#include "lib/link/session.h"

// Sends what the link and the board have room for. `eager` means that the caller is waiting for a
// report, so a board on SPI is polled whenever its link is idle.
icekeys_status ik_session_send(struct ik_session *session, uint64_t now, bool eager,
                               struct ik_error *error);
// How often the board must be heard from while it has no work.
uint64_t ik_session_poll_interval_us(const struct ik_session *session, uint64_t now);

#endif
