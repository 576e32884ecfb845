// Draws measured rates as bars, with a marker for each limit, in SVG.
#ifndef IK_CLI_BENCH_PLOT_H
#define IK_CLI_BENCH_PLOT_H

#include "cli/bench/report.h"

icekeys_status write_plot(const struct report *report, const struct measurement *results,
                          size_t count, const char *path);

#endif
