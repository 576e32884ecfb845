// Runs one workload as fast as the panel takes it.
#ifndef IK_CLI_BENCH_MEASURE_H
#define IK_CLI_BENCH_MEASURE_H

#include "cli/bench/workloads.h"

// A generated workload, or a clip.
struct trial {
    enum workload_kind kind;
    const char *clip;
    const icekeys_picture_options *options;
    uint64_t duration_us; // If this is 0, a clip plays to its last frame.
};

// What can limit the frame rate. The board's limit comes from the time that it needs to carry out
// the stream's commands, while it is not also sending to the keys.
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
    double limits[LIMIT_COUNT]; // A limit that does not apply is infinite.
    enum limit bottleneck;
    double one_master_rate; // What one SPI master would reach, serving the keys in turn.
};

icekeys_status measure(struct console *console, const struct trial *trial,
                       struct measurement *result);

// Measures the time from a commit that changes one key of an idle panel until the key shows it.
icekeys_status measure_idle_latency(struct console *console, double *median_us);

#endif
