#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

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

icekeys_status ik_take_struct(void *ours, size_t our_size, const void *theirs,
                              struct ik_error *error)
{
    size_t size = theirs ? *(const size_t *)theirs : 0;
    if (size < sizeof size)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "no options: pass a struct whose size member is its sizeof");
    for (size_t i = our_size; i < size; i++)
        if (((const uint8_t *)theirs)[i] != 0)
            return ik_fail(error, ICEKEYS_ERROR_NOT_SUPPORTED,
                           "an option is newer than this libicekeys: install a later release");
    memcpy(ours, theirs, size < our_size ? size : our_size);
    return ICEKEYS_OK;
}
