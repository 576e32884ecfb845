#include "cli/doctor/checkup.h"

#include "fronts/common/json_output.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

static const char *const VERDICT_NAMES[] = {"skipped", "ok", "warning", "failed"};

const char *checkup_step_name(enum step step)
{
    static const char *const names[STEP_COUNT] = {"usb",     "access",   "bitstream", "link",
                                                  "jumpers", "switches", "ids"};
    return names[step];
}

void checkup_record(struct checkup *checkup, enum step step, enum verdict verdict,
                    const char *format, ...)
{
    struct finding *finding = &checkup->findings[step];
    if (finding->text[0] && verdict <= finding->verdict)
        return;
    *finding = (struct finding){.verdict = verdict};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->text, sizeof finding->text, format, arguments);
    va_end(arguments);

    for (char *letter = finding->text; *letter; letter++)
        if (iscntrl((unsigned char)*letter))
            *letter = '?';
    char *colon = verdict == PASSED ? NULL : strstr(finding->text, ": ");
    if (colon) {
        memcpy(finding->cure, colon + 2, strlen(colon + 2));
        *colon = '\0';
    }
}

enum step checkup_first_failure(const struct checkup *checkup)
{
    enum step step = 0;
    while (step < STEP_COUNT && checkup->findings[step].verdict != FAILED)
        step++;
    return step;
}

// A later failure may follow from the first, so its cure could mislead.
void checkup_print_step(const struct checkup *checkup, enum step step)
{
    const struct finding *finding = &checkup->findings[step];
    bool shows_cure = finding->cure[0] && step <= checkup_first_failure(checkup);
    printf("%-10s %-8s %s%s%s\n", checkup_step_name(step), VERDICT_NAMES[finding->verdict],
           finding->text, shows_cure ? ": " : "", shows_cure ? finding->cure : "");
    fflush(stdout);
}

static json_object *describe_steps(const struct checkup *checkup)
{
    json_object *steps = json_object_new_array();
    for (enum step step = 0; step < STEP_COUNT; step++) {
        const struct finding *finding = &checkup->findings[step];
        json_object *entry = json_object_new_object();
        json_add_text(entry, "step", checkup_step_name(step));
        json_add_text(entry, "verdict", VERDICT_NAMES[finding->verdict]);
        json_add_text(entry, "finding", finding->text);
        json_add_text(entry, "cure", finding->cure);
        json_object_array_add(steps, entry);
    }
    return steps;
}

void checkup_print_json(const struct checkup *checkup)
{
    struct utsname system = {0};
    uname(&system);
    json_object *report = json_object_new_object();
    json_add_flag(report, "ok", checkup_first_failure(checkup) == STEP_COUNT);
    json_add_text(report, "version", icekeys_version());
    json_add_text(report, "kernel", system.release);
    json_add_text(report, "machine", system.machine);
    json_object_object_add(report, "steps", describe_steps(checkup));
    json_object_object_add(report, "devices", json_object_get(checkup->devices));
    json_object_object_add(report, "boards", json_object_get(checkup->boards));
    json_object_object_add(report, "keys", json_object_get(checkup->keys));
    json_print_line(report);
}
