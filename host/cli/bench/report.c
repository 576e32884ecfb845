#include "cli/bench/report.h"

#include "base/text.h"
#include "console/log.h"
#include "fronts/common/json_output.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_WIDTH = 12 };

static void add_word(char *list, size_t size, const char *word)
{
    size_t used = strlen(list);
    snprintf(list + used, size - used, "%s%s", used ? "," : "", word);
}

void report_describe_panel(struct report *report)
{
    struct console *console = report->console;
    struct subject *subject = &report->subject;
    for (int number = 0, heads = 0; number < console->info.boards; number++) {
        const icekeys_board_info board = console_board_info(console, number);
        if (!board.is_tile || board.head == heads)
            add_word(subject->board, sizeof subject->board, board.is_tile ? "head" : board.type);
        heads = board.head + 1;
    }
    for (int key = 0; key < console->info.keys; key++)
        if (!strstr(subject->family, console_key_info(console, key).family))
            add_word(subject->family, sizeof subject->family,
                     console_key_info(console, key).family);
}

// Returns the member as text, or "" if there is none.
static const char *text_in(json_object *line, const char *name)
{
    const char *text = json_object_get_string(json_object_object_get(line, name));
    return text ? text : "";
}

static icekeys_status read_lines(struct report *report, FILE *file, const char *path)
{
    char *text = NULL;
    size_t size = 0;
    int number = 0;
    bool is_result = true;
    while (is_result && getline(&text, &size, file) > 0) {
        number++;
        if (text[strspn(text, " \t\r\n")] == '\0')
            continue;
        json_object *line = json_tokener_parse(text);
        is_result = text_in(line, "workload")[0] != '\0';
        json_object_array_add(report->earlier, line);
    }
    free(text);
    if (is_result && json_object_array_length(report->earlier) > 0)
        return ICEKEYS_OK;
    return ik_fail(&report->console->error, ICEKEYS_ERROR_FILE,
                   "line %d of %s is not a result: give what bench --json has printed",
                   number + is_result, path);
}

icekeys_status report_load_earlier(struct report *report, const char *path)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return ik_fail(&report->console->error, ICEKEYS_ERROR_FILE,
                       "cannot read %s: %s; check its name and rights", path, strerror(errno));
    report->earlier = json_object_new_array();
    icekeys_status status = read_lines(report, file, path);
    fclose(file);
    return status;
}

static json_object *describe(const struct report *report, const char *workload)
{
    struct console *console = report->console;
    icekeys_board_info board = console_board_info(console, 0);
    json_object *line = json_object_new_object();
    json_add_text(line, "workload", workload);
    json_add_text(line, "time", console->info.simulated ? "simulated" : "real");
    json_add_flag(line, "virtual", console->is_virtual);
    json_add_text(line, "board", report->subject.board);
    json_add_text(line, "family", report->subject.family);
    json_add_integer(line, "keys", console->info.keys);
    json_add_text(line, "settings", report->subject.settings);
    json_add_text(line, "version", icekeys_version());
    json_add_integer(line, "gateware", board.gateware_version);
    json_add_integer(line, "lanes", board.lanes);
    return line;
}

static json_object *find_earlier(const struct report *report, json_object *line)
{
    for (size_t i = 0; report->earlier && i < json_object_array_length(report->earlier); i++) {
        json_object *earlier = json_object_array_get_idx(report->earlier, i);
        if (strcmp(text_in(earlier, "workload"), text_in(line, "workload")) == 0 &&
            strcmp(text_in(earlier, "clip"), text_in(line, "clip")) == 0)
            return earlier;
    }
    return NULL;
}

