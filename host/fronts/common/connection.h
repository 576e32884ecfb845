// Socket helpers that the front ends share.
#ifndef IK_FRONTS_COMMON_CONNECTION_H
#define IK_FRONTS_COMMON_CONNECTION_H

#include "console/loop.h"
#include "fronts/common/line_reader.h"

// The longest time for which one peer's lines may keep the loop from serving the others.
enum { TURN_US = 2000 };

// Returns the next connection as a non-blocking socket, or -1. Asks the loop to wake for further
// ones.
int accept_next(int listener, struct wait *wait);

// Asks the loop to wake when the reader has more input.
void wait_for_lines(struct wait *wait, const struct line_reader *reader);

// Closes a TCP socket in such a way that the peer still receives our last lines.
void hang_up(int connection);

#endif
