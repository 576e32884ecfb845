#include "sim/base/violations.h"

#include <stdarg.h>
#include <stdio.h>

void violation(struct violations *log, sim_time now, const char *who, const char *format, ...)
{
    if (log->count++ > 0)
        return;

    char rule[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(rule, sizeof rule, format, arguments);
    va_end(arguments);
    snprintf(log->first, sizeof log->first, "%s: %s, at %.6f ms of simulated time", who, rule,
             in_ns(now + log->skipped) / 1e6);
}
