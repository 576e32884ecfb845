#include "error.h"

#include <stdarg.h>
#include <stdio.h>

void ik_set_error(struct ik_error *error, icekeys_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);

    for (char *c = error->text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7F)
            *c = '?';
    error->status = status;
}
