// Shows on a terminal how far the benchmark has got, and about how long the rest will take.
#ifndef IK_CLI_BENCH_PROGRESS_H
#define IK_CLI_BENCH_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct progress {
    bool is_shown; // Standard error is a terminal.
    const char *name;
    size_t row, rows;
    uint64_t began_us, printed_us;
};

struct progress progress_begin(size_t rows);
void progress_begin_row(struct progress *progress, size_t row, const char *name);
// `share` is the part of the current row that is done, from 0 to 1.
void progress_update(struct progress *progress, double share);
// Erases the line, so that a result can be printed.
void progress_erase(const struct progress *progress);

#endif
