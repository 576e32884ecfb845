// Computes the frame rates that each part of the path would allow by itself, for a run's frames.
#ifndef IK_CLI_BENCH_LIMITS_H
#define IK_CLI_BENCH_LIMITS_H

#include "cli/bench/run.h"

// The board's limit comes from the time that it needs to carry out the stream's commands, while it
// is not also sending to the keys.
enum limit { WIRE_LIMIT, LINK_LIMIT, HOST_LIMIT, BOARD_LIMIT, BUS_LIMIT, LIMIT_COUNT };
extern const char *const LIMIT_NAMES[LIMIT_COUNT];

// A limit that does not apply is infinite. The host's holds only for a run in real time.
void find_limits(const struct run *run, double limits[LIMIT_COUNT]);
// Returns the lowest limit apart from the host's.
enum limit lowest_panel_limit(const double limits[LIMIT_COUNT]);
// `share` is the fraction of keys that change in a frame.
double one_master_rate(const struct run *run, double share);

#endif
