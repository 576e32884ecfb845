#include "console/burst.h"

#include "base/util.h"

enum { QUIET_US = 10000, LONGEST_BURST_US = 100000 };

void burst_extend(struct burst *burst)
{
    burst->last_us = ik_monotonic_us();
    if (!burst->first_us)
        burst->first_us = burst->last_us;
}

bool burst_is_over(struct burst *burst, struct wait *wait)
{
    if (!burst->first_us ||
        !has_come(IK_MIN(burst->last_us + QUIET_US, burst->first_us + LONGEST_BURST_US), wait))
        return false;
    *burst = (struct burst){0};
    return true;
}
