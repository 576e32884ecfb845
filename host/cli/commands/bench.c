// The bench command. It chooses the workloads and clips, and cli/bench measures and reports them.
#include "base/util.h"
#include "cli/bench/advice.h"
#include "cli/bench/plot.h"
#include "cli/call/style_options.h"
#include "cli/commands/commands.h"
#include "console/log.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { VIRTUAL_MS = 200, REAL_MS = 3000, LONGEST_MS = 600000 };
enum { NONE = -1, IDLE = WORKLOAD_COUNT, ALL };

struct choices {
    int workload;
    long duration_ms; // 0 unless given.
    icekeys_picture_options options;
    struct ik_style style;
};

static const enum option_id CLIP_OPTIONS[] = {OPTION_FIT, OPTION_DITHER, OPTION_LIGHT_KEYS,
                                              OPTION_FPS};

static icekeys_status parse_choices(struct cli *cli, struct choices *choices)
{
    const struct arguments *arguments = &cli->arguments;
    struct ik_error *error = &cli->console.error;
    *choices = (struct choices){.workload = arguments->clip_count > 0 ? NONE : ALL};
    IK_TRY(option_choice(arguments, OPTION_WORKLOAD, WORKLOAD_NAMES, &choices->workload, error));
    IK_TRY(option_integer(arguments, OPTION_FOR, 1, LONGEST_MS, &choices->duration_ms, error));
    for (size_t i = 0; i < IK_COUNT(CLIP_OPTIONS); i++)
        if (arguments->values[CLIP_OPTIONS[i]] && arguments->clip_count == 0)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "--%s is for a clip: add --clip FILE",
                           OPTIONS[CLIP_OPTIONS[i]].name);
    if (arguments->values[OPTION_PLOT] && choices->workload == IDLE && arguments->clip_count == 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "idle has no rate to plot: choose another workload");

    IK_TRY(cli_picture_options(cli, &choices->style, &choices->options));
    // Here --for is the length of the whole trial, during which a clip repeats.
    choices->options.duration_ms = 0;
    if (!arguments->values[OPTION_FPS])
        choices->options.fps = ICEKEYS_FPS_MAX;
    if (!arguments->values[OPTION_FIT])
        choices->options.fit = ICEKEYS_FIT_FILL;
    return ICEKEYS_OK;
}

// Lists the settings of --set, and the options that affect the measurement.
static void describe_settings(const struct arguments *arguments, struct subject *subject)
{
    static const enum option_id options[] = {OPTION_PANEL,      OPTION_GAP,        OPTION_USB_DELAY,
                                             OPTION_USB_JITTER, OPTION_USB_BUSES,  OPTION_FIT,
                                             OPTION_DITHER,     OPTION_LIGHT_KEYS, OPTION_FPS};
    char *text = subject->settings;
    snprintf(text, sizeof subject->settings, "%s", arguments->settings);
    for (size_t i = 0; i < IK_COUNT(options); i++) {
        const char *value = arguments->values[options[i]];
        if (value)
            snprintf(text + strlen(text), sizeof subject->settings - strlen(text), "%s%s%s,",
                     OPTIONS[options[i]].name, value[0] ? "=" : "", value);
    }
    if (text[0])
        text[strlen(text) - 1] = '\0';
}

static size_t list_trials(const struct cli *cli, const struct choices *choices,
                          struct trial *trials)
{
    long usual_ms = cli->console.info.simulated ? VIRTUAL_MS : REAL_MS;
    size_t count = 0;
    for (int i = 0; i < cli->arguments.clip_count; i++)
        trials[count++] = (struct trial){VIDEO, cli->arguments.clips[i], choices->options,
                                         1000 * (uint64_t)choices->duration_ms};
    for (int kind = 0; kind < WORKLOAD_COUNT; kind++)
        if (choices->workload == ALL || choices->workload == kind)
            trials[count++] = (struct trial){
                .kind = (enum workload_kind)kind,
                .duration_us =
                    1000 * (uint64_t)(choices->duration_ms ? choices->duration_ms : usual_ms)};
    return count;
}

// Measuring the host needs a second reading, which a pipe cannot give. `path` may be NULL.
static bool can_be_read_again(const char *path)
{
    struct stat file;
    if (!path || (strcmp(path, "-") != 0 && (stat(path, &file) != 0 || S_ISREG(file.st_mode))))
        return true;
    log_warning("%s can be read only once, so the sustained rate is computed from CPU time", path);
    return false;
}

// Opens the same keys on boards that take no time.
static icekeys_status open_stand_in(struct cli *cli, struct cli *stand_in)
{
    cli_copy_arguments(stand_in, cli);
    stand_in->instant = stand_in->skips_port_warnings = true;
    // Its warnings would only repeat those of the panel.
    stand_in->console.is_quiet = true;
    icekeys_status status = cli_open_keys(stand_in);
    if (status != ICEKEYS_OK)
        cli->console.error = stand_in->console.error;
    return status;
}

static icekeys_status run_bench(struct cli *cli, struct cli *stand_in, struct report *report)
{
    const char *const *values = cli->arguments.values;
    struct choices choices;
    IK_TRY(parse_choices(cli, &choices));
    if (values[OPTION_COMPARE])
        IK_TRY(report_load_earlier(report, values[OPTION_COMPARE]));
    // A clip with a fixed frame rate leaves idle time between frames, which the simulator may skip.
    cli->exact_time = choices.options.fps < 0;
    IK_TRY(cli_open_keys(cli));
    if (cli->console.info.simulated && can_be_read_again(values[OPTION_PANEL]))
        IK_TRY(open_stand_in(cli, stand_in));
    report_describe_panel(report);
    describe_settings(&cli->arguments, &report->subject);

    struct trial trials[MAX_BENCH_CLIPS + WORKLOAD_COUNT];
    struct measurement results[IK_COUNT(trials)];
    size_t count = list_trials(cli, &choices, trials);
    struct progress progress = progress_begin(count);
    if (count > 0)
        report_begin(report);
    for (size_t i = 0; i < count; i++) {
        bool measures_host = stand_in->console.panel && can_be_read_again(trials[i].clip);
        progress_begin_row(&progress, i, trial_name(&trials[i]));
        icekeys_status status = measure(&cli->console, measures_host ? &stand_in->console : NULL,
                                        &trials[i], &progress, &results[i]);
        progress_erase(&progress);
        IK_TRY(status);
        report_measurement(report, &results[i]);
    }
    if (choices.workload >= IDLE) {
        double latency_us = 0;
        IK_TRY(measure_idle_latency(&cli->console, &latency_us));
        report_idle_latency(report, latency_us);
    }
    if (count > 0 && !report->as_json)
        print_advice(&cli->console, results, count);
    return values[OPTION_PLOT] ? write_plot(report, results, count, values[OPTION_PLOT])
                               : ICEKEYS_OK;
}

icekeys_status command_bench(struct cli *cli)
{
    struct report report = {.console = &cli->console, .as_json = cli_wants_json(cli)};
    struct cli *stand_in = calloc(1, sizeof *stand_in);
    if (!stand_in)
        return ik_fail_memory(&cli->console.error);
    icekeys_status status = run_bench(cli, stand_in, &report);
    cli_close(stand_in);
    free(stand_in);
    json_object_put(report.earlier);
    return status;
}
