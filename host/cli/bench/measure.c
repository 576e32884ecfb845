#include "cli/bench/measure.h"

#include "base/bounds.h"
#include "base/util.h"
#include "cli/bench/witness.h"

#include <math.h>
#include <stdlib.h>

// The first frames fill the pipeline, and are not counted.
enum { WARM_UP = 2, LEAST_FRAMES = WARM_UP + 6, MOST_FRAMES = 200000 };

struct frame {
    uint64_t commit, committed_us, shown_us;
    uint64_t changes, link_bytes; // Since the panel was opened.
};

struct run {
    struct console *console;
    struct workload work;
    struct witness *witness; // NULL on real boards.
    struct frame *frames;
    int count, timed;
    double own_cpu_us; // Spent on making and checking frames.
};

static double cpu_us(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return 1e6 * (double)time.tv_sec + (double)time.tv_nsec / 1e3;
}

static icekeys_stats stats_of(const struct console *console)
{
    icekeys_stats stats = {.size = sizeof stats};
    icekeys_get_stats(console->panel, &stats);
    return stats;
}

static void collect_shown_times(struct run *run)
{
    uint64_t link_bytes = stats_of(run->console).link_bytes;
    for (struct frame *frame = run->frames + run->timed; run->timed < run->count;
         frame++, run->timed++) {
        if (icekeys_get_shown_time(run->console->panel, frame->commit, &frame->shown_us) !=
            ICEKEYS_OK)
            return;
        frame->link_bytes = link_bytes;
    }
}

static icekeys_status send_frame(struct run *run)
{
    struct console *console = run->console;
    double began = cpu_us(CLOCK_THREAD_CPUTIME_ID);
    workload_advance(&run->work);
    if (run->witness)
        witness_expect(run->witness, &run->work);
    run->own_cpu_us += cpu_us(CLOCK_THREAD_CPUTIME_ID) - began;

    uint64_t commits_before = stats_of(console).commits;
    IK_TRY(console_commit_if_ok(console, workload_stage(&run->work, console->panel)));
    icekeys_stats stats = stats_of(console);
    // A frame like the last sends nothing, and so does not count.
    if (stats.commits > commits_before)
        run->frames[run->count++] = (struct frame){
            .commit = stats.commits,
            .committed_us = icekeys_time_us(console->panel),
            .changes = run->work.kind == COLORS ? stats.commits * (uint64_t)console->info.keys
                                                : stats.key_pictures,
        };
    collect_shown_times(run);
    return ICEKEYS_OK;
}

