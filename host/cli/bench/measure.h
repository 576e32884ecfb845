// Runs one workload as fast as the panel takes it.
#ifndef IK_CLI_BENCH_MEASURE_H
#define IK_CLI_BENCH_MEASURE_H

#include "cli/bench/workloads.h"

// Rates are in frames a second unless they say otherwise. Times are on the panel's clock.
struct measurement {
    int frames;
    double rate, keys_a_second, link_bytes_a_second;
    double latency_median_us, latency_99_us;
    double cpu_us_a_frame;
    double wire_limit, link_limit;
    double one_master_rate; // Of a single SPI master that serves the keys in turn.
};

icekeys_status measure(struct console *console, enum workload_kind kind, uint64_t duration_us,
                       struct measurement *result);

// From a commit that changes one key of an idle panel until it is shown.
icekeys_status measure_idle_latency(struct console *console, double *median_us);

#endif
