#include "cli/call/options.h"

#include "base/bounds.h"
#include "base/text.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// No abbreviations: a later option would make them ambiguous, and break scripts.
int find_option(const char *word, size_t length)
{
    if (strcmp(word, "-h") == 0)
        return OPTION_HELP;
    for (int id = 0; id < OPTION_COUNT && word[1] == '-'; id++)
        if (strlen(OPTIONS[id].name) + 2 == length &&
            strncmp(OPTIONS[id].name, word + 2, length - 2) == 0)
            return id;
    return -1;
}

static icekeys_status add_setting(struct arguments *arguments, const char *text,
                                  struct ik_error *error)
{
    size_t used = strlen(arguments->settings), room = sizeof arguments->settings - used;
    if ((size_t)snprintf(arguments->settings + used, room, "%s,", text) >= room)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "--set is too long: give each setting once");
    return ICEKEYS_OK;
}

// Reads `separator` and then a number of milliseconds. Returns the rest of the text, or NULL.
static const char *parse_time(const char *text, char separator, uint64_t *microseconds)
{
    if (!text || text[0] != separator || !isdigit((unsigned char)text[1]))
        return NULL;
    char *end = NULL;
    double milliseconds = strtod(text + 1, &end);
    if (milliseconds > 1e9)
        return NULL;
    *microseconds = (uint64_t)llround(1000 * milliseconds);
    return end;
}

size_t parse_press(const char *text, icekeys_sim_press *press)
{
    const char *after_key = strrchr(text, '@');
    const char *rest =
        parse_time(parse_time(after_key, '@', &press->start_us), '+', &press->length_us);
    press->bounce_us = IK_SIM_BOUNCE_US;
    return rest && !*rest && press->length_us > 0 ? (size_t)(after_key - text) : 0;
}

static icekeys_status add_press(struct arguments *arguments, const char *text,
                                struct ik_error *error)
{
    char *after_number = NULL;
    bool is_named = !isdigit((unsigned char)text[0]) && text[0] != '-';
    long key = strtol(text, &after_number, 10);
    icekeys_sim_press press = {.key = (int)key};
    size_t length = parse_press(text, &press);
    if (length == 0 || (!is_named && (after_number != text + length || key < 0 || key > INT_MAX)))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "--press %s is not a press: write KEY@MS+MS, as in 5@10+50", text);
    if (arguments->press_count == MAX_PRESSES || arguments->named_press_count == MAX_NAMED_PRESSES)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "too many presses: give at most %d, and %d by name", MAX_PRESSES,
                       MAX_NAMED_PRESSES);
    if (is_named)
        arguments->named_presses[arguments->named_press_count++] = text;
    else
        arguments->presses[arguments->press_count++] = press;
    return ICEKEYS_OK;
}

icekeys_status refuse_option(const char *word, struct ik_error *error)
{
    const char *names[OPTION_COUNT + 1] = {NULL};
    char bare[64];
    int length = (int)strcspn(word, "="), dashes = (int)strspn(word, "-");
    for (int id = 0; id < OPTION_COUNT; id++)
        names[id] = OPTIONS[id].name;
    snprintf(bare, sizeof bare, "%.*s", length - dashes, word + dashes);
    const char *closest = strlen(bare) > 2 ? ik_closest_word(bare, names) : NULL;
    if (closest)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "unknown option %.*s: did you mean --%s? See \"icekeys --help\"", length,
                       word, closest);
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "unknown option %.*s: see \"icekeys --help\"",
                   length, word);
}

// Parses the option at argv[*at], and advances `*at` if its value is the next word.
static icekeys_status take_option(struct arguments *arguments, int count, const char **argv,
                                  int *at, struct ik_error *error)
{
    const char *word = argv[*at];
    size_t length = strcspn(word, "=");
    int id = find_option(word, length);
    if (id < 0)
        return refuse_option(word, error);

    const struct option_spec *option = &OPTIONS[id];
    const char *value = word[length] ? word + length + 1 : NULL;
    if (!option->value && value)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "--%s takes no value", option->name);
    if (option->value && !value && *at + 1 < count)
        value = argv[++*at];
    if (option->value && (!value || !*value))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "--%s needs a value: --%s %s", option->name,
                       option->name, option->value);
    if (id == OPTION_SET && value)
        IK_TRY(add_setting(arguments, value, error));
    else if (id == OPTION_PRESS && value)
        IK_TRY(add_press(arguments, value, error));
    else if (id == OPTION_KEY && arguments->key_list_count < MAX_CLIPS)
        arguments->key_lists[arguments->key_list_count++] = value;
    else if (id == OPTION_FOR && arguments->time_count == MAX_CLIPS)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "too many times: give --for at most %d times",
                       MAX_CLIPS);
    else if (id == OPTION_FOR)
        arguments->times[arguments->time_count++] = value;
    else if (id == OPTION_CLIP && arguments->clip_count == MAX_BENCH_CLIPS)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "too many clips: give at most %d",
                       MAX_BENCH_CLIPS);
    else if (id == OPTION_CLIP)
        arguments->clips[arguments->clip_count++] = value;
    else if (option->value && arguments->values[id])
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "--%s is given twice: keep one",
                       option->name);
    arguments->values[id] = value ? value : "";
    return ICEKEYS_OK;
}

// Labels such as -6, -inf and --:-- start with a dash, but must not be taken for options.
static bool is_like_an_option(const char *word)
{
    size_t length = strcspn(word, "=");
    return strcmp(word, "-h") == 0 ||
           (strncmp(word, "--", 2) == 0 && isalpha((unsigned char)word[2]) &&
            isalnum((unsigned char)word[length - 1]) && strcspn(word, " ") >= length);
}

icekeys_status parse_arguments(struct arguments *arguments, int count, const char **argv,
                               struct ik_error *error)
{
    *arguments = (struct arguments){.words = argv};
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        const char *word = argv[at];
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!options_ended && is_like_an_option(word)) {
            IK_TRY(take_option(arguments, count, argv, &at, error));
        } else {
            arguments->words[arguments->word_count++] = word;
            if (!options_ended && word[0] == '-' && word[1] && !arguments->dashed_word)
                arguments->dashed_word = word;
        }
    }
    arguments->words[arguments->word_count] = NULL;
    return ICEKEYS_OK;
}

icekeys_status option_integer(const struct arguments *arguments, enum option_id id, long least,
                              long most, long *value, struct ik_error *error)
{
    char name[32];
    snprintf(name, sizeof name, "--%s", OPTIONS[id].name);
    const char *text = arguments->values[id];
    return text ? ik_parse_integer(name, text, least, most, value, error) : ICEKEYS_OK;
}

icekeys_status option_choice(const struct arguments *arguments, enum option_id id,
                             const char *const *choices, int *index, struct ik_error *error)
{
    const char *text = arguments->values[id];
    if (!text)
        return ICEKEYS_OK;
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(text, choices[i]) == 0) {
            *index = i;
            return ICEKEYS_OK;
        }
    }
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "--%s %s is unknown: choose from %s",
                   OPTIONS[id].name, text, OPTIONS[id].value);
}