static void warn_of_differences(json_object *line, json_object *earlier)
{
    static const char *const names[] = {"time", "virtual", "board", "family", "keys", "settings"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        if (json_object_object_get_ex(earlier, names[i], NULL) &&
            strcmp(text_in(earlier, names[i]), text_in(line, names[i])) != 0)
            log_warning("the earlier run had %s \"%s\", and this one has \"%s\"", names[i],
                        text_in(earlier, names[i]), text_in(line, names[i]));
    if (text_in(line, "sustained_frames_per_s")[0] &&
        !text_in(earlier, "sustained_frames_per_s")[0])
        log_warning("the earlier run is from before 1.2.0, which left filling the queue out of a "
                    "rate, and counted the simulator's traffic as CPU time");
}

// Adds the member "change": the fraction by which each figure has grown since the earlier run.
static void add_comparison(const struct report *report, json_object *line, char *text, size_t size)
{
    static const char *const figures[][2] = {{"frames_per_s", "frames/s"},
                                             {"sustained_frames_per_s", "frames/s sustained"},
                                             {"latency_median_ms", "ms of latency"},
                                             {"host_cpu_us_per_frame", "us of CPU"}};
    json_object *earlier = find_earlier(report, line), *changes = NULL;
    snprintf(text, size, "%s", report->earlier && !earlier ? "  not in the earlier run\n" : "");
    if (earlier) {
        warn_of_differences(line, earlier);
        changes = json_object_new_object();
    }
    for (size_t i = 0; earlier && i < sizeof figures / sizeof figures[0]; i++) {
        double was = json_object_get_double(json_object_object_get(earlier, figures[i][0]));
        double is = json_object_get_double(json_object_object_get(line, figures[i][0]));
        if (!(was > 0 && is > 0 && isfinite(is / was)))
            continue;
        json_add_number(changes, figures[i][0], is / was - 1);
        size_t used = strlen(text);
        snprintf(text + used, size - used, "  %+7.1f%% from %.6g %s\n", 100 * (is / was - 1), was,
                 figures[i][1]);
    }
    if (report->earlier)
        json_object_object_add(line, "change", changes);
}

static void finish(const struct report *report, json_object *line)
{
    char changes[512];
    add_comparison(report, line, changes, sizeof changes);
    if (report->as_json) {
        json_print_line(line);
        return;
    }
    fputs(changes, stdout);
    fflush(stdout);
    json_object_put(line);
}

void report_begin(const struct report *report)
{
    const struct console *console = report->console;
    if (report->as_json)
        return;
    bool is_simulated = console->info.simulated;
    printf("%d keys, in %s%s. The glass itself is far slower.\n"
           "Rates are in frames/s. \"allowed\" is what the link and the board allow, and "
           "\"sustained\" is what this\n"
           "computer reaches end to end. The five limits follow them. A * marks what is computed, "
           "and not measured.\n\n",
           console->info.keys, console_clock_name(console),
           is_simulated ? "; the key models confirm every frame" : "");
    printf("%-*s %8s %9s %7s %7s %7s %7s %7s %8s %7s %6s %10s %7s %6s %11s\n", NAME_WIDTH,
           "workload", is_simulated ? "allowed" : "allowed*", "sustained", "wire*", "link*",
           is_simulated ? "host" : "host*", "board*", "bus*", "bound by", "keys/s", "MB/s",
           "latency ms", "p99 ms", "CPU us", "x 1 master*");
    fflush(stdout);
}

static void print_row(const struct measurement *m)
{
    char name[256];
    snprintf(name, sizeof name, "%s", m->name);
    ik_make_harmless(name);
    if (strlen(name) > NAME_WIDTH)
        printf("%s\n", name);
    printf("%-*s %8.1f %9.1f", NAME_WIDTH, strlen(name) > NAME_WIDTH ? "" : name, m->allowed_rate,
           m->sustained_rate);
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (isfinite(m->limits[limit]))
            printf(" %7.*f", m->limits[limit] < 10000, m->limits[limit]);
        else
            printf(" %7s", "-");
    printf(" %8s %7.0f %6.2f %10.2f %7.2f %6.0f %11.1f\n", LIMIT_NAMES[m->bottleneck],
           m->keys_a_second, m->link_bytes_a_second / 1e6, m->latency_median_us / 1e3,
           m->latency_99_us / 1e3, m->cpu_us_a_frame, m->rate / m->one_master_rate);
}

static void add_limits(json_object *line, const struct measurement *m)
{
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++) {
        char name[48];
        snprintf(name, sizeof name, "%s_limit_frames_per_s", LIMIT_NAMES[limit]);
        if (isfinite(m->limits[limit]))
            json_add_number(line, name, m->limits[limit]);
        else
            json_add_text(line, name, NULL);
    }
    json_add_text(line, "bound_by", LIMIT_NAMES[m->bottleneck]);
}

// Simulated time stands still while the host works, so the host's limit cannot slow a simulated
// run. Its rate is therefore compared with the lowest of the other limits.
void report_measurement(const struct report *report, const struct measurement *result)
{
    double lowest = result->limits[lowest_panel_limit(result->limits)];
    double share = result->rate /
                   (report->console->info.simulated ? lowest : result->limits[result->bottleneck]);
    json_object *line = describe(report, result->is_clip ? "clip" : result->name);
    if (result->is_clip)
        json_add_text(line, "clip", result->name);
    json_add_integer(line, "frames", result->frames);
    json_add_number(line, "frames_per_s", result->rate);
    json_add_number(line, "allowed_frames_per_s", result->allowed_rate);
    json_add_number(line, "sustained_frames_per_s", result->sustained_rate);
    json_add_number(line, "key_pictures_per_s", result->keys_a_second);
    json_add_number(line, "link_mb_per_s", result->link_bytes_a_second / 1e6);
    json_add_number(line, "bytes_per_frame", result->bytes_a_frame);
    json_add_integer(line, "recoveries", (int64_t)result->recoveries);
    json_add_number(line, "latency_median_ms", result->latency_median_us / 1e3);
    json_add_number(line, "latency_p99_ms", result->latency_99_us / 1e3);
    json_add_number(line, "host_cpu_us_per_frame", result->cpu_us_a_frame);
    json_add_number(line, "link_thread_cpu_us_per_frame", result->link_cpu_us_a_frame);
    add_limits(line, result);
    json_add_number(line, "share_of_limit", share);
    json_add_number(line, "speedup_over_one_master", result->rate / result->one_master_rate);
    json_add_flag(line, "confirmed", result->confirmed);
    if (!report->as_json)
        print_row(result);
    finish(report, line);
}

void report_idle_latency(const struct report *report, double latency_us)
{
    json_object *line = describe(report, "idle");
    json_add_number(line, "latency_median_ms", latency_us / 1e3);
    if (!report->as_json)
        printf("\nOne key on an idle panel: shown %.2f ms after the commit.\n", latency_us / 1e3);
    finish(report, line);
}
