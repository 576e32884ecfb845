#include "fronts/osc/complaints.h"

#include "base/util.h"
#include "console/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void osc_complain(struct osc_complaints *complaints, enum osc_trouble trouble, const char *format,
                  ...)
{
    complaints->counts[trouble]++;
    if (complaints->logged_count == OSC_COMPLAINTS_IN_PERIOD) {
        complaints->has_withheld = true;
        return;
    }
    struct ik_error *line = &complaints->logged[complaints->logged_count];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line->text, sizeof line->text, format, arguments);
    va_end(arguments);
    for (const struct ik_error *earlier = complaints->logged; earlier < line; earlier++)
        if (strcmp(earlier->text, line->text) == 0) {
            complaints->has_withheld = true;
            return;
        }
    if (complaints->logged_count++ == 0)
        complaints->period_end_us = ik_monotonic_us() + OSC_PERIOD_US;
    log_warning("%s", line->text);
    if (complaints->logged_count == OSC_COMPLAINTS_IN_PERIOD)
        log_line("further warnings about OSC are only counted, for up to a minute");
}

void osc_complaints_serve(struct osc_complaints *complaints, struct wait *wait)
{
    if (complaints->logged_count == 0 || !has_come(complaints->period_end_us, wait))
        return;
    if (complaints->has_withheld)
        osc_complaints_log_counts(complaints);
    complaints->logged_count = 0;
    complaints->has_withheld = false;
}

void osc_complaints_log_counts(const struct osc_complaints *complaints)
{
    const uint64_t *counts = complaints->counts;
    if (counts[OSC_MALFORMED] + counts[OSC_REFUSED] + counts[OSC_UNSENT] > 0)
        log_line("OSC's totals: malformed packets %" PRIu64 ", failed messages %" PRIu64
                 ", unsent messages %" PRIu64,
                 counts[OSC_MALFORMED], counts[OSC_REFUSED], counts[OSC_UNSENT]);
}
