#include "commands.h"

#include "util.h"

#include <string.h>

#define TAKES(name) OPTION_BIT(OPTION_##name)
#define PANEL_OPTIONS                                                                         \
    (TAKES(SIM) | TAKES(DEVICE) | TAKES(KEYS) | TAKES(SET) | TAKES(SNAPSHOT) | TAKES(TRACE) | \
     TAKES(PRESS))

struct command {
    const char *name;
    const char *operand; // What it is called in the help, or NULL if there is none.
    uint64_t options;    // Besides PANEL_OPTIONS.
    icekeys_status (*run)(struct cli *cli);
    const char *help;
};

static const struct command COMMANDS[] = {
    {"show", "FILE", TAKES(KEY) | TAKES(REGION) | TAKES(DITHER), command_show,
     "put a picture across the panel, or on one key"},
    {"play", "FILE|-", TAKES(KEY) | TAKES(FPS) | TAKES(LOOP) | TAKES(DITHER), command_play,
     "play a clip, or PBM, PGM or Y4M frames from standard input"},
    {"color", "COLOR", TAKES(KEY) | TAKES(LOWER), command_color,
     "set the backlight: '#f80', ff8800, 255,136,0 or orange"},
    {"brightness", "PERCENT", 0, command_brightness, "dim all backlights, and keep their colours"},
    {"mode", NULL, TAKES(KEY) | TAKES(GROUP) | TAKES(DISPLAY) | TAKES(BACKLIGHT) | TAKES(POSITIVE),
     command_mode, "switch parts of E3 keys on and off"},
    {"group", "N", TAKES(KEY), command_group, "put E3 keys in a group, for mode --group"},
    {"watch", NULL, TAKES(JSON) | TAKES(FOR), command_watch, "print presses and releases"},
    {"ids", NULL, TAKES(KEY) | TAKES(JSON), command_ids,
     "read the ID and serial number of E3 keys"},
    {"pattern", NULL, TAKES(LOOP), command_pattern, "number the keys and step through the colours"},
    {"noop", NULL, TAKES(KEY), command_noop, "send E3 keys their empty command"},
    {"display-param", "VALUE", TAKES(KEY), command_display_param,
     "set an SB6432's bias, refresh rate and current"},
    {"reset", NULL, TAKES(KEY), command_reset, "return NKK keys to their state at power-up"},
    {"raw", "BYTES", TAKES(KEY), command_raw, "send commands from the datasheet, in hexadecimal"},
    {"bench", NULL, TAKES(JSON) | TAKES(WORKLOAD) | TAKES(FOR), command_bench,
     "measure throughput and latency"},
    {"demo", NULL, 0, command_demo, "play an animation at full speed, and print the rate"},
    {"list", NULL, 0, command_list, "list the boards on USB"},
    {"info", NULL, 0, command_info, "describe the board and its keys"},
};

static void print_option(FILE *out, const char *before, int id, const char *after)
{
    const struct option_spec *option = &OPTIONS[id];
    fprintf(out, "%s--%s%s%s%s", before, option->name, option->value ? " " : "",
            option->value ? option->value : "", after);
}

void print_help(FILE *out)
{
    fputs("Usage: icekeys [--sim BOARD | --device SERIAL] [--keys FAMILY:COLSxROWS]\n"
          "               [--snapshot OUT.png] [--trace OUT.vcd] COMMAND\n\nCommands:\n",
          out);
    for (const struct command *command = COMMANDS; command < COMMANDS + IK_COUNT(COMMANDS);
         command++) {
        fprintf(out, "  %s%s%s", command->name, command->operand ? " " : "",
                command->operand ? command->operand : "");
        for (int id = 0; id < OPTION_COUNT; id++)
            if (command->options & OPTION_BIT(id))
                print_option(out, " [", id, "]");
        fprintf(out, "\n        %s\n", command->help);
    }

    fputs("\nOptions, before or after the command:\n", out);
    for (int id = 0; id < OPTION_COUNT; id++) {
        print_option(out, "  ", id, "\n");
        fprintf(out, "        %s\n", OPTIONS[id].help);
    }
    fputs("\nWithout hardware:  icekeys --sim icebreaker --keys sb6432:4x4 demo\n", out);
}

static icekeys_status check_arguments(struct cli *cli, const struct command *command)
{
    const struct arguments *arguments = &cli->arguments;
    for (int id = 0; id < OPTION_COUNT; id++)
        if (arguments->values[id] && !((command->options | PANEL_OPTIONS) & OPTION_BIT(id)))
            return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                           "%s does not take --%s: see \"icekeys --help\"", command->name,
                           OPTIONS[id].name);

    int words = command->operand ? 2 : 1;
    if (arguments->word_count < words)
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT, "something is missing: write %s %s",
                       command->name, command->operand);
    if (arguments->word_count > words)
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is one word too many for %s: put quotes around text with spaces",
                       arguments->words[words], command->name);
    return ICEKEYS_OK;
}

icekeys_status run_command(struct cli *cli)
{
    if (cli->arguments.word_count == 0)
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT, "no command: see \"icekeys --help\"");
    const char *name = cli->arguments.words[0];
    for (size_t i = 0; i < IK_COUNT(COMMANDS); i++) {
        if (strcmp(name, COMMANDS[i].name) == 0) {
            IK_TRY(check_arguments(cli, &COMMANDS[i]));
            return COMMANDS[i].run(cli);
        }
    }
    return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                   "unknown command \"%s\": see \"icekeys --help\"", name);
}
