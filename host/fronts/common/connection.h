// What all fronts do alike with a socket.
#ifndef IK_FRONTS_COMMON_CONNECTION_H
#define IK_FRONTS_COMMON_CONNECTION_H

#include "console/loop.h"
#include "fronts/common/line_reader.h"

// How long one peer's lines may keep the loop from the others.
enum { TURN_US = 2000 };

// The next connection, which does not block; or -1. Has the loop wake for another.
int accept_next(int listener, struct wait *wait);

// Has the loop wake when the reader can go on.
void wait_for_lines(struct wait *wait, const struct line_reader *reader);

// Closes a TCP socket so that our last lines arrive.
void hang_up(int connection);

#endif
