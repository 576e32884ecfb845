// One run of a workload or a clip on a panel, as fast as the panel takes it.
#ifndef IK_CLI_BENCH_RUN_H
#define IK_CLI_BENCH_RUN_H

#include "base/bounds.h"
#include "cli/bench/progress.h"
#include "cli/bench/workloads.h"

// A generated workload, or a clip.
struct trial {
    enum workload_kind kind;
    const char *clip;
    icekeys_picture_options options;
    uint64_t duration_us; // If this is 0, a clip plays to its last frame.
};

// Times are on the panel's clock.
struct frame {
    uint64_t commit, committed_us, shown_us;
};

struct run {
    // Set these, and zero the rest.
    struct console *console;
    struct trial trial;
    // May be NULL. Otherwise the run has as many frames as this earlier one, and each counts as
    // shown only once it has taken as long as it did there.
    const struct run *pace;
    bool has_no_keys;          // The boards take no time, and the run has no pace.
    struct progress *progress; // May be NULL.
    int expected_count;        // For the progress of a clip, or 0 if it is not known.

    struct workload work;
    struct frame *frames;
    int count;
    bool is_confirmed; // The key models have received every frame.
    // What the run has added to the panel's and the boards' totals.
    uint64_t key_pictures, link_bytes, recoveries;
    uint64_t command_bytes[IK_MAX_BOARDS], editing_us[IK_MAX_BOARDS];
    // CPU time, without that for making and checking frames. The first includes the other two.
    double cpu_us, link_cpu_us, caller_cpu_us;
};

// Release the run even on failure.
icekeys_status run_trial(struct run *run);
void run_release(struct run *run);

// The time that the run's frames have taken, in seconds.
double run_seconds(const struct run *run);

#endif
