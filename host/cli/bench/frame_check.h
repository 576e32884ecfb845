// Confirms, from the key models of a virtual panel, that every frame of a workload arrived.
#ifndef IK_CLI_BENCH_FRAME_CHECK_H
#define IK_CLI_BENCH_FRAME_CHECK_H

#include "cli/bench/workloads.h"

// Holds what each key must have seen. Release it with free(), even on failure.
struct frame_check {
    int key_count;
    icekeys_sim_view expected[];
};

icekeys_status frame_check_begin(struct frame_check **check, struct console *console);
void frame_check_expect(struct frame_check *check, const struct workload *work);
icekeys_status frame_check_confirm(const struct frame_check *check, const struct workload *work,
                                   struct console *console);

#endif
