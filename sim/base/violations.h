// Where the models report a broken rule.
#ifndef SIM_VIOLATIONS_H
#define SIM_VIOLATIONS_H

#include "sim/base/sim_time.h"

struct violations {
    unsigned count;
    char first[256];  // Later ones mostly follow from it.
    sim_time skipped; // Idle time that the models did not live through.
};

// Records "WHO: RULE, at TIME".
void violation(struct violations *log, sim_time now, const char *who, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

static inline void require_time(struct violations *log, sim_time now, const char *who,
                                const char *what, sim_time actual, sim_time least)
{
    if (actual < least)
        violation(log, now, who, "%s is %.1f ns, but must be %.1f ns or more", what, in_ns(actual),
                  in_ns(least));
}

#endif
