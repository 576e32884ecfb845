#include "cli/bench/run.h"

#include "base/util.h"
#include "cli/bench/frame_check.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_FRAMES = 8, MOST_FRAMES = 200000 };

struct runner {
    struct run *run;
    struct frame_check *frame_check; // NULL unless time is simulated.
    int timed;                       // The number of frames whose `shown_us` is known.
    double own_cpu_us;               // Time spent making and checking frames.
    bool is_playing;
    int count_at_clip_start;
    uint64_t began_us;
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

static void collect_shown_times(struct runner *runner)
{
    struct run *run = runner->run;
    while (runner->timed < run->count &&
           icekeys_get_shown_time(run->console->panel, run->frames[runner->timed].commit,
                                  &run->frames[runner->timed].shown_us) == ICEKEYS_OK)
        runner->timed++;
}

// Acts as the boards of the earlier run did. The latest frame waits for room by the same rule as in
// icekeys_commit(), and then takes as long to be shown as it did in that run.
static icekeys_status keep_pace(struct runner *runner)
{
    struct run *run = runner->run;
    int number = run->count - 1;
    struct frame *frame = &run->frames[number];
    const struct frame *model = &run->pace->frames[number];
    uint64_t board_free_us = number > 0 ? frame[-1].shown_us : 0;
    if (number > 1) {
        uint64_t room_us =
            IK_MIN(frame[-2].shown_us, board_free_us - IK_MIN(board_free_us, IK_MOST_BACKLOG_US));
        frame->committed_us = IK_MAX(frame->committed_us, room_us);
    }
    frame->shown_us = IK_MAX(frame->committed_us, board_free_us) + model->shown_us -
                      (number > 0 ? model[-1].shown_us : model->committed_us);
    runner->timed = run->count;
    return console_sleep_until(run->console, frame->committed_us);
}

static icekeys_status commit_generated_frame(struct runner *runner)
{
    struct run *run = runner->run;
    double began = cpu_us(CLOCK_THREAD_CPUTIME_ID);
    workload_advance(&run->work);
    if (runner->frame_check)
        frame_check_expect(runner->frame_check, &run->work);
    runner->own_cpu_us += cpu_us(CLOCK_THREAD_CPUTIME_ID) - began;
    return console_commit_if_ok(run->console, workload_stage(&run->work, run->console->panel));
}

static icekeys_status start_clip(struct runner *runner)
{
    const struct run *run = runner->run;
    struct console *console = run->console;
    if (run->count - runner->count_at_clip_start < 2 && runner->count_at_clip_start >= 0)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT, "nothing moves in %s: give a video",
                       run->trial.clip);
    runner->count_at_clip_start = run->count;
    runner->is_playing = true;
    IK_TRY(console_check_media(
        console, icekeys_play_clip(console->media, NULL, 0, run->trial.clip, &run->trial.options)));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

static icekeys_status commit_clip_frame(struct runner *runner, uint64_t *next_us)
{
    struct console *console = runner->run->console;
    if (runner->is_playing) {
        int going = icekeys_media_tick(console->media, next_us);
        runner->is_playing = going > 0;
        IK_TRY(console_check_media(console, going));
    } else {
        IK_TRY(start_clip(runner));
    }
    return runner->frame_check
               ? frame_check_expect_staged(runner->frame_check, &runner->run->work, console)
               : ICEKEYS_OK;
}

static icekeys_status send_frame(struct runner *runner)
{
    struct run *run = runner->run;
    struct console *console = run->console;
    uint64_t commits_before = stats_of(console).commits, next_us = 0;
    IK_TRY(run->trial.clip ? commit_clip_frame(runner, &next_us) : commit_generated_frame(runner));
    uint64_t commit = stats_of(console).commits;
    // A frame that equals the previous one sends nothing, and so does not count.
    if (commit > commits_before) {
        run->frames[run->count++] = (struct frame){commit, icekeys_time_us(console->panel), 0};
        if (run->pace)
            IK_TRY(keep_pace(runner));
    }
    if (runner->is_playing)
        IK_TRY(console_sleep_until(console, next_us));
    collect_shown_times(runner);
    return ICEKEYS_OK;
}

static double share_of_time(const struct runner *runner)
{
    const struct run *run = runner->run;
    return (double)(icekeys_time_us(run->console->panel) - runner->began_us) /
           (double)run->trial.duration_us;
}

static bool needs_more_frames(const struct runner *runner)
{
    const struct run *run = runner->run;
    if (run->pace)
        return run->count < run->pace->count;
    bool is_wanted = run->trial.duration_us > 0 ? share_of_time(runner) < 1 : runner->is_playing;
    return run->count < MOST_FRAMES && (is_wanted || run->count < LEAST_FRAMES);
}

static void show_progress(const struct runner *runner)
{
    const struct run *run = runner->run;
    if (run->progress && run->trial.duration_us > 0)
        progress_update(run->progress, share_of_time(runner));
    else if (run->progress && run->expected_count > 0)
        progress_update(run->progress, (double)run->count / run->expected_count);
}

// Adds the totals so far to the run's, or with a `sign` of -1 takes them away. Unsigned sums wrap.
static void add_totals(struct run *run, int sign)
{
    const icekeys_stats stats = stats_of(run->console);
    const uint64_t factor = (uint64_t)sign;
    run->key_pictures += factor * stats.key_pictures;
    run->link_bytes += factor * stats.link_bytes;
    run->recoveries += factor * stats.recoveries;
    for (int number = 0; number < run->console->info.boards; number++) {
        const icekeys_board_info board = console_board_info(run->console, number);
        run->command_bytes[number] += factor * board.command_bytes;
        run->editing_us[number] += factor * board.editing_us;
    }
    run->cpu_us += sign * cpu_us(CLOCK_PROCESS_CPUTIME_ID);
    run->caller_cpu_us += sign * cpu_us(CLOCK_THREAD_CPUTIME_ID);
    run->link_cpu_us += sign * (double)stats.link_cpu_us;
}

// The keys' longest pause after a transfer. A commit counts as shown before its pause has passed.
static double pause_seconds(const struct run *run, bool after_colors)
{
    double longest = 0;
    for (const icekeys_key_info *key = run->work.keys; key < run->work.keys + run->work.key_count;
         key++) {
        const icekeys_cost *cost = after_colors ? &key->color : &key->picture;
        longest = fmax(longest, 1 / cost->most_a_second - (double)cost->wire_bits / key->clock_hz);
    }
    return run->has_no_keys ? 0 : longest;
}

static icekeys_status stream(struct runner *runner)
{
    struct run *run = runner->run;
    struct console *console = run->console;
    IK_TRY(console_commit_if_ok(
        console, icekeys_set_color(console->panel, ICEKEYS_ALL_KEYS, 255, 255, 255)));
    IK_TRY(console_wait_shown(console));
    IK_TRY(console_sleep_until(console, icekeys_time_us(console->panel) +
                                            (uint64_t)(1e6 * pause_seconds(run, false))));
    if (console->info.simulated)
        IK_TRY(frame_check_begin(&runner->frame_check, console));

    add_totals(run, -1);
    runner->began_us = icekeys_time_us(console->panel);
    for (; needs_more_frames(runner); show_progress(runner))
        IK_TRY(send_frame(runner));
    IK_TRY(console_wait_shown(console));
    add_totals(run, 1);
    run->cpu_us -= runner->own_cpu_us;
    run->caller_cpu_us -= runner->own_cpu_us;
    collect_shown_times(runner);

    run->is_confirmed = runner->frame_check != NULL;
    return run->is_confirmed ? frame_check_confirm(runner->frame_check, console) : ICEKEYS_OK;
}

icekeys_status run_trial(struct run *run)
{
    struct runner runner = {run, .count_at_clip_start = -1};
    IK_TRY(workload_init(&run->work, run->trial.kind, run->console));
    run->frames = calloc(MOST_FRAMES, sizeof run->frames[0]);
    icekeys_status status = run->frames ? stream(&runner) : ik_fail_memory(&run->console->error);
    icekeys_media_stop(run->console->media, NULL, 0);
    free(runner.frame_check);
    return status;
}

void run_release(struct run *run)
{
    workload_release(&run->work);
    free(run->frames);
}

// The time from the first commit to the end of the last holds all the work, so no rate that is
// reckoned from it can pass a limit. If frames wait for their time, though, it lacks the last wait.
double run_seconds(const struct run *run)
{
    const struct frame *first = &run->frames[0], *last = &run->frames[run->count - 1];
    double whole = (double)(last->shown_us - first->committed_us) / 1e6 +
                   pause_seconds(run, run->work.kind == COLORS);
    double between = (double)(last->shown_us - first->shown_us) / 1e6;
    return fmax(whole, between * run->count / (run->count - 1));
}
