// The log of violations. A model reports a violation when one of its part's rules is broken, such
// as a setup time from the datasheet.
#ifndef SIM_VIOLATIONS_H
#define SIM_VIOLATIONS_H

#include "sim/base/sim_time.h"

struct violations {
    unsigned count;
    char first[256]; // Only the first message is kept, because it usually causes the others.
    // Idle time that was skipped. Add it to a model's time to get the client's time.
    sim_time skipped;
};

// Counts a violation. If it is the first, its message is kept as "WHO: RULE, at TIME".
void violation(struct violations *log, sim_time now, const char *who, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

// Reports a violation if the interval `actual` is shorter than `least`.
static inline void require_time(struct violations *log, sim_time now, const char *who,
                                const char *what, sim_time actual, sim_time least)
{
    if (actual < least)
        violation(log, now, who, "%s is %.1f ns, but must be %.1f ns or more", what, in_ns(actual),
                  in_ns(least));
}

#endif
