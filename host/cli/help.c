#include "cli/help.h"

#include "base/util.h"

#include <stdio.h>
#include <string.h>

enum { COLUMNS = 80, SUMMARY_COLUMN = 24, ENTRY_TEXT_INDENT = 6 };

static const struct {
    const char *syntax;
    struct option_help help;
} SETTINGS[] = {
    {"clock=HZ",
     {"Set the frequency of the keys' clock, as in 500k or 2M.", "the family's highest"}},
    {"shift=48M|24M|12M|6M", {"Set the clock of a wall's shift registers.", "48M"}},
    {"lanes=2|1", {"Choose how many SPI channels of an iCEBreaker carry uploads.", "2"}},
    {"ribbon=24M|12M", {"Set the clock of the ribbons between a head and its tiles.", "24M"}},
    {"debounce=MS", {"Allow a contact to bounce for this long, from 1 to 500.", "20"}},
    {"refresh=MS",
     {"Make the board resend everything to its keys at this interval, from 20 to 30000, even "
      "without a host.",
      "0, which means never"}},
    {"switches=yes|no", {"Write no for keys that are only displays.", "yes"}},
    {"enhanced=yes|no", {"Write no for sb6432 keys that lack the enhanced command set.", "yes"}},
    {"write=bytes|nibbles",
     {"Choose the command that sends pictures to E3 keys.",
      "bytes for sb6432, and nibbles for sd3624"}},
    {"colors=rgb|64", {"Choose the command that sends colours to E3 keys.", "rgb"}},
    {"flush=yes|no",
     {"Choose whether E3 keys get the bytes that end an interrupted command, at start-up, at a "
      "resync and at each refresh.",
      "yes"}},
    {"reply-timeout=MS", {"Wait this long for the ID of an E3 key, from 1 to 65.", "10"}},
    {"edge=falling|both",
     {"Choose the clock edges for which the data of sd3624, rgb16 and lc24 keys is timed.",
      "falling for sd3624, and both for the others"}},
    {"gap=MS", {"Set the pause that nkk64x32 keys get after a picture, from 0 to 100.", "16"}},
    {"contrast=PERCENT",
     {"Set the frequency register of rgb16 and lc24 keys, from 25 to 100 percent of the clock.",
      "25"}},
};

// A paragraph that is being printed, wrapped at spaces.
struct paragraph {
    int indent, column;
};

// Prints the words of `text`, with `ending` attached to the last one.
static void add_words(struct paragraph *paragraph, const char *text, const char *ending)
{
    while (*text) {
        int length = (int)strcspn(text, " ");
        const char *suffix = text[length] ? "" : ending;
        if (paragraph->column + 1 + length + (int)strlen(suffix) > COLUMNS) {
            putchar('\n');
            paragraph->column = 0;
        }
        int spaces = paragraph->column == 0 ? paragraph->indent : 1;
        paragraph->column += printf("%*s%.*s%s", spaces, "", length, text, suffix);
        text += length + (text[length] == ' ');
    }
}

static void print_paragraph(const char *text)
{
    add_words(&(struct paragraph){.indent = 0}, text, "");
    putchar('\n');
}

// Prints the description below an option or a setting.
static void print_entry_text(struct option_help help)
{
    struct paragraph paragraph = {.indent = ENTRY_TEXT_INDENT};
    add_words(&paragraph, help.text, "");
    if (help.default_value) {
        add_words(&paragraph, "The default is", "");
        add_words(&paragraph, help.default_value, ".");
    }
    putchar('\n');
}

// `command` is NULL for the options that belong to no one command.
static void print_options(const bool options[OPTION_COUNT], const struct command *command)
{
    puts("\nOptions:");
    for (int id = 0; id < OPTION_COUNT; id++) {
        const struct option_spec *option = &OPTIONS[id];
        if (!options[id])
            continue;
        printf("  --%s%s%s\n", option->name, option->value ? " " : "",
               option->value ? option->value : "");
        bool has_own_help = command && command->option_help[id].text;
        print_entry_text(has_own_help ? command->option_help[id] : option->help);
    }
}

static bool starts_task(size_t index)
{
    return index == 0 || COMMANDS[index].task != COMMANDS[index - 1].task;
}

void print_overview(void)
{
    puts("Usage: icekeys [--sim BOARD] [--keys FAMILY:COLSxROWS | --panel FILE] COMMAND");
    for (size_t i = 0; i < COMMAND_COUNT;) {
        const struct command *first = &COMMANDS[i];
        if (starts_task(i))
            printf("\n%s:\n", TASK_HEADINGS[first->task]);
        int column = printf("  %s", first->name);
        while (++i < COMMAND_COUNT && !COMMANDS[i].summary)
            column += printf(", %s", COMMANDS[i].name);
        printf("%*s%s\n", SUMMARY_COLUMN - column, "", first->summary);
    }
    puts("\nHelp on one command:     icekeys help COMMAND\n"
         "Choosing the panel:      icekeys help options\n"
         "Try it with no hardware: icekeys --sim icebreaker --keys sb6432:4x4 demo");
}

static void print_example(const char *example)
{
    puts("\nExample:");
    while (*example) {
        int length = (int)strcspn(example, "\n");
        printf("  %.*s\n", length, example);
        example += length + (example[length] == '\n');
    }
}

static void describe_command(const struct command *command)
{
    bool has_options = memchr(command->options, true, sizeof command->options);
    printf("Usage: icekeys %s%s%s%s\n\n", command->name, command->operand ? " " : "",
           command->operand ? command->operand : "", has_options ? " [OPTION]..." : "");
    print_paragraph(command->description);
    if (needs_open_panel(command)) {
        putchar('\n');
        print_paragraph("This command needs a panel that stays open. Use it as a line in "
                        "\"icekeys pipe\", or while \"icekeys serve\" is running.");
    }
    if (has_options)
        print_options(command->options, command);
    print_example(command->example);
}

void print_command_help(const struct command *command)
{
    describe_command(command);
    puts("\nFor the options that choose the panel, see \"icekeys help options\".");
}

static void print_common_options(void)
{
    static const bool common[OPTION_COUNT] = {PANEL_OPTIONS, TAKES(SOCKET), TAKES(VERSION),
                                              TAKES(HELP)};
    print_paragraph("Most of these options choose the panel: its boards, its keys and their "
                    "settings. Any option can come before or after the command. To use a real "
                    "board, give --keys or --panel. To use a virtual board, add --sim. A running "
                    "service takes the command if no option names a board, and if either no keys "
                    "are named or no board is free.");
    print_options(common, NULL);
    puts("\nSettings for --set:");
    for (size_t i = 0; i < IK_COUNT(SETTINGS); i++) {
        printf("  %s\n", SETTINGS[i].syntax);
        print_entry_text(SETTINGS[i].help);
    }
}

static void print_all_help(void)
{
    print_common_options();
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (starts_task(i))
            printf("\n== %s ==\n", TASK_HEADINGS[COMMANDS[i].task]);
        putchar('\n');
        describe_command(&COMMANDS[i]);
    }
}

icekeys_status command_help(struct cli *cli)
{
    static const char *const topics[] = {"options", "all", NULL};
    const char *name = cli->arguments.words[1];
    if (cli->arguments.word_count == 1)
        print_overview();
    else if (command_named(name))
        print_command_help(command_named(name));
    else if (strcmp(name, "options") == 0)
        print_common_options();
    else if (strcmp(name, "all") == 0)
        print_all_help();
    else
        return refuse_command(name, topics, &cli->console.error);
    return ICEKEYS_OK;
}
