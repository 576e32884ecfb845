// Collects a burst of protocol lines, such as a whole page of buttons, into one commit. A burst
// ends after a short silence, or when it has lasted too long.
#ifndef IK_CONSOLE_BURST_H
#define IK_CONSOLE_BURST_H

#include "console/loop.h"

// All zero while no burst is in progress.
struct burst {
    uint64_t first_us, last_us;
};

void burst_extend(struct burst *burst);
// Returns true once for each burst, when it ends. Until then, it asks the loop to wake at that
// time.
bool burst_is_over(struct burst *burst, struct wait *wait);

#endif
