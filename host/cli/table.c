#include "cli/table.h"

#include "base/util.h"
#include "cli/commands/commands.h"

#include <string.h>

#define TAKES(name) OPTION_BIT(OPTION_##name)
#define PANEL_OPTIONS                                                                    \
    (TAKES(SIM) | TAKES(DEVICE) | TAKES(KEYS) | TAKES(PANEL) | TAKES(GAP) | TAKES(SET) | \
     TAKES(SNAPSHOT) | TAKES(TRACE) | TAKES(PRESS) | TAKES(USB_DELAY) | TAKES(USB_JITTER))
#define ICON_OPTIONS \
    (TAKES(DITHER) | TAKES(AS) | TAKES(THRESHOLD) | TAKES(INVERT) | TAKES(BACKGROUND))
#define PICTURE_OPTIONS (TAKES(KEY) | ICON_OPTIONS | TAKES(FIT) | TAKES(LIGHT_KEYS))
#define PLAY_OPTIONS (TAKES(LOOP) | TAKES(LOOPS) | TAKES(FOR))
#define LABEL_OPTIONS                                                                          \
    (TAKES(FONT) | TAKES(ICON) | TAKES(SIZE) | TAKES(SIZE_OF) | TAKES(ALIGN) | TAKES(VALIGN) | \
     TAKES(TITLE) | TAKES(BAR) | TAKES(SCROLL) | TAKES(SPEED))

enum place { ANYWHERE, NOT_IN_PIPE };

struct command {
    const char *name;
    const char *operand; // What it is called in the help, or NULL if there is none.
    uint64_t options;    // Besides PANEL_OPTIONS.
    icekeys_status (*run)(struct cli *cli);
    enum place place;
    const char *help;
};

static const struct command COMMANDS[] = {
    {"show", "FILE", PICTURE_OPTIONS | TAKES(REGION), command_show, ANYWHERE,
     "put a picture across the panel, or on keys"},
    {"play", "FILE|-", PICTURE_OPTIONS | TAKES(FPS) | PLAY_OPTIONS, command_play, ANYWHERE,
     "play a clip, or frames from standard input; several in turn, or with a --key each at once"},
    {"text", "STRING", TAKES(KEY) | LABEL_OPTIONS | ICON_OPTIONS | PLAY_OPTIONS, command_text,
     ANYWHERE, "draw a label, in which \\n ends a line; or several in one size, with a --key each"},
    {"color", "COLOR", TAKES(KEY) | TAKES(LOWER), command_color, ANYWHERE,
     "set the backlight: '#f80', ff8800, 255,136,0 or orange"},
    {"brightness", "PERCENT", 0, command_brightness, ANYWHERE,
     "dim all backlights, and keep their colours"},
    {"mode", NULL, TAKES(KEY) | TAKES(GROUP) | TAKES(DISPLAY) | TAKES(BACKLIGHT) | TAKES(POSITIVE),
     command_mode, ANYWHERE, "switch parts of E3 keys on and off"},
    {"group", "N", TAKES(KEY), command_group, ANYWHERE, "put E3 keys in a group, for mode --group"},
    {"start", NULL, 0, command_start, NOT_IN_PIPE,
     "show the panel file's labels, pictures and colours again"},
    {"resync", NULL, 0, command_resync, ANYWHERE,
     "bring back keys that have lost power or been replaced"},
    {"watch", NULL, TAKES(JSON) | TAKES(FOR), command_watch, ANYWHERE,
     "print presses and releases"},
    {"ids", NULL, TAKES(KEY) | TAKES(JSON), command_ids, ANYWHERE,
     "read the ID and serial number of E3 keys"},
    {"pipe", NULL, 0, command_pipe, NOT_IN_PIPE,
     "read commands from standard input, and print replies and key events as JSON"},
    {"sim", NULL, TAKES(HTTP_PORT) | TAKES(SOCKET), command_sim, NOT_IN_PIPE,
     "keep a virtual board running for other programs, and show it in a browser"},
    {"companion", "HOST[:PORT]", TAKES(BITMAPS) | TAKES(ID), command_companion, NOT_IN_PIPE,
     "be a surface of Bitfocus Companion, until stopped"},
    {"flash", "BOARD", 0, command_flash, NOT_IN_PIPE,
     "program a board with iceprog: icebreaker, icebreaker-wall or hx8k"},
    {"pattern", NULL, TAKES(LOOP), command_pattern, NOT_IN_PIPE,
     "number the keys and step through the colours"},
    {"noop", NULL, TAKES(KEY), command_noop, ANYWHERE, "send E3 keys their empty command"},
    {"display-param", "VALUE", TAKES(KEY), command_display_param, ANYWHERE,
     "set an SB6432's bias, refresh rate and current"},
    {"reset", NULL, TAKES(KEY), command_reset, ANYWHERE,
     "return NKK keys to their state at power-up"},
    {"raw", "BYTES", TAKES(KEY), command_raw, ANYWHERE,
     "send commands from the datasheet, in hexadecimal"},
    {"bench", NULL,
     TAKES(JSON) | TAKES(WORKLOAD) | TAKES(FOR) | TAKES(CLIP) | TAKES(FIT) | TAKES(DITHER) |
         TAKES(LIGHT_KEYS) | TAKES(FPS) | TAKES(COMPARE) | TAKES(PLOT),
     command_bench, NOT_IN_PIPE, "measure throughput and latency"},
    {"demo", NULL, 0, command_demo, NOT_IN_PIPE,
     "play an animation at full speed, and print the rate"},
    {"doctor", NULL, TAKES(JSON) | TAKES(FOR), command_doctor, NOT_IN_PIPE,
     "check all from USB to the keys' IDs, and name a cure; --for waits for a press"},
    {"list", NULL, 0, command_list, NOT_IN_PIPE, "list the boards"},
    {"info", NULL, TAKES(JSON), command_info, ANYWHERE,
     "describe the board and its keys; as JSON, a line for each key"},
};

