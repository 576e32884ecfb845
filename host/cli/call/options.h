// Parses the words and options of a command line.
#ifndef IK_CLI_CALL_OPTIONS_H
#define IK_CLI_CALL_OPTIONS_H

#include "base/error.h"
#include "cli/call/option_table.h"

#include <string.h>

enum { MAX_CLIPS = 256, MAX_PRESSES = 2048, MAX_BENCH_CLIPS = 16, MAX_NAMED_PRESSES = 256 };

struct arguments {
    const char *values[OPTION_COUNT]; // NULL if not given, and "" for a flag.
    const char **words;               // The command and its operands, and then NULL.
    int word_count;
    const char *dashed_word; // The first such word that starts with a dash. Only a label may.

    // These options may be repeated.
    const char *key_lists[MAX_CLIPS];
    int key_list_count;
    const char *times[MAX_CLIPS]; // The values of --for.
    int time_count;
    const char *clips[MAX_BENCH_CLIPS];
    int clip_count;
    char settings[512];
    icekeys_sim_press presses[MAX_PRESSES];
    size_t press_count;
    // Presses that give their key by name. Names can be looked up only once the panel is open.
    const char *named_presses[MAX_NAMED_PRESSES];
    size_t named_press_count;
};

// Returns the option that the first `length` characters of `word` name, or -1.
int find_option(const char *word, size_t length);
// Fails with "unknown option", and suggests the closest one.
icekeys_status refuse_option(const char *word, struct ik_error *error);

// Options may come anywhere before "--". The other words are moved to the front of `argv`, which
// must have room for a NULL at its end, and must last as long as `arguments`.
icekeys_status parse_arguments(struct arguments *arguments, int count, const char **argv,
                               struct ik_error *error);

// Reads the times of KEY@MS+MS into `press`, but not the key. Returns the length of KEY, or 0 if
// the text is not a press.
size_t parse_press(const char *text, icekeys_sim_press *press);

// These two parse the value of an option. They leave the result unchanged if it was not given.
icekeys_status option_integer(const struct arguments *arguments, enum option_id id, long least,
                              long most, long *value, struct ik_error *error);
// `choices` ends with NULL.
icekeys_status option_choice(const struct arguments *arguments, enum option_id id,
                             const char *const *choices, int *index, struct ik_error *error);

// These two tell which parts of a drawing command are the names of files to read.
static inline bool option_names_file(int id)
{
    return id == OPTION_ICON || id == OPTION_FONT;
}

static inline bool operands_name_files(const struct arguments *arguments)
{
    return strcmp(arguments->words[0], "show") == 0 || strcmp(arguments->words[0], "play") == 0;
}

#endif
