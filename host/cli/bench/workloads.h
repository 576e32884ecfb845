// Generates the frames that the benchmark puts on the panel.
#ifndef IK_CLI_BENCH_WORKLOADS_H
#define IK_CLI_BENCH_WORKLOADS_H

#include "console/console.h"

enum workload_kind { NOISE, SCROLL, SPARSE, COLORS, SAME, VIDEO, WORKLOAD_COUNT };

// The name of each kind, and then "idle" (which measures only latency), "all" and NULL.
extern const char *const WORKLOAD_NAMES[];

struct workload {
    enum workload_kind kind;
    int key_count;
    icekeys_key_info *keys;
    uint64_t frame, random;

    // The frame that was made last.
    uint8_t *bits;
    size_t stride;
    int height;
    bool *touched;        // For each key.
    uint8_t (*colors)[3]; // For each key.

    uint8_t *banner; // The text that scrolls. Each row repeats, so that it can wrap.
    size_t banner_width, banner_stride;
    int16_t *waves; // For video: a value for each column, and for each diagonal.
};

// Call workload_release() even if this fails.
icekeys_status workload_init(struct workload *work, enum workload_kind kind,
                             struct console *console);
void workload_release(struct workload *work);

// Makes the next frame, without calling the library.
void workload_advance(struct workload *work);
icekeys_status workload_stage(const struct workload *work, icekeys *panel);

bool workload_is_dark(const struct workload *work, int key, int x, int y);

#endif
