#include "options.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const struct option_spec OPTIONS[OPTION_COUNT] = {
    [OPTION_SIM] = {"sim", "BOARD", "use a virtual board: icebreaker"},
    [OPTION_DEVICE] = {"device", "SERIAL", "use this board; needed if several are plugged in"},
    [OPTION_KEYS] = {"keys", "FAMILY:COLSxROWS", "sb6432, sd3624, nkk64x32, rgb16 or lc24"},
    [OPTION_SNAPSHOT] = {"snapshot", "OUT.png", "draw the virtual panel at the end"},
    [OPTION_TRACE] = {"trace", "OUT.vcd", "record the virtual keys' terminals"},
    [OPTION_KEY] = {"key", "N", "one key, counted from 0 in reading order"},
    [OPTION_DITHER] = {"dither", "none|ordered|diffusion", "how grey becomes dark and light"},
    [OPTION_FPS] = {"fps", "N|max", "frames a second; max shows all, as fast as the board can"},
    [OPTION_LOOP] = {"loop", NULL, "play until interrupted"},
    [OPTION_HELP] = {"help", NULL, "print this"},
};

// No abbreviations: a later option would make them ambiguous, and break scripts.
static int find_option(const char *word, size_t length)
{
    if (strcmp(word, "-h") == 0)
        return OPTION_HELP;
    for (int id = 0; id < OPTION_COUNT && word[1] == '-'; id++)
        if (strlen(OPTIONS[id].name) + 2 == length &&
            strncmp(OPTIONS[id].name, word + 2, length - 2) == 0)
            return id;
    return -1;
}

// Moves `*at` on if the value is the next word.
static icekeys_status take_option(struct arguments *arguments, int count, char *const *argv,
                                  int *at, struct ik_error *error)
{
    const char *word = argv[*at];
    size_t length = strcspn(word, "=");
    int id = find_option(word, length);
    if (id < 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "unknown option %.*s: see \"icekeys --help\"",
                       (int)length, word);

    const struct option_spec *option = &OPTIONS[id];
    const char *value = word[length] ? word + length + 1 : NULL;
    if (!option->value && value)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "--%s takes no value", option->name);
    if (option->value && !value && *at + 1 < count)
        value = argv[++*at];
    if (option->value && (!value || !*value))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "--%s needs a value: --%s %s", option->name,
                       option->name, option->value);
    if (option->value && arguments->values[id])
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "--%s is given twice: keep one",
                       option->name);
    arguments->values[id] = value ? value : "";
    return ICEKEYS_OK;
}

icekeys_status parse_arguments(struct arguments *arguments, int count, char *const *argv,
                               struct ik_error *error)
{
    *arguments = (struct arguments){.word_count = 0};
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        const char *word = argv[at];
        if (!options_ended && strcmp(word, "--") == 0)
            options_ended = true;
        else if (!options_ended && word[0] == '-' && word[1] != '\0')
            IK_TRY(take_option(arguments, count, argv, &at, error));
        else if (arguments->word_count < MAX_WORDS)
            arguments->words[arguments->word_count++] = word;
    }
    return ICEKEYS_OK;
}

icekeys_status option_integer(const struct arguments *arguments, enum option_id id, long least,
                              long most, long *value, struct ik_error *error)
{
    const char *text = arguments->values[id];
    if (!text)
        return ICEKEYS_OK;
    char *end = NULL;
    errno = 0;
    long number = strtol(text, &end, 10);
    if (errno || end == text || *end || number < least || number > most)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "--%s %s is out of range: give a whole number from %ld to %ld",
                       OPTIONS[id].name, text, least, most);
    *value = number;
    return ICEKEYS_OK;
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
