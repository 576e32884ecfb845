#include "cli/bench/progress.h"

#include "base/text.h"
#include "base/util.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

enum { UPDATE_US = 250000 };

struct progress progress_begin(size_t rows)
{
    return (struct progress){isatty(STDERR_FILENO), .rows = rows, .began_us = ik_monotonic_us()};
}

static void print_line(struct progress *progress, double share)
{
    char name[32];
    snprintf(name, sizeof name, "%s", progress->name);
    ik_make_harmless(name);
    progress->printed_us = ik_monotonic_us();
    fprintf(stderr, "\r%s (%zu of %zu): %.0f%%", name, progress->row + 1, progress->rows,
            100 * share);
    // The rows are taken to be equally long.
    double done = ((double)progress->row + share) / (double)progress->rows;
    if (done > 0) {
        long left_s = lround(
            ceil((double)(progress->printed_us - progress->began_us) / 1e6 * (1 - done) / done));
        fprintf(stderr, ", about %ld:%02ld left", left_s / 60, left_s % 60);
    }
    fputs("\033[K", stderr);
}

void progress_begin_row(struct progress *progress, size_t row, const char *name)
{
    progress->row = row;
    progress->name = name;
    if (progress->is_shown)
        print_line(progress, 0);
}

void progress_update(struct progress *progress, double share)
{
    if (progress->is_shown && ik_monotonic_us() >= progress->printed_us + UPDATE_US)
        print_line(progress, fmin(share, 1));
}

void progress_erase(const struct progress *progress)
{
    if (progress->is_shown)
        fputs("\r\033[K", stderr);
}
