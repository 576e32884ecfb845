// Matches the numbers and names of keys against an OSC pattern, in a bounded time.
//
// liblo's matcher backtracks, so its time grows exponentially with the stars and lists in a
// pattern. It also misses some matches of a list, such as "cam" in "{cam,vt}*". So lists are
// expanded here, and liblo gets only alternatives with few stars.
#ifndef IK_FRONTS_OSC_PATTERN_H
#define IK_FRONTS_OSC_PATTERN_H

#include "base/error.h"

enum {
    OSC_LONGEST_PATTERN = 255,
    OSC_MOST_STARS = 2,
    OSC_MOST_ALTERNATIVES = 128,
    OSC_MOST_ALTERNATIVES_WITH_STARS = 8,
};

struct osc_pattern {
    char alternatives[OSC_MOST_ALTERNATIVES][OSC_LONGEST_PATTERN + 1]; // In lower case.
    size_t count;
};

bool osc_is_pattern(const char *text);
// `text` has at most OSC_LONGEST_PATTERN bytes.
icekeys_status osc_pattern_parse(struct osc_pattern *pattern, const char *text,
                                 struct ik_error *error);
// Ignores letter case, as the names of keys do everywhere.
bool osc_pattern_matches(const struct osc_pattern *pattern, const char *name);

#endif
