#include "base/error.h"

#include "base/url.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ik_make_harmless(char *text)
{
    for (unsigned char *c = (unsigned char *)text; *c; c++) {
        bool is_second_set = c[0] == 0xC2 && c[1] >= 0x80 && c[1] <= 0x9F; // U+0080 to U+009F.
        if (is_second_set)
            memmove(c, c + 1, strlen((char *)c));
        if (is_second_set || *c < ' ' || *c == 0x7F)
            *c = '?';
    }
}

void ik_set_error(struct ik_error *error, icekeys_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);

    ik_make_harmless(error->text);
    ik_hide_passwords(error->text, sizeof error->text);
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
