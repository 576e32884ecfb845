// Prints each measurement as a row of a table or as JSON, and compares it with an earlier run.
#ifndef IK_CLI_BENCH_REPORT_H
#define IK_CLI_BENCH_REPORT_H

#include "cli/bench/measure.h"

#include <json.h>

// What is being measured. Two runs are comparable if these agree.
struct subject {
    char board[256], family[64], settings[640];
};

struct report {
    struct console *console;
    struct subject subject;
    bool as_json;
    json_object *earlier; // An array of the lines of --compare, or NULL.
};

// Fills in the board and the family, once the panel is open.
void report_describe_panel(struct report *report);
// Call this before the panel is opened. Release `earlier` with json_object_put().
icekeys_status report_load_earlier(struct report *report, const char *path);

void report_begin(const struct report *report);
void report_measurement(const struct report *report, const struct measurement *result);
void report_idle_latency(const struct report *report, double latency_us);

#endif
