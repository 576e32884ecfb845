#include "cli/bench/measure.h"

#include "base/util.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The first frames find the queue empty, and so do not count towards the latency.
enum { WARM_UP = 2 };
// Runs in real time are repeated until they have taken a second, since a computer's speed varies.
enum { MOST_HOST_RUNS = 5, ENOUGH_HOST_US = 1000000 };

const char *trial_name(const struct trial *trial)
{
    const char *folder_end = trial->clip ? strrchr(trial->clip, '/') : NULL;
    if (folder_end)
        return folder_end + 1;
    return trial->clip ? trial->clip : WORKLOAD_NAMES[trial->kind];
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

static icekeys_status sum_up(const struct run *run, struct measurement *result)
{
    double seconds = run_seconds(run), keys = run->work.key_count;
    double key_updates = run->work.kind == COLORS ? keys * run->count : (double)run->key_pictures;
    result->frames = run->count;
    result->confirmed = run->is_confirmed;
    result->recoveries = run->recoveries;
    result->rate = result->sustained_rate = run->count / seconds;
    result->keys_a_second = key_updates / seconds;
    result->link_bytes_a_second = (double)run->link_bytes / seconds;
    for (int number = 0; number < run->console->info.boards; number++)
        result->bytes_a_frame += (double)run->command_bytes[number] / run->count;
    result->cpu_us_a_frame = run->cpu_us / run->count;
    result->link_cpu_us_a_frame = run->link_cpu_us / run->count;
    result->one_master_rate = one_master_rate(run, fmax(key_updates / run->count, 1) / keys);
    double *limits = result->limits;
    find_limits(run, limits);
    result->allowed_rate = limits[lowest_panel_limit(limits)];
    if (run->console->info.simulated && !result->has_own_pace)
        result->allowed_rate = result->rate;
    return find_latencies(run, result);
}

// The sums of several runs in real time.
struct host_runs {
    int runs, frames;
    double seconds, cpu_us, link_cpu_us;
};

static icekeys_status repeat_on_host(const struct run *settings, struct host_runs *sums,
                                     struct ik_error *error)
{
    icekeys_status status = ICEKEYS_OK;
    do {
        struct run run = *settings;
        status = run_trial(&run);
        if (status == ICEKEYS_OK) {
            sums->frames += run.count;
            sums->seconds += run_seconds(&run);
            sums->cpu_us += run.cpu_us;
            sums->link_cpu_us += run.link_cpu_us;
        } else {
            *error = run.console->error;
        }
        run_release(&run);
        sums->runs++;
    } while (status == ICEKEYS_OK && sums->runs < MOST_HOST_RUNS &&
             1e6 * sums->seconds < ENOUGH_HOST_US);
    return status;
}

// Simulated time stands still while the host works. So the host is measured in real time: first by
// itself, and then against the times that the frames took on the gateware.
static icekeys_status measure_in_three_steps(struct run *simulated, struct console *stand_in,
                                             struct measurement *result)
{
    struct ik_error *error = &simulated->console->error;
    struct host_runs alone = {0}, together = {0};
    struct run on_host = {stand_in, .trial = simulated->trial, .has_no_keys = true};
    on_host.trial.options.fps = ICEKEYS_FPS_MAX;
    on_host.trial.duration_us = IK_MIN(on_host.trial.duration_us, ENOUGH_HOST_US);
    IK_TRY(repeat_on_host(&on_host, &alone, error));

    simulated->expected_count = alone.frames / alone.runs;
    IK_TRY(run_trial(simulated));
    IK_TRY(sum_up(simulated, result));

    // A clip at a fixed rate sets its own pace, and might take very long.
    on_host.trial = simulated->trial;
    on_host.has_no_keys = result->has_own_pace;
    on_host.pace = result->has_own_pace ? NULL : simulated;
    on_host.trial.duration_us = IK_MIN((uint64_t)(1e6 * run_seconds(simulated)), ENOUGH_HOST_US);
    IK_TRY(repeat_on_host(&on_host, &together, error));

    // A clip at its own pace was not held to the boards' times.
    result->sustained_rate = fmin(together.frames / together.seconds, result->rate);
    // Each of the two runs shows a rate that the host can reach.
    result->limits[HOST_LIMIT] = fmax(alone.frames / alone.seconds, result->sustained_rate);
    result->cpu_us_a_frame = alone.cpu_us / alone.frames;
    result->link_cpu_us_a_frame = alone.link_cpu_us / alone.frames;
    return ICEKEYS_OK;
}

static icekeys_status measure_in_one_run(struct run *run, struct measurement *result)
{
    IK_TRY(run_trial(run));
    IK_TRY(sum_up(run, result));
    if (run->console->info.simulated)
        result->sustained_rate = fmin(result->rate, result->limits[HOST_LIMIT]);
    return ICEKEYS_OK;
}

icekeys_status measure(struct console *console, struct console *stand_in, const struct trial *trial,
                       struct progress *progress, struct measurement *result)
{
    *result = (struct measurement){.name = trial_name(trial), .is_clip = trial->clip != NULL};
    result->has_own_pace = trial->clip && trial->options.fps != ICEKEYS_FPS_MAX;
    struct run run = {console, *trial, .progress = progress};
    icekeys_status status = stand_in ? measure_in_three_steps(&run, stand_in, result)
                                     : measure_in_one_run(&run, result);
    run_release(&run);
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (result->limits[limit] < result->limits[result->bottleneck])
            result->bottleneck = limit;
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
