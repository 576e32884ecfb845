#include "base/warnings.h"

#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ik_warn(struct ik_warnings *warnings, const char *format, ...)
{
    static const char more[] = "there are more warnings like these";
    struct ik_error line;
    char text[sizeof line.text];
    if (!warnings)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ik_set_error(&line, ICEKEYS_OK, "%s", text);

    size_t used = strlen(warnings->text), room = sizeof warnings->text - used;
    const char *added = strlen(line.text) + sizeof more + 2 < room ? line.text : more;
    if (!strstr(warnings->text, line.text) && !strstr(warnings->text, more))
        snprintf(warnings->text + used, room, "%s%s", used > 0 ? "\n" : "", added);
}
