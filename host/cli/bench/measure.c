#include "cli/bench/measure.h"

#include "base/bounds.h"
#include "base/util.h"
#include "cli/bench/frame_check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const LIMIT_NAMES[LIMIT_COUNT] = {"wire", "link", "host", "board"};

// The first frames fill the pipeline, and are not counted.
enum { WARM_UP = 2, LEAST_FRAMES = WARM_UP + 6, MOST_FRAMES = 200000 };

struct frame {
    uint64_t commit, committed_us, shown_us;
    uint64_t key_updates, link_bytes; // Totals since the panel was opened.
};

struct run {
    struct console *console;
    const struct trial *trial;
    struct workload work;
    struct frame_check *frame_check; // NULL for a clip, or unless time is simulated.
    struct frame *frames;
    int count, timed;
    double own_cpu_us; // Time spent making and checking frames, which is not counted.
    icekeys_board_info boards_before[IK_MAX_BOARDS];
    bool is_playing;
    int count_at_clip_start;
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

static icekeys_status commit_generated_frame(struct run *run)
{
    double began = cpu_us(CLOCK_THREAD_CPUTIME_ID);
    workload_advance(&run->work);
    if (run->frame_check)
        frame_check_expect(run->frame_check, &run->work);
    run->own_cpu_us += cpu_us(CLOCK_THREAD_CPUTIME_ID) - began;
    return console_commit_if_ok(run->console, workload_stage(&run->work, run->console->panel));
}

static icekeys_status start_clip(struct run *run)
{
    struct console *console = run->console;
    if (run->count - run->count_at_clip_start < 2 && run->count_at_clip_start >= 0)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT, "nothing moves in %s: give a video",
                       run->trial->clip);
    run->count_at_clip_start = run->count;
    run->is_playing = true;
    IK_TRY(console_check_media(console, icekeys_play_clip(console->media, NULL, 0, run->trial->clip,
                                                          run->trial->options)));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

static icekeys_status commit_clip_frame(struct run *run, uint64_t *next_us)
{
    if (!run->is_playing)
        return start_clip(run);
    int going = icekeys_media_tick(run->console->media, next_us);
    run->is_playing = going > 0;
    return going < 0 ? console_check_media(run->console, going) : ICEKEYS_OK;
}

static icekeys_status send_frame(struct run *run)
{
    struct console *console = run->console;
    uint64_t commits_before = stats_of(console).commits, next_us = 0;
    IK_TRY(run->trial->clip ? commit_clip_frame(run, &next_us) : commit_generated_frame(run));
    icekeys_stats stats = stats_of(console);
    // A frame that equals the previous one sends nothing, and so does not count.
    if (stats.commits > commits_before)
        run->frames[run->count++] = (struct frame){
            .commit = stats.commits,
            .committed_us = icekeys_time_us(console->panel),
            .key_updates = run->work.kind == COLORS ? stats.commits * (uint64_t)console->info.keys
                                                    : stats.key_pictures,
        };
    if (run->is_playing)
        IK_TRY(console_sleep_until(console, next_us));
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

// `share` is the fraction of keys that change in a frame. A single SPI master could send to one key
// during another key's pause, so only its bits count towards its time.
static void find_wire_limit(const struct run *run, double share, struct measurement *result)
{
    double one_master_seconds = 0, limit = INFINITY;
    for (int number = 0; number < run->work.key_count; number++) {
        const icekeys_key_info *key = &run->work.keys[number];
        const icekeys_cost *cost = run->work.kind == COLORS ? &key->color : &key->picture;
        limit = fmin(limit, cost->most_a_second);
        one_master_seconds += share * cost->wire_bits / key->wanted_clock_hz;
    }
    result->limits[WIRE_LIMIT] = limit;
    result->one_master_rate = fmin(1 / one_master_seconds, limit / share);
}

// The engine thread runs in parallel with the caller, so the slower of the two sets the host's
// limit. In simulated time the engine's work is not that of a real board, so it is left out.
static void find_other_limits(const struct run *run, struct measurement *result)
{
    double *limits = result->limits;
    limits[LINK_LIMIT] = limits[BOARD_LIMIT] = INFINITY;
    for (int number = 0; number < run->console->info.boards; number++) {
        icekeys_board_info board = console_board_info(run->console, number);
        const icekeys_board_info *before = &run->boards_before[number];
        double bytes = (double)(board.command_bytes - before->command_bytes) / run->count;
        double editing_us = (double)(board.editing_us - before->editing_us) / run->count;
        result->bytes_a_frame += bytes;
        // The behavioural model takes no time to receive commands, or to carry them out.
        if (board.is_behavioural)
            continue;
        if (bytes > 0)
            limits[LINK_LIMIT] = fmin(limits[LINK_LIMIT], board.link_bytes_a_second / bytes);
        if (editing_us > 0)
            limits[BOARD_LIMIT] = fmin(limits[BOARD_LIMIT], 1e6 / editing_us);
    }
    limits[HOST_LIMIT] = 1e6 / fmax(result->cpu_us_a_frame - result->link_cpu_us_a_frame,
                                    run->console->info.simulated ? 1 : result->link_cpu_us_a_frame);
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        result->bottleneck =
            limits[limit] < limits[result->bottleneck] ? limit : result->bottleneck;
}

// The rate is measured while the pipeline is full, so filling and draining it do not count.
static icekeys_status sum_up(const struct run *run, int last_steady_frame,
                             struct measurement *result)
{
    const struct frame *first = &run->frames[WARM_UP - 1], *last = &run->frames[last_steady_frame];
    double seconds = (double)(last->shown_us - first->shown_us) / 1e6;
    double key_updates = (double)(last->key_updates - first->key_updates);
    result->frames = (int)(last - first);
    result->rate = result->frames / seconds;
    result->keys_a_second = key_updates / seconds;
    result->link_bytes_a_second = (double)(last->link_bytes - first->link_bytes) / seconds;
    find_wire_limit(run, fmax(key_updates / result->frames, 1) / run->work.key_count, result);
    find_other_limits(run, result);
    return find_latencies(run, result);
}

static bool needs_more_frames(const struct run *run, uint64_t end_us)
{
    bool is_wanted = run->trial->duration_us > 0 ? icekeys_time_us(run->console->panel) < end_us
                                                 : run->is_playing;
    return run->count < MOST_FRAMES && (is_wanted || run->timed < LEAST_FRAMES);
}

static icekeys_status stream(struct run *run, struct measurement *result)
{
    struct console *console = run->console;
    IK_TRY(console_commit_if_ok(
        console, icekeys_set_color(console->panel, ICEKEYS_ALL_KEYS, 255, 255, 255)));
    IK_TRY(console_wait_shown(console));
    if (console->info.simulated && !run->trial->clip)
        IK_TRY(frame_check_begin(&run->frame_check, console));
    for (int number = 0; number < console->info.boards; number++)
        run->boards_before[number] = console_board_info(console, number);

    icekeys_stats before = stats_of(console);
    double cpu_before = cpu_us(CLOCK_PROCESS_CPUTIME_ID);
    uint64_t end_us = icekeys_time_us(console->panel) + run->trial->duration_us;
    while (needs_more_frames(run, end_us))
        IK_TRY(send_frame(run));
    int last_steady_frame = run->timed - 1;
    icekeys_media_stop(console->media, NULL, 0);
    IK_TRY(console_wait_shown(console));
    result->cpu_us_a_frame =
        (cpu_us(CLOCK_PROCESS_CPUTIME_ID) - cpu_before - run->own_cpu_us) / run->count;
    result->link_cpu_us_a_frame =
        (double)(stats_of(console).link_cpu_us - before.link_cpu_us) / run->count;
    result->recoveries = stats_of(console).recoveries - before.recoveries;

    collect_shown_times(run);
    if (run->frame_check)
        IK_TRY(frame_check_confirm(run->frame_check, &run->work, console));
    result->confirmed = run->frame_check != NULL;
    return sum_up(run, last_steady_frame, result);
}

icekeys_status measure(struct console *console, const struct trial *trial,
                       struct measurement *result)
{
    const char *folder_end = trial->clip ? strrchr(trial->clip, '/') : NULL;
    *result = (struct measurement){.name = trial->clip ? trial->clip : WORKLOAD_NAMES[trial->kind],
                                   .is_clip = trial->clip != NULL};
    result->name = folder_end ? folder_end + 1 : result->name;
    struct run run = {.console = console,
                      .trial = trial,
                      .frames = calloc(MOST_FRAMES, sizeof run.frames[0]),
                      .count_at_clip_start = -1};
    icekeys_status status = workload_init(&run.work, trial->kind, console);
    if (status == ICEKEYS_OK)
        status = run.frames ? stream(&run, result) : ik_fail_memory(&console->error);
    workload_release(&run.work);
    free(run.frame_check);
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
        // Wait longer than an NKK key's pause. Each try starts at another point between two polls.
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
