// Confirms, from the key models of a virtual panel, that every frame of a workload or clip arrived.
#ifndef IK_CLI_BENCH_FRAME_CHECK_H
#define IK_CLI_BENCH_FRAME_CHECK_H

#include "cli/bench/workloads.h"

// Holds what each key must have received. Release it with free(), even if beginning fails.
struct frame_check {
    int key_count;
    bool counts_colors;
    icekeys_sim_view expected[];
};

icekeys_status frame_check_begin(struct frame_check **check, struct console *console);
// Adds the workload's latest frame to what is expected.
void frame_check_expect(struct frame_check *check, const struct workload *work);
// Adds what is staged, for a clip, whose pixels only the library knows. Its colours are not
// checked.
icekeys_status frame_check_expect_staged(struct frame_check *check, const struct workload *work,
                                         struct console *console);
icekeys_status frame_check_confirm(const struct frame_check *check, struct console *console);

#endif
