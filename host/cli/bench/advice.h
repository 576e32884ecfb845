// Ends the benchmark's table with a sentence on what limits the panel, and what would help.
#ifndef IK_CLI_BENCH_ADVICE_H
#define IK_CLI_BENCH_ADVICE_H

#include "cli/bench/measure.h"

// It speaks of the slowest row. `count` must not be 0.
void print_advice(struct console *console, const struct measurement *results, size_t count);

#endif
