#include "cli/table.h"

#include "base/text.h"
#include "base/util.h"
#include "cli/commands/commands.h"

#include <string.h>

#define TAKES(name) OPTION_BIT(OPTION_##name)
#define PANEL_OPTIONS                                                                    \
    (TAKES(SIM) | TAKES(DEVICE) | TAKES(KEYS) | TAKES(PANEL) | TAKES(GAP) | TAKES(SET) | \
     TAKES(SNAPSHOT) | TAKES(TRACE) | TAKES(PRESS) | TAKES(USB_DELAY) | TAKES(USB_JITTER))
#define ICON_OPTIONS \
    (TAKES(DITHER) | TAKES(AS) | TAKES(THRESHOLD) | TAKES(INVERT) | TAKES(BACKGROUND))
#define PICTURE_OPTIONS (TAKES(KEY) | TAKES(COLOR) | ICON_OPTIONS | TAKES(FIT) | TAKES(LIGHT_KEYS))
#define PLAY_OPTIONS (TAKES(LOOP) | TAKES(LOOPS) | TAKES(FOR))
#define LABEL_OPTIONS                                                                          \
    (TAKES(FONT) | TAKES(ICON) | TAKES(SIZE) | TAKES(SIZE_OF) | TAKES(ALIGN) | TAKES(VALIGN) | \
     TAKES(TITLE) | TAKES(BAR) | TAKES(SCROLL) | TAKES(SPEED))
#define SURFACE_OPTIONS                                                                         \
    (TAKES(COMPANION) | TAKES(COMPANION_KEYS) | TAKES(BITMAPS) | TAKES(ID) | TAKES(RAW_PANEL) | \
     TAKES(RAW_PANEL_KEYS))

const struct command COMMANDS[] = {
    {"show", "FILE", PICTURE_OPTIONS | TAKES(REGION), command_show, STAGES,
     "put a picture across the panel, or on keys"},
    {"play", "FILE|-", PICTURE_OPTIONS | TAKES(FPS) | PLAY_OPTIONS, command_play, STAGES,
     "play a clip, or frames from standard input; several in turn, or with a --key each at once"},
    {"text", "STRING", TAKES(KEY) | TAKES(COLOR) | LABEL_OPTIONS | ICON_OPTIONS | PLAY_OPTIONS,
     command_text, STAGES,
     "draw a label, in which \\n ends a line; or several in one size, with a --key each"},
    {"clear", NULL, TAKES(KEY) | TAKES(COLOR), command_clear, STAGES,
     "blank keys, stop their clips and blinking, and light them white"},
    {"color", "COLOR", TAKES(KEY) | TAKES(LOWER), command_color, STAGES,
     "set the backlight: '#f80', ff8800, 255,136,0 or orange"},
    {"brightness", "PERCENT", 0, command_brightness, STAGES,
     "dim all backlights, and keep their colours"},
    {"mode", NULL, TAKES(KEY) | TAKES(GROUP) | TAKES(DISPLAY) | TAKES(BACKLIGHT) | TAKES(POSITIVE),
     command_mode, STAGES, "switch parts of E3 keys on and off"},
    {"group", "N", TAKES(KEY), command_group, STAGES, "put E3 keys in a group, for mode --group"},
    {"start", NULL, 0, command_start, STAGES,
     "show the panel file's labels, pictures and colours again"},
    {"resync", NULL, 0, command_resync, ACTS,
     "bring back keys that have lost power or been replaced"},
    {"watch", NULL, TAKES(JSON) | TAKES(FOR), command_watch, ACTS, "print presses and releases"},
    {"ids", NULL, TAKES(KEY) | TAKES(JSON), command_ids, ACTS,
     "read the ID and serial number of E3 keys"},
    {"pipe", NULL, 0, command_pipe, ALONE,
     "read commands from standard input, and print replies and key events as JSON"},
    {"serve", NULL,
     TAKES(SOCKET) | TAKES(GROUP) | TAKES(HTTP_PORT) | TAKES(GATEWARE) | SURFACE_OPTIONS,
     command_serve, ALONE, "own the panel, so that many commands and scripts can use it at once"},
    {"blink", "on|off|COLOR", TAKES(KEY) | TAKES(PERIOD), command_blink, STAGES_IF_OPEN,
     "change the backlight to dark or a colour and back, in step"},
    {"hold", "MS|off", TAKES(KEY), command_hold, STAGES_IF_OPEN,
     "report a key that has been down for so long"},
    {"sleep", "MS|off|now", TAKES(BRIGHTNESS), command_sleep, STAGES_IF_OPEN,
     "dim the panel when it has been idle, and swallow the press that wakes it"},
    {"wake", NULL, 0, command_wake, STAGES_IF_OPEN, "end that sleep"},
    {"stop", NULL, TAKES(KEY), command_stop, STAGES_IF_OPEN, "stop clips and scrolling labels"},
    {"held", NULL, 0, command_held, ACTS_IF_OPEN, "print the keys that are down"},
    {"wait", NULL, TAKES(CLIPS) | TAKES(KEY), command_wait, ACTS_IF_OPEN,
     "wait until the keys show all that has been sent"},
    {"begin", NULL, 0, command_of_batch, ACTS,
     "in a pipe, make the lines up to commit one change: all or nothing"},
    {"commit", NULL, 0, command_of_batch, ACTS, "show that change"},
    {"abort", NULL, 0, command_of_batch, ACTS, "drop it"},
    {"sim", NULL, TAKES(HTTP_PORT) | TAKES(SOCKET) | TAKES(GATEWARE), command_sim, ALONE,
     "keep a virtual board running for other programs, and show it in a browser"},
    {"companion", "HOST[:PORT],...", TAKES(BITMAPS) | TAKES(ID), command_companion, ALONE,
     "be a surface of Bitfocus Companion until stopped, failing over to the next server"},
    {"raw-panel", NULL, TAKES(LISTEN), command_raw_panel, ALONE,
     "be a SKAARHOJ Raw Panel until stopped, for Sofie and other clients"},
    {"flash", "BOARD", 0, command_flash, ALONE,
     "program a board with iceprog: icebreaker, icebreaker-wall or hx8k"},
    {"pattern", NULL, TAKES(LOOP), command_pattern, ALONE,
     "number the keys and step through the colours"},
    {"noop", NULL, TAKES(KEY), command_noop, ACTS, "send E3 keys their empty command"},
    {"display-param", "VALUE", TAKES(KEY), command_display_param, ACTS,
     "set an SB6432's bias, refresh rate and current"},
    {"reset", NULL, TAKES(KEY), command_reset, ACTS, "return NKK keys to their state at power-up"},
    {"raw", "BYTES", TAKES(KEY), command_raw, ACTS,
     "send commands from the datasheet, in hexadecimal"},
    {"bench", NULL,
     TAKES(JSON) | TAKES(WORKLOAD) | TAKES(FOR) | TAKES(CLIP) | TAKES(FIT) | TAKES(DITHER) |
         TAKES(LIGHT_KEYS) | TAKES(FPS) | TAKES(COMPARE) | TAKES(PLOT),
     command_bench, ALONE, "measure throughput and latency"},
    {"demo", NULL, 0, command_demo, ALONE, "play an animation at full speed, and print the rate"},
    {"doctor", NULL, TAKES(JSON) | TAKES(FOR), command_doctor, ALONE,
     "check all from USB to the keys' IDs, and name a cure; --for waits for a press"},
    {"list", NULL, 0, command_list, ALONE, "list the boards"},
    {"info", NULL, TAKES(JSON), command_info, ACTS,
     "describe the board and its keys; as JSON, a line for each key"},
};

