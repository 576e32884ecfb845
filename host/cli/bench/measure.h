// Runs one workload as fast as the panel takes it.
#ifndef IK_CLI_BENCH_MEASURE_H
#define IK_CLI_BENCH_MEASURE_H

#include "cli/bench/workloads.h"

// A generated workload, or a clip.
struct trial {
    enum workload_kind kind;
    const char *clip;
    const icekeys_picture_options *options;
    uint64_t duration_us; // A clip also ends no sooner than its last frame, if this is 0.
};

// The board's is the time that it needs to carry out the commands, with no transfer in its way.
enum limit { WIRE_LIMIT, LINK_LIMIT, HOST_LIMIT, BOARD_LIMIT, LIMIT_COUNT };
extern const char *const LIMIT_NAMES[LIMIT_COUNT];

// Rates are in frames a second unless they say otherwise. Times are on the panel's clock.
struct measurement {
    const char *name;
    bool is_clip, confirmed;
    int frames;
    double rate, keys_a_second, link_bytes_a_second, bytes_a_frame;
    double latency_median_us, latency_99_us;
    double cpu_us_a_frame, link_cpu_us_a_frame; // The first includes the second.
    uint64_t recoveries;
    double limits[LIMIT_COUNT]; // Infinite if there is none.
    enum limit bottleneck;
    double one_master_rate; // Of a single SPI master that serves the keys in turn.
};

icekeys_status measure(struct console *console, const struct trial *trial,
                       struct measurement *result);

// From a commit that changes one key of an idle panel until it is shown.
icekeys_status measure_idle_latency(struct console *console, double *median_us);

#endif
