#include "console/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void log_line(const char *format, ...)
{
    struct ik_error line;
    char text[sizeof line.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ik_set_error(&line, ICEKEYS_OK, "%s", text);
    fprintf(stderr, "icekeys: %s\n", line.text);
}

void log_warnings(const char *lines)
{
    while (*lines) {
        int length = (int)strcspn(lines, "\n");
        log_warning("%.*s", length, lines);
        lines += length + (lines[length] == '\n');
    }
}

void log_if_new(struct ik_error *last, const char *what, const struct ik_error *cause)
{
    if (strcmp(last->text, cause->text) != 0)
        log_line("%s: %s", what, cause->text);
    *last = *cause;
}
