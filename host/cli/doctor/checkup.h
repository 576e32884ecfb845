// The steps that the doctor command checks, their verdicts, and how they are printed.
#ifndef IK_CLI_DOCTOR_CHECKUP_H
#define IK_CLI_DOCTOR_CHECKUP_H

#include "console/console.h"

#include <json.h>

enum step {
    STEP_USB,
    STEP_ACCESS,
    STEP_BITSTREAM,
    STEP_LINK,
    STEP_JUMPERS,
    STEP_SWITCHES,
    STEP_IDS,
    STEP_COUNT
};

// From the best to the worst. Only FAILED makes the command fail.
enum verdict { SKIPPED, PASSED, WARNING, FAILED };

struct finding {
    enum verdict verdict;
    char text[512];
    char cure[512]; // What the user should do, or empty.
};

struct checkup {
    struct finding findings[STEP_COUNT];
    json_object *devices, *boards, *keys; // Arrays of details, for --json.
};

// Records a finding for the step, unless the step already has one that is as bad or worse. As in
// every error message, the text after the first ": " says what to do, and becomes the `cure`.
void checkup_record(struct checkup *checkup, enum step step, enum verdict verdict,
                    const char *format, ...) __attribute__((format(printf, 4, 5)));

// These check an open panel. If a library call fails, they record that as the failure of the step.
void check_bitstreams(struct checkup *checkup, struct console *console);
void check_links(struct checkup *checkup, struct console *console);
void check_jumpers(struct checkup *checkup, struct console *console);
// Waits for a press, unless `press_ms` is 0.
void check_switches(struct checkup *checkup, struct console *console, int press_ms);
void check_ids(struct checkup *checkup, struct console *console);

// Returns STEP_COUNT if no step has failed.
enum step checkup_first_failure(const struct checkup *checkup);
const char *checkup_step_name(enum step step);

void checkup_print_step(const struct checkup *checkup, enum step step);
void checkup_print_json(const struct checkup *checkup);

#endif