enum { HELP_COLUMNS = 80 };

static const char *spell_option(int id, char text[HELP_COLUMNS])
{
    const struct option_spec *option = &OPTIONS[id];
    snprintf(text, HELP_COLUMNS, "--%s%s%s", option->name, option->value ? " " : "",
             option->value ? option->value : "");
    return text;
}

static void print_synopsis(FILE *out, const struct command *command)
{
    int column = fprintf(out, "  %s%s%s", command->name, command->operand ? " " : "",
                         command->operand ? command->operand : "");
    for (int id = 0; id < OPTION_COUNT; id++) {
        char option[HELP_COLUMNS];
        if (!(command->options & OPTION_BIT(id)))
            continue;
        if (column + (int)strlen(spell_option(id, option)) + 3 > HELP_COLUMNS)
            column = fprintf(out, "\n     ");
        column += fprintf(out, " [%s]", option);
    }
}

void print_help(FILE *out)
{
    fputs(
        "Usage: icekeys [--sim BOARD | --device SERIAL] [--keys FAMILY:COLSxROWS | --panel FILE]\n"
        "               [--snapshot OUT.png] [--trace OUT.vcd] COMMAND\n\nCommands:\n",
        out);
    for (const struct command *command = COMMANDS; command < COMMANDS + IK_COUNT(COMMANDS);
         command++) {
        print_synopsis(out, command);
        fprintf(out, "\n        %s\n", command->help);
    }

    fputs("\nOptions, before or after the command:\n", out);
    for (int id = 0; id < OPTION_COUNT; id++) {
        char option[HELP_COLUMNS];
        fprintf(out, "  %s\n        %s\n", spell_option(id, option), OPTIONS[id].help);
    }
    fputs("\nWithout hardware:  icekeys --sim icebreaker --keys sb6432:4x4 demo\n", out);
}

static icekeys_status check_arguments(struct cli *cli, const struct command *command)
{
    struct console *console = &cli->console;
    const struct arguments *arguments = &cli->arguments;
    if (cli->in_pipe && command->place == NOT_IN_PIPE)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "%s does not work in a pipe: run it on its own", command->name);
    uint64_t allowed = command->options | (cli->in_pipe ? 0 : PANEL_OPTIONS);
    for (int id = 0; id < OPTION_COUNT; id++)
        if (arguments->values[id] && !(allowed & OPTION_BIT(id)))
            return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                           "%s does not take --%s: see \"icekeys --help\"", command->name,
                           OPTIONS[id].name);

    int words = command->operand ? 2 : 1;
    if (arguments->word_count < words)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT, "something is missing: write %s %s",
                       command->name, command->operand);
    bool has_key_each = arguments->key_list_count == arguments->word_count - 1;
    if (command->run == command_play || (command->run == command_text && has_key_each))
        words = 1 + MAX_CLIPS;
    else if (arguments->key_list_count > 1)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "--key is given twice: write a list, as in --key 0-3,7");
    if (arguments->dashed_word && (command->run != command_text || arguments->word_count > words))
        return refuse_option(arguments->dashed_word, &console->error);
    if (arguments->word_count > words)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is one word too many for %s: put quotes around text with spaces",
                       arguments->words[words], command->name);
    return ICEKEYS_OK;
}

icekeys_status run_command(struct cli *cli)
{
    if (cli->arguments.word_count == 0)
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "no command: see \"icekeys --help\"");
    const char *name = cli->arguments.words[0];
    if (name == cli->arguments.dashed_word)
        return refuse_option(name, &cli->console.error);
    for (size_t i = 0; i < IK_COUNT(COMMANDS); i++) {
        if (strcmp(name, COMMANDS[i].name) == 0) {
            IK_TRY(check_arguments(cli, &COMMANDS[i]));
            return COMMANDS[i].run(cli);
        }
    }
    return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                   "unknown command \"%s\": see \"icekeys --help\"", name);
}
