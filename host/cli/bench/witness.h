// Confirms, from the key models of a virtual panel, that every frame of a workload arrived.
#ifndef IK_CLI_BENCH_WITNESS_H
#define IK_CLI_BENCH_WITNESS_H

#include "cli/bench/workloads.h"

// Holds what each key must have seen. Release it with free(), even on failure.
struct witness {
    int key_count;
    icekeys_sim_view expected[];
};

icekeys_status witness_begin(struct witness **witness, struct console *console);
void witness_expect(struct witness *witness, const struct workload *work);
icekeys_status witness_confirm(const struct witness *witness, const struct workload *work,
                               struct console *console);

#endif
