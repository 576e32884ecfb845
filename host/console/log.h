// Writes log lines to standard error, with control characters made harmless.
#ifndef IK_CONSOLE_LOG_H
#define IK_CONSOLE_LOG_H

#include "base/error.h"

void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
#define log_warning(...) log_line("warning: " __VA_ARGS__)

// Logs each line of the text as a warning.
void log_warnings(const char *lines);

// Logs an error unless it is the same as the last one, so that a lasting fault is logged once.
// `last` must start zeroed.
void log_if_new(struct ik_error *last, const char *what, const struct ik_error *cause);

#endif
