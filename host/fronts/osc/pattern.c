#include "fronts/osc/pattern.h"

#include <ctype.h>
#include <lo/lo.h>
#include <string.h>

#define refuse(...) ik_fail(error, ICEKEYS_ERROR_ARGUMENT, __VA_ARGS__)

bool osc_is_pattern(const char *text)
{
    return strpbrk(text, "*?[]{}") != NULL;
}

static void append_in_lower_case(char *text, const char *more, size_t length)
{
    text = strchr(text, '\0');
    for (size_t i = 0; i < length; i++)
        *text++ = (char)tolower((unsigned char)more[i]);
    *text = '\0';
}

// Returns the length of the set, list or single character at the start of the text, or 0 if that is
// not sound. OSC has no wildcards within a list.
static size_t length_of_element(const char *text)
{
    if (!strchr("[]{}", text[0]))
        return 1;
    size_t end = 1 + strcspn(text + 1, "*?[]{}");
    if (text[0] == '{')
        return text[end] == '}' ? end + 1 : 0;
    bool is_empty = end == 1 || (end == 2 && text[1] == '!');
    return text[0] == '[' && text[end] == ']' && !is_empty ? end + 1 : 0;
}

static size_t count_choices(const char *list)
{
    size_t count = 1;
    for (; *list != '}'; list++)
        count += *list == ',';
    return count;
}

// Makes a copy of every alternative for each choice of the list. The first copies are the
// originals, so they are extended last.
static void multiply(struct osc_pattern *pattern, const char *list)
{
    size_t before = pattern->count, choices = count_choices(list);
    for (size_t left = choices; left-- > 0; list += strcspn(list + 1, ",}") + 1)
        for (size_t i = 0; i < before; i++) {
            char *copy = pattern->alternatives[left * before + i];
            memmove(copy, pattern->alternatives[i], sizeof pattern->alternatives[i]);
            append_in_lower_case(copy, list + 1, strcspn(list + 1, ",}"));
        }
    pattern->count *= choices;
}

icekeys_status osc_pattern_parse(struct osc_pattern *pattern, const char *text,
                                 struct ik_error *error)
{
    size_t stars = 0;
    pattern->count = 1;
    pattern->alternatives[0][0] = '\0';
    for (size_t length = 0; *text; text += length) {
        length = length_of_element(text);
        if (length == 0)
            return refuse("the pattern's brackets make no sense: write as in [0-3] or {1,12}");
        stars += *text == '*';
        size_t count = pattern->count * (*text == '{' ? count_choices(text) : 1);
        if (stars > OSC_MOST_STARS ||
            count > (stars > 0 ? OSC_MOST_ALTERNATIVES_WITH_STARS : OSC_MOST_ALTERNATIVES))
            return refuse("the pattern is too intricate: give at most %d alternatives, or %d with "
                          "up to %d stars",
                          OSC_MOST_ALTERNATIVES, OSC_MOST_ALTERNATIVES_WITH_STARS, OSC_MOST_STARS);
        if (*text == '{')
            multiply(pattern, text);
        for (size_t i = 0; i < pattern->count && *text != '{'; i++)
            append_in_lower_case(pattern->alternatives[i], text, length);
    }
    return ICEKEYS_OK;
}

bool osc_pattern_matches(const struct osc_pattern *pattern, const char *name)
{
    char lower[OSC_LONGEST_PATTERN + 1];
    lower[0] = '\0';
    append_in_lower_case(lower, name, strnlen(name, OSC_LONGEST_PATTERN));
    for (size_t i = 0; i < pattern->count; i++)
        if (lo_pattern_match(lower, pattern->alternatives[i]))
            return true;
    return false;
}
