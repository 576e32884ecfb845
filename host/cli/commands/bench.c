#include "cli/bench/measure.h"
#include "cli/commands/commands.h"
#include "fronts/common/json_output.h"

#include <math.h>
#include <stdio.h>

enum { VIRTUAL_MS = 200, REAL_MS = 3000, LONGEST_MS = 600000 };

static void print_json(const struct console *console, const char *workload,
                       const struct measurement *m, double share)
{
    json_object *line = json_object_new_object();
    json_add_text(line, "workload", workload);
    json_add_text(line, "time", console->info.simulated ? "simulated" : "real");
    json_add_integer(line, "keys", console->info.keys);
    json_add_integer(line, "frames", m->frames);
    json_add_number(line, "frames_per_s", m->rate);
    json_add_number(line, "key_pictures_per_s", m->keys_a_second);
    json_add_number(line, "link_mb_per_s", m->link_bytes_a_second / 1e6);
    json_add_number(line, "latency_median_ms", m->latency_median_us / 1e3);
    json_add_number(line, "latency_p99_ms", m->latency_99_us / 1e3);
    json_add_number(line, "host_cpu_us_per_frame", m->cpu_us_a_frame);
    json_add_number(line, "wire_limit_frames_per_s", m->wire_limit);
    json_add_number(line, "link_limit_frames_per_s", m->link_limit);
    json_add_number(line, "share_of_limit", share);
    json_add_number(line, "speedup_over_one_master", m->rate / m->one_master_rate);
    json_object_object_add(line, "confirmed", json_object_new_boolean(console->info.simulated));
    json_print_line(line);
}

static icekeys_status run_workload(struct cli *cli, enum workload_kind kind, uint64_t duration_us)
{
    struct measurement m = {0};
    IK_TRY(measure(&cli->console, kind, duration_us, &m));
    double share = m.rate / fmin(m.wire_limit, m.link_limit);
    if (cli->arguments.values[OPTION_JSON])
        print_json(&cli->console, WORKLOAD_NAMES[kind], &m, share);
    else
        printf("%-8s %9.1f %8.0f %6.2f %7.2f %7.2f %7.0f %9.1f %9.1f %6.1f%% %7.1fx\n",
               WORKLOAD_NAMES[kind], m.rate, m.keys_a_second, m.link_bytes_a_second / 1e6,
               m.latency_median_us / 1e3, m.latency_99_us / 1e3, m.cpu_us_a_frame, m.wire_limit,
               m.link_limit, 100 * share, m.rate / m.one_master_rate);
    fflush(stdout);
    return ICEKEYS_OK;
}

static icekeys_status run_idle(struct cli *cli)
{
    double latency_us = 0;
    IK_TRY(measure_idle_latency(&cli->console, &latency_us));
    if (!cli->arguments.values[OPTION_JSON]) {
        printf("\nOne key on an idle panel: shown %.2f ms after the commit.\n", latency_us / 1e3);
        return ICEKEYS_OK;
    }
    json_object *line = json_object_new_object();
    json_add_text(line, "workload", "idle");
    json_add_text(line, "time", cli->console.info.simulated ? "simulated" : "real");
    json_add_number(line, "latency_median_ms", latency_us / 1e3);
    json_print_line(line);
    return ICEKEYS_OK;
}

icekeys_status command_bench(struct cli *cli)
{
    struct console *console = &cli->console;
    int only = -1;
    long duration_ms = 0;
    bool as_json = cli->arguments.values[OPTION_JSON];
    IK_TRY(option_choice(&cli->arguments, OPTION_WORKLOAD, WORKLOAD_NAMES, &only, &console->error));
    IK_TRY(
        option_integer(&cli->arguments, OPTION_FOR, 1, LONGEST_MS, &duration_ms, &console->error));
    cli->exact_time = true;
    IK_TRY(cli_open_keys(cli));
    if (duration_ms == 0)
        duration_ms = console->info.simulated ? VIRTUAL_MS : REAL_MS;

    if (!as_json)
        printf("%d keys, in %s%s. The glass itself is far slower.\n\n"
               "                               link    latency ms  CPU us  limit in frames/s  "
               "share over one\n"
               "workload  frames/s   keys/s   MB/s  median     p99 a frame      wire      link of "
               "it   master\n",
               console->info.keys, console_clock_name(console),
               console->info.simulated ? "; the key models confirm every frame" : "");
    for (int kind = 0; kind < WORKLOAD_COUNT; kind++)
        if (only < 0 || kind == only)
            IK_TRY(run_workload(cli, (enum workload_kind)kind, 1000 * (uint64_t)duration_ms));
    return only < 0 || only == WORKLOAD_COUNT ? run_idle(cli) : ICEKEYS_OK;
}
