// Counts what goes wrong, and logs it sparingly. A sender never learns of its mistake, so it may
// repeat that thousands of times a second.
#ifndef IK_FRONTS_OSC_COMPLAINTS_H
#define IK_FRONTS_OSC_COMPLAINTS_H

#include "console/loop.h"

enum osc_trouble { OSC_MALFORMED, OSC_REFUSED, OSC_UNSENT, OSC_TROUBLE_COUNT };

// The log gets at most this many complaints in each period, and then one line with the counts.
enum { OSC_COMPLAINTS_IN_PERIOD = 20, OSC_PERIOD_US = 60000000 };

// Starts zeroed.
struct osc_complaints {
    uint64_t counts[OSC_TROUBLE_COUNT];
    uint64_t period_end_us;
    struct ik_error logged[OSC_COMPLAINTS_IN_PERIOD]; // Each text is logged once in a period.
    size_t logged_count;
    bool has_withheld;
};

void osc_complain(struct osc_complaints *complaints, enum osc_trouble trouble, const char *format,
                  ...) __attribute__((format(printf, 3, 4)));
// Ends the period when its time has come.
void osc_complaints_serve(struct osc_complaints *complaints, struct wait *wait);
// Logs the counts, unless they are all 0.
void osc_complaints_log_counts(const struct osc_complaints *complaints);

#endif
