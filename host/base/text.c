#include "base/text.h"

#include "base/util.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

char *ik_convert_to_utf8(const char *bytes, size_t length, const char *encoding)
{
    size_t room = 4 * length;
    char *text = calloc(room + 1, 1), *out = text, *in = NULL;
    memcpy(&in, &bytes, sizeof in); // iconv's prototype lacks a const.
    iconv_t converter = iconv_open("UTF-8", encoding);
    int opened = (intptr_t)converter != -1;
    if (!text || !opened || iconv(converter, &in, &length, &out, &room) == SIZE_MAX ||
        strlen(text) != (size_t)(out - text)) {
        free(text);
        text = NULL;
    }
    if (opened)
        iconv_close(converter);
    return text;
}

char *ik_to_utf8(const char *bytes, size_t length, const char *fallback)
{
    if (length >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0))
        return ik_convert_to_utf8(bytes, length, "UTF-16");
    if (length >= 2 && (bytes[0] == 0 || bytes[1] == 0))
        return ik_convert_to_utf8(bytes, length, bytes[0] ? "UTF-16LE" : "UTF-16BE");
    for (; length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0; length -= 3)
        bytes += 3;
    char *text = ik_convert_to_utf8(bytes, length, "UTF-8");
    return text ? text : ik_convert_to_utf8(bytes, length, fallback ? fallback : "WINDOWS-1252");
}

void ik_unescape(char *text)
{
    for (const char *from = text;; from++) {
        if (from[0] == '\\' && (from[1] == 'n' || from[1] == '\\'))
            *text++ = *++from == 'n' ? '\n' : '\\';
        else if ((*text++ = *from) == '\0')
            return;
    }
}

icekeys_status ik_parse_integer(const char *what, const char *text, long least, long most,
                                long *value, struct ik_error *error)
{
    char *end = NULL;
    errno = 0;
    long number = strtol(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    if (errno || end == text || *end || number < least || number > most)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "%s %s is out of range: give a whole number from %ld to %ld", what, text,
                       least, most);
    *value = number;
    return ICEKEYS_OK;
}

static size_t edit_distance(const char *a, const char *b)
{
    size_t row[33], length = IK_MIN(strlen(b), 32);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (tolower((unsigned char)a[i]) != b[j - 1]);
            diagonal = row[j];
            row[j] = IK_MIN(replaced, IK_MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

const char *ik_closest_word(const char *word, const char *const *choices)
{
    const char *closest = NULL;
    for (size_t least = 3; *choices; choices++) {
        size_t distance = edit_distance(word, *choices);
        if (distance < least) {
            least = distance;
            closest = *choices;
        }
    }
    return closest;
}

const char *ik_find_number_field(const char *name)
{
    const char *field = strchr(name, '%');
    while (field && field[1 + strspn(field + 1, "0123456789")] != 'd')
        field = strchr(field + 1, '%');
    return field;
}
