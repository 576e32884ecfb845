// Lines on standard error, with control characters made harmless.
#ifndef IK_CONSOLE_LOG_H
#define IK_CONSOLE_LOG_H

#include "base/error.h"

void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
#define log_warning(...) log_line("warning: " __VA_ARGS__)

// A warning for each line of the text.
void log_warnings(const char *lines);

// Logs the same cause once, however long it lasts. `last` starts zeroed.
void log_if_new(struct ik_error *last, const char *what, const struct ik_error *cause);

#endif