static int compare_times(const void *a, const void *b)
{
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

static icekeys_status find_latencies(const struct run *run, struct measurement *result)
{
    size_t count = (size_t)(run->count - WARM_UP);
    uint64_t *latencies = calloc(count, sizeof latencies[0]);
    if (!latencies)
        return ik_fail_memory(&run->console->error);
    for (size_t i = 0; i < count; i++) {
        const struct frame *frame = &run->frames[WARM_UP + i];
        latencies[i] = frame->shown_us - IK_MIN(frame->committed_us, frame->shown_us);
    }
    qsort(latencies, count, sizeof latencies[0], compare_times);
    size_t middle = count / 2, high = IK_DIVIDE_UP(99 * count, 100) - 1;
    result->latency_median_us = (double)latencies[middle];
    result->latency_99_us = (double)latencies[high];
    free(latencies);
    return ICEKEYS_OK;
}

// `share` of the keys change in a frame. One master can send to a key during another's gap.
static void find_limits(const struct run *run, double share, struct measurement *result)
{
    double board_bytes[IK_MAX_BOARDS] = {0}, one_master_seconds = 0;
    result->wire_limit = result->link_limit = INFINITY;
    for (int number = 0; number < run->work.key_count; number++) {
        const icekeys_key_info *key = &run->work.keys[number];
        const icekeys_cost *cost = run->work.kind == COLORS ? &key->color : &key->picture;
        result->wire_limit = fmin(result->wire_limit, cost->most_a_second);
        board_bytes[key->board] += share * cost->link_bytes;
        one_master_seconds += share * cost->wire_bits / key->wanted_clock_hz;
    }
    for (int number = 0; number < run->console->info.boards; number++) {
        icekeys_board_info board = {.size = sizeof board};
        icekeys_get_board_info(run->console->panel, number, &board);
        if (board_bytes[number] > 0)
            result->link_limit =
                fmin(result->link_limit, board.link_bytes_a_second / board_bytes[number]);
    }
    result->one_master_rate = fmin(1 / one_master_seconds, result->wire_limit / share);
}

// The rate is taken between two frames of a full pipeline, so neither its start nor its end counts.
static icekeys_status sum_up(const struct run *run, int last_in_flow, struct measurement *result)
{
    const struct frame *first = &run->frames[WARM_UP - 1], *last = &run->frames[last_in_flow];
    double seconds = (double)(last->shown_us - first->shown_us) / 1e6;
    double changes = (double)(last->changes - first->changes);
    result->frames = (int)(last - first);
    result->rate = result->frames / seconds;
    result->keys_a_second = changes / seconds;
    result->link_bytes_a_second = (double)(last->link_bytes - first->link_bytes) / seconds;
    find_limits(run, changes / result->frames / run->work.key_count, result);
    return find_latencies(run, result);
}

static icekeys_status stream(struct run *run, uint64_t duration_us, struct measurement *result)
{
    struct console *console = run->console;
    IK_TRY(console_commit_if_ok(
        console, icekeys_set_color(console->panel, ICEKEYS_ALL_KEYS, 255, 255, 255)));
    IK_TRY(console_wait_shown(console));
    if (console->info.simulated)
        IK_TRY(witness_begin(&run->witness, console));

    double cpu_before = cpu_us(CLOCK_PROCESS_CPUTIME_ID);
    uint64_t end_us = icekeys_time_us(console->panel) + duration_us;
    while (run->timed < LEAST_FRAMES ||
           (icekeys_time_us(console->panel) < end_us && run->count < MOST_FRAMES))
        IK_TRY(send_frame(run));
    int last_in_flow = run->timed - 1;
    IK_TRY(console_wait_shown(console));
    result->cpu_us_a_frame =
        (cpu_us(CLOCK_PROCESS_CPUTIME_ID) - cpu_before - run->own_cpu_us) / run->count;

    collect_shown_times(run);
    if (run->witness)
        IK_TRY(witness_confirm(run->witness, &run->work, console));
    return sum_up(run, last_in_flow, result);
}

icekeys_status measure(struct console *console, enum workload_kind kind, uint64_t duration_us,
                       struct measurement *result)
{
    struct run run = {.console = console, .frames = calloc(MOST_FRAMES, sizeof run.frames[0])};
    icekeys_status status = workload_init(&run.work, kind, console);
    if (status == ICEKEYS_OK)
        status = run.frames ? stream(&run, duration_us, result) : ik_fail_memory(&console->error);
    workload_release(&run.work);
    free(run.witness);
    free(run.frames);
    return status;
}

icekeys_status measure_idle_latency(struct console *console, double *median_us)
{
    enum { TRIES = 5, REST_US = 20000 };
    uint64_t latencies[TRIES];
    uint8_t bits[ICEKEYS_MAX_KEY_WIDTH * ICEKEYS_MAX_KEY_WIDTH / 8];
    for (size_t try = 0; try < TRIES; try++) {
        for (size_t i = 0; i < sizeof bits; i++)
            bits[i] = (uint8_t)(i * i / 3 + try);
        // The rest outlasts an NKK key's gap, and ends at a different point between two polls.
        IK_TRY(console_sleep_until(console, icekeys_time_us(console->panel) + REST_US + 250 * try));
        uint64_t began = icekeys_time_us(console->panel);
        IK_TRY(console_commit_if_ok(
            console, icekeys_set_picture(console->panel, 0, bits, ICEKEYS_MAX_KEY_WIDTH / 8)));
        IK_TRY(console_wait_shown(console));
        latencies[try] = icekeys_time_us(console->panel) - began;
    }
    qsort(latencies, TRIES, sizeof latencies[0], compare_times);
    size_t middle = TRIES / 2;
    *median_us = (double)latencies[middle];
    return ICEKEYS_OK;
}
