// A page arrives as a burst of lines. It is committed after a pause, or when it has taken long.
#ifndef IK_CONSOLE_BURST_H
#define IK_CONSOLE_BURST_H

#include "console/loop.h"

// Zeroed while there is none.
struct burst {
    uint64_t first_us, last_us;
};

void burst_extend(struct burst *burst);
// True once for each burst. Until then, it has the loop wake in time.
bool burst_is_over(struct burst *burst, struct wait *wait);

#endif