const size_t COMMAND_COUNT = IK_COUNT(COMMANDS);

bool can_be_served(const struct command *command)
{
    return command->place != ALONE || command->run == command_pipe;
}

static icekeys_status check_arguments(struct cli *cli, const struct command *command)
{
    struct console *console = &cli->console;
    const struct arguments *arguments = &cli->arguments;
    if (cli->in_pipe && command->place == ALONE)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "%s does not work in a pipe: run it on its own", command->name);
    uint64_t allowed = command->options | (cli->in_pipe ? 0 : PANEL_OPTIONS);
    if (!cli->in_pipe && can_be_served(command))
        allowed |= TAKES(SOCKET);
    for (int id = 0; id < OPTION_COUNT; id++)
        if (arguments->values[id] && !(allowed & OPTION_BIT(id)))
            return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                           "%s does not take --%s: see \"icekeys %s --help\"", command->name,
                           OPTIONS[id].name, command->name);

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
    if (arguments->word_count > words && command->run == command_companion)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is one word too many: write the servers as a list, as in main,spare",
                       arguments->words[words]);
    if (arguments->word_count > words)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is one word too many for %s: put quotes around text with spaces",
                       arguments->words[words], command->name);
    return ICEKEYS_OK;
}

icekeys_status find_command(struct cli *cli, const struct command **command)
{
    struct ik_error *error = &cli->console.error;
    const char *name = cli->arguments.words[0], *names[IK_COUNT(COMMANDS) + 1] = {NULL};
    if (cli->arguments.word_count == 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "no command: see \"icekeys --help\"");
    if (name == cli->arguments.dashed_word) {
        refuse_option(name, error);
        return ICEKEYS_ERROR_ARGUMENT;
    }
    for (size_t i = 0; i < IK_COUNT(COMMANDS); i++) {
        *command = &COMMANDS[i];
        names[i] = COMMANDS[i].name;
        if (strcmp(name, names[i]) == 0)
            return ICEKEYS_OK;
    }
    const char *closest = ik_closest_word(name, names);
    if (closest)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "unknown command \"%s\": did you mean %s? See \"icekeys --help\"", name,
                       closest);
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "unknown command \"%s\": see \"icekeys --help\"",
                   name);
}

icekeys_status check_command(struct cli *cli, bool *only_stages)
{
    const struct command *command = NULL;
    IK_TRY(find_command(cli, &command));
    *only_stages = command->place == STAGES || command->place == STAGES_IF_OPEN;
    return check_arguments(cli, command);
}

icekeys_status run_command(struct cli *cli)
{
    const struct command *command = NULL;
    IK_TRY(find_command(cli, &command));
    if (!cli->in_pipe && (command->place == STAGES_IF_OPEN || command->place == ACTS_IF_OPEN))
        return ik_fail(
            &cli->console.error, ICEKEYS_ERROR_ARGUMENT,
            "%s needs a panel that stays open: use it in a pipe, or start \"icekeys serve\"",
            command->name);
    return command->run(cli);
}
