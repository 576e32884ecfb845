// Measures one workload or clip: what the boards allow, what the host sustains, and what limits
// both.
#ifndef IK_CLI_BENCH_MEASURE_H
#define IK_CLI_BENCH_MEASURE_H

#include "cli/bench/limits.h"

// Rates are in frames a second unless they say otherwise. Times are on the panel's clock.
struct measurement {
    const char *name;
    bool is_clip, confirmed;
    bool has_own_pace; // A clip at a fixed rate. Its allowed rate is computed.
    int frames;
    // `rate` is the panel's own. In simulated time that is `allowed_rate`, since the host then
    // takes no time. In real time it is `sustained_rate`, and the other is computed.
    double rate, allowed_rate, sustained_rate;
    double keys_a_second, link_bytes_a_second, bytes_a_frame;
    double latency_median_us, latency_99_us;
    double cpu_us_a_frame, link_cpu_us_a_frame; // The first includes the second.
    uint64_t recoveries;
    double limits[LIMIT_COUNT]; // A limit that does not apply is infinite.
    enum limit bottleneck;
    double one_master_rate; // What one SPI master would reach, serving the keys in turn.
};

// The name of the trial's row.
const char *trial_name(const struct trial *trial);

// For a panel in simulated time, `stand_in` has the same keys on boards that take no time. The host
// is measured on those. If it is NULL, the host's limit is computed. A failure's text is in
// `console`.
icekeys_status measure(struct console *console, struct console *stand_in, const struct trial *trial,
                       struct progress *progress, struct measurement *result);

// Measures the time from a commit that changes one key of an idle panel until the key shows it.
icekeys_status measure_idle_latency(struct console *console, double *median_us);

#endif
