#include "cli/table.h"

#include "base/text.h"
#include "base/util.h"
#include "cli/commands/commands.h"

#include <string.h>

#define ICON_OPTIONS TAKES(DITHER), TAKES(AS), TAKES(THRESHOLD), TAKES(INVERT), TAKES(BACKGROUND)
#define PICTURE_OPTIONS \
    TAKES(KEY), TAKES(COLOR), ICON_OPTIONS, TAKES(TURN), TAKES(FIT), TAKES(LIGHT_KEYS)
#define PLAY_OPTIONS TAKES(LOOP), TAKES(LOOPS), TAKES(FOR)
#define LABEL_OPTIONS                                                                   \
    TAKES(FONT), TAKES(ICON), TAKES(SIZE), TAKES(SIZE_OF), TAKES(ALIGN), TAKES(VALIGN), \
        TAKES(TITLE), TAKES(TITLE_STYLE), TAKES(BAR), TAKES(BAR_STYLE), TAKES(MARGIN),  \
        TAKES(TURN), TAKES(SCROLL), TAKES(SPEED)
#define SURFACE_OPTIONS                                                                   \
    TAKES(COMPANION), TAKES(COMPANION_KEYS), TAKES(BITMAPS), TAKES(ID), TAKES(RAW_PANEL), \
        TAKES(RAW_PANEL_KEYS), TAKES(OSC), TAKES(OSC_KEYS), TAKES(OSC_TO), TAKES(OSC_FOLDER)

const char *const TASK_HEADINGS[TASK_COUNT] = {
    [TASK_DRAWING] = "Drawing and lighting",
    [TASK_PRESSES] = "Reading presses",
    [TASK_SHARING] = "Keeping a panel open and sharing it",
    [TASK_SETTING_UP] = "Setting up and diagnosing",
    [TASK_ONE_FAMILY] = "Commands for particular key families",
};

// The help lists the commands in this order, so keep those of one task together.
const struct command COMMANDS[] = {
    {
        .name = "text",
        .operand = "STRING",
        .options = {TAKES(KEY), TAKES(COLOR), LABEL_OPTIONS, ICON_OPTIONS, PLAY_OPTIONS},
        .run = command_text,
        .kind = STAGES,
        .task = TASK_DRAWING,
        .summary = "Draw a label",
        .description = "Draw a label in the largest size that fits. In STRING, \\n starts a new "
                       "line. To draw several labels in one size, give a --key for each. --speed, "
                       "--loop, --loops and --for need --scroll.",
        .example = "icekeys --keys sb6432:4x4 text 'Camera 1' --key 5 --color red",
        .option_help[OPTION_KEY] = {"Draw on these keys, given by number, range or name, as in "
                                    "0-3,7,cam1. Each of them gets the whole label.",
                                    "to span the panel"},
    },
    {
        .name = "show",
        .operand = "FILE",
        .options = {PICTURE_OPTIONS, TAKES(REGION), TAKES(RAW)},
        .run = command_show,
        .kind = STAGES,
        .task = TASK_DRAWING,
        .summary = "Show a picture",
        .description =
            "Show a picture across the panel, or on some keys. FILE can be a PNG, JPEG, SVG, GIF "
            "or WebP file, or one of many other formats. Write - to read standard input.",
        .example = "icekeys --keys sb6432:4x4 show logo.svg --key 3",
        .option_help[OPTION_KEY] = {"Draw on these keys, given by number, range or name, as in "
                                    "0-3,7,cam1. Each of them gets the whole picture.",
                                    "to span the panel"},
    },
    {
        .name = "play",
        .operand = "FILE|URL|-",
        .options = {PICTURE_OPTIONS, TAKES(LIVE), TAKES(NO_LIVE), TAKES(RAW), TAKES(FPS),
                    PLAY_OPTIONS},
        .run = command_play,
        .kind = STAGES,
        .task = TASK_DRAWING,
        .summary = "Play a video, an animation or a live stream",
        .description =
            "Play a video, an animation, or a sequence of pictures such as a folder or "
            "frames/%03d.png. Write - to read standard input. A URL can be udp, rtp, srt, rtsp, "
            "rtmp, http or tcp. Several files play one after another, or all at once if each has "
            "its own --key. The command returns when they have ended, but a line in a pipe gets "
            "its reply at once.",
        .example = "icekeys --keys sb6432:4x4 play intro.gif --fit fill",
        .option_help[OPTION_KEY] = {"Draw on these keys, given by number, range or name, as in "
                                    "0-3,7,cam1. Each of them gets the whole clip.",
                                    "to span the panel"},
        .option_help[OPTION_FOR] = {"Stop after this many milliseconds. Give one --for for each "
                                    "clip of a list, and each is cut or repeated to fill its time.",
                                    "no limit"},
    },
    {
        .name = "stop",
        .options = {TAKES(KEY)},
        .run = command_stop,
        .kind = STAGES_IF_OPEN,
        .task = TASK_DRAWING,
        .summary = "Stop clips and scrolling labels",
        .description = "Stop the clips and scrolling labels on the keys. Each key keeps the "
                       "picture that it is showing.",
        .example = "icekeys stop --key 3",
    },
    {
        .name = "clear",
        .options = {TAKES(KEY), TAKES(COLOR)},
        .run = command_clear,
        .kind = STAGES,
        .task = TASK_DRAWING,
        .summary = "Make keys blank",
        .description = "Make the keys blank, stop their clips, scrolling labels and blinking, and "
                       "light them white as they are after start-up. The panel's brightness stays "
                       "as it is, and so does whatever the mode command has set.",
        .example = "icekeys --keys sb6432:4x4 clear --key 0-3 --color black",
        .option_help[OPTION_COLOR] =
            {"Light the keys in this colour. Black turns their backlights off.", "white"},
    },
    {
        .name = "start",
        .run = command_start,
        .kind = STAGES,
        .task = TASK_DRAWING,
        .summary = "Show the panel file's labels, pictures and colours",
        .description = "Show the labels, pictures and colours of the panel file again, and play "
                       "those that move. Without this command, they appear only when the keys are "
                       "first used after power-up.",
        .example = "icekeys --panel console.ini start",
    },
    {
        .name = "color",
        .operand = "COLOR",
        .options = {TAKES(KEY), TAKES(LOWER)},
        .run = command_color,
        .kind = STAGES,
        .task = TASK_DRAWING,
        .summary = "Set the backlight colour",
        .description =
            "Set the colour of the backlight. Write COLOR as '#f80', '#ff8800', ff8800, 255,136,0 "
            "or a CSS name such as orange. Each key shows the nearest colour that it can.",
        .example = "icekeys --keys sb6432:4x4 color orange --key 0-3",
    },
    {
        .name = "brightness",
        .operand = "PERCENT",
        .run = command_brightness,
        .kind = STAGES,
        .task = TASK_DRAWING,
        .summary = "Dim all backlights",
        .description =
            "Set the brightness of all backlights, from 0 to 100. The keys keep their colours.",
        .example = "icekeys --keys sb6432:4x4 brightness 40",
    },
    {
        .name = "blink",
        .operand = "on|off|COLOR",
        .options = {TAKES(KEY), TAKES(PERIOD)},
        .run = command_blink,
        .kind = STAGES_IF_OPEN,
        .task = TASK_DRAWING,
        .summary = "Make backlights blink",
        .description =
            "Make the backlight alternate between the key's own colour and dark (on), or between "
            "its own colour and COLOR. All keys blink in step. Write off to stop blinking.",
        .example = "icekeys blink red --key 3 --period 500",
    },
    {
        .name = "sleep",
        .operand = "MS|off|now",
        .options = {TAKES(BRIGHTNESS)},
        .run = command_sleep,
        .kind = STAGES_IF_OPEN,
        .task = TASK_DRAWING,
        .summary = "Dim the panel while it is idle, or wake it",
        .description = "Dim the panel when no key has been down for MS milliseconds. The next "
                       "press wakes the panel, and is reported as a wake event instead of a press. "
                       "Write now to dim the panel at once, or off to turn the timer off.",
        .example = "icekeys sleep 60000 --brightness 10",
    },
    {
        .name = "wake",
        .run = command_wake,
        .kind = STAGES_IF_OPEN,
        .task = TASK_DRAWING,
        .description = "Wake a sleeping panel, and restore its brightness.",
        .example = "icekeys wake",
    },

    {
        .name = "watch",
        .options = {TAKES(JSON), TAKES(FOR)},
        .run = command_watch,
        .kind = ACTS,
        .task = TASK_PRESSES,
        .summary = "Print presses and releases as they happen",
        .description =
            "Print a line for each press, release or other event, until stopped. A pipe always "
            "prints events, so there \"watch --for MS\" only delays the next line.",
        .example = "icekeys --keys sb6432:4x4 watch --json",
    },
    {
        .name = "held",
        .run = command_held,
        .kind = ACTS_IF_OPEN,
        .task = TASK_PRESSES,
        .summary = "Print the keys that are down now",
        .description =
            "Print the keys that are down now, as a line of JSON such as {\"held\":[2,5]}.",
        .example = "icekeys held",
    },
    {
        .name = "hold",
        .operand = "MS|off",
        .options = {TAKES(KEY)},
        .run = command_hold,
        .kind = STAGES_IF_OPEN,
        .task = TASK_PRESSES,
        .summary = "Report long presses",
        .description = "Report a hold event whenever one of the keys has been down for MS "
                       "milliseconds. Write off to stop reporting long presses.",
        .example = "icekeys hold 500 --key 3",
    },

    {
        .name = "pipe",
        .run = command_pipe,
        .kind = ALONE,
        .task = TASK_SHARING,
        .summary = "Read commands from standard input, and reply in JSON",
        .description = "Keep the panel open, and read one command from each line of standard "
                       "input. Replies and key events are printed as lines of JSON. A line leaves "
                       "out the word icekeys and the options that choose the panel.",
        .example = "echo 'color red --key 5' | icekeys --keys sb6432:4x4 pipe",
    },
    {
        .name = "serve",
        .options = {TAKES(SOCKET), TAKES(GROUP), TAKES(HTTP_PORT), TAKES(GATEWARE),
                    SURFACE_OPTIONS},
        .run = command_serve,
        .kind = ALONE,
        .task = TASK_SHARING,
        .summary = "Share the panel among many commands and programs",
        .description =
            "Keep the panel open until stopped, and share it through a Unix socket, whose path is "
            "printed. Other icekeys commands then go through this service, and need no --keys. "
            "Programs can connect to the socket and write the lines that \"icekeys pipe\" takes.",
        .example = "icekeys --panel console.ini serve",
        .option_help[OPTION_SOCKET] =
            {"Create the socket at this path.",
             "$ICEKEYS_SOCKET, or else icekeys-UID.service in $XDG_RUNTIME_DIR or /tmp"},
        .option_help[OPTION_GROUP] = {"Let the members of this Unix group connect too.",
                                      "that only you can connect"},
        .option_help[OPTION_HTTP_PORT] = {"Also show the panel as a web page, on this port of "
                                          "127.0.0.1. Write 0 for any free port.",
                                          "no web page"},
    },
    {
        .name = "begin",
        .run = command_batch_keyword,
        .kind = ACTS,
        .task = TASK_SHARING,
        .summary = "Make several lines of a pipe take effect together",
        .description = "Start a batch. The lines up to commit then take effect together, or not at "
                       "all if any of them is refused. This command works only as a line in a pipe "
                       "or on the socket of a service.",
        .example = "printf '%s\\n' begin clear 'text Live --key 0' commit |\n"
                   "    icekeys --keys sb6432:4x4 pipe",
    },
    {
        .name = "commit",
        .run = command_batch_keyword,
        .kind = ACTS,
        .task = TASK_SHARING,
        .description = "End the batch that begin started, and show all of its lines at once. If "
                       "any of them is refused, nothing changes.",
        .example = "printf '%s\\n' begin clear 'text Live --key 0' commit |\n"
                   "    icekeys --keys sb6432:4x4 pipe",
    },
    {
        .name = "abort",
        .run = command_batch_keyword,
        .kind = ACTS,
        .task = TASK_SHARING,
        .description = "End the batch that begin started, and discard its lines.",
        .example = "printf '%s\\n' begin clear 'text Live --key 0' abort |\n"
                   "    icekeys --keys sb6432:4x4 pipe",
    },
    {
        .name = "wait",
        .options = {TAKES(CLIPS), TAKES(KEY)},
        .run = command_wait,
        .kind = ACTS_IF_OPEN,
        .task = TASK_SHARING,
        .summary = "Wait until the keys show all that was sent",
        .description = "Wait until the keys show everything that has been sent to them.",
        .example = "icekeys wait --clips",
        .option_help[OPTION_KEY] = {"Wait for the clips and scrolling labels on these keys only. "
                                    "This option implies --clips.",
                                    "all keys"},
    },
    {
        .name = "sim",
        .options = {TAKES(HTTP_PORT), TAKES(SOCKET), TAKES(GATEWARE)},
        .run = command_sim,
        .kind = ALONE,
        .task = TASK_SHARING,
        .summary = "Run a virtual panel, and show it in a browser",
        .description = "Keep the virtual boards of --sim running until stopped, and print the "
                       "address of a web page on which you can see and click their keys. Other "
                       "commands and programs open this live panel as they would a real board.",
        .example = "icekeys --sim icebreaker --keys sb6432:4x4 sim",
        .option_help[OPTION_SOCKET] = {"Create the live panel's socket at this path. Other "
                                       "commands then open it with --device unix:PATH.",
                                       "a socket that they find by themselves"},
    },
    {
        .name = "companion",
        .operand = "HOST[:PORT],...",
        .options = {TAKES(BITMAPS), TAKES(ID)},
        .run = command_companion,
        .kind = ALONE,
        .task = TASK_SHARING,
        .summary = "Act as a surface for Companion or Raw Panel clients",
        .description = "Act as a control surface for Bitfocus Companion until stopped. The port is "
                       "16622 unless you give one. If you list several servers, the next one takes "
                       "over when one fails.",
        .example = "icekeys --keys sb6432:4x4 companion studio-pc",
    },
    {
        .name = "raw-panel",
        .options = {TAKES(LISTEN)},
        .run = command_raw_panel,
        .kind = ALONE,
        .task = TASK_SHARING,
        .description = "Act as a SKAARHOJ Raw Panel until stopped, for Sofie and other clients. "
                       "The protocol has no authentication: anyone who can reach the port can draw "
                       "on the keys and see their presses.",
        .example = "icekeys --keys sb6432:4x4 raw-panel --listen 127.0.0.1:9000",
    },
    {
        .name = "osc",
        .options = {TAKES(LISTEN), TAKES(OSC_TO), TAKES(OSC_FOLDER)},
        .run = command_osc,
        .kind = ALONE,
        .task = TASK_SHARING,
        .summary = "Let show-control software use the keys through OSC",
        .description = "Draw what OSC messages such as /key/7/text ask for, and send messages for "
                       "the keys' presses, until stopped. A key's address ends with text, title, "
                       "bar, color, blink, picture or clip. OSC has no authentication: anyone who "
                       "can reach the port can draw on the keys.",
        .example = "icekeys --panel console.ini osc --listen 127.0.0.1:9000 \\\n"
                   "    --osc-to 127.0.0.1:53000",
        .option_help[OPTION_LISTEN] = {"Listen at this UDP address.", "127.0.0.1:9000"},
    },

    {
        .name = "list",
        .run = command_list,
        .kind = ALONE,
        .task = TASK_SETTING_UP,
        .summary = "List the boards, or describe a panel",
        .description = "List the boards on USB, and your live panel if one is running. The first "
                       "column is the name that --device takes.",
        .example = "icekeys list",
    },
    {
        .name = "info",
        .options = {TAKES(JSON)},
        .run = command_info,
        .kind = ACTS,
        .task = TASK_SETTING_UP,
        .description = "Describe each board, its link and its ports. With --json, in a pipe or "
                       "through a service, it prints a line for each key instead.",
        .example = "icekeys --keys sb6432:4x4 info",
    },
    {
        .name = "flash",
        .operand = "BOARD",
        .run = command_flash,
        .kind = ALONE,
        .task = TASK_SETTING_UP,
        .summary = "Write the gateware to a board",
        .description =
            "Write the gateware to the flash memory of a board, by running iceprog. "
            "BOARD is icebreaker, icebreaker-wall, hx8k or head. A head also gets the gateware "
            "that it loads into its tiles. If several boards are "
            "plugged in, choose one with --device. Flash a board while it is bare, before you "
            "attach keys or a circuit board: another design can drive its pins against them.",
        .example = "icekeys flash icebreaker",
    },
    {
        .name = "doctor",
        .options = {TAKES(JSON), TAKES(FOR)},
        .run = command_doctor,
        .kind = ALONE,
        .task = TASK_SETTING_UP,
        .summary = "Find faults from USB to the keys, or test the wiring",
        .description = "Check USB, permissions, the bitstream, the link, the jumpers, the switches "
                       "and the keys' IDs, and say how to fix the first fault.",
        .example = "icekeys --keys sb6432:4x4 doctor",
        .option_help[OPTION_JSON] = {"Print the whole report as one line of JSON.", NULL},
        .option_help[OPTION_FOR] =
            {"Also test the switches, by waiting up to this many milliseconds for a press.",
             "0, which skips that test"},
    },
    {
        .name = "pattern",
        .options = {TAKES(LOOP)},
        .run = command_pattern,
        .kind = ALONE,
        .task = TASK_SETTING_UP,
        .description =
            "Draw its own number on each key, with a triangle in the top left corner, "
            "and light all keys red, green, blue and white in turn. A wrong number "
            "means that data lines are crossed. On a tile, the tile's number is below the key's.",
        .example = "icekeys --keys sb6432:4x4 pattern",
    },
    {
        .name = "resync",
        .run = command_resync,
        .kind = ACTS,
        .task = TASK_SETTING_UP,
        .summary = "Restore keys that lost power or were replaced",
        .description =
            "Send every key its start-up commands, colour and picture again. This restores keys "
            "that have lost power or been replaced, and the others do not flicker.",
        .example = "icekeys --keys sb6432:4x4 resync",
    },
    {
        .name = "demo",
        .run = command_demo,
        .kind = ALONE,
        .task = TASK_SETTING_UP,
        .summary = "Play a demonstration, or measure the speed",
        .description = "Play an animation at full speed, and print the frame rate. A panel from "
                       "--sim is drawn in the terminal.",
        .example = "icekeys --sim icebreaker --keys sb6432:4x2 demo",
    },
    {
        .name = "bench",
        .options = {TAKES(JSON), TAKES(WORKLOAD), TAKES(FOR), TAKES(CLIP), TAKES(FIT),
                    TAKES(DITHER), TAKES(LIGHT_KEYS), TAKES(FPS), TAKES(COMPARE), TAKES(PLOT)},
        .run = command_bench,
        .kind = ALONE,
        .task = TASK_SETTING_UP,
        .description = "Measure the frame rate that the boards allow, the rate that this computer "
                       "sustains, and the latency, under several workloads. Name "
                       "what limits each rate.",
        .example = "icekeys --keys sb6432:4x4 bench --workload scroll --for 50",
        .option_help[OPTION_FOR] =
            {"Run each workload or video for this many milliseconds.",
             "3000 for a workload, or 200 with --sim, and a video plays once"},
        .option_help[OPTION_FIT] = {"Choose how a picture of another shape is scaled: fit shows "
                                    "all of it, fill crops it, and stretch distorts it.",
                                    "fill"},
        .option_help[OPTION_FPS] = {"Play this many frames a second. With max, every frame is "
                                    "shown, as fast as the board allows.",
                                    "max"},
    },
    {
        .name = "help",
        .operand = "[COMMAND|options|all]",
        .kind = ALONE,
        .task = TASK_SETTING_UP,
        .summary = "Describe a command",
        .description =
            "Describe a command, or list the commands if none is named. \"help options\" describes "
            "the options that choose the panel, and \"help all\" prints the help of every command. "
            "This command needs no board, and is refused in a pipe, whose output is only JSON.",
        .example = "icekeys help text",
    },

    {
        .name = "ids",
        .options = {TAKES(KEY), TAKES(JSON)},
        .run = command_ids,
        .kind = ACTS,
        .task = TASK_ONE_FAMILY,
        .summary = "Read the IDs and serial numbers of E3 keys",
        .description = "Ask E3 keys (sb6432 and sd3624) for their IDs and serial numbers, and "
                       "print a line for each key. The read jumper must be fitted.",
        .example = "icekeys --keys sb6432:4x4 ids --key 0-3",
    },
    {
        .name = "mode",
        .options = {TAKES(KEY), TAKES(GROUP), TAKES(DISPLAY), TAKES(BACKLIGHT), TAKES(POSITIVE)},
        .run = command_mode,
        .kind = STAGES,
        .task = TASK_ONE_FAMILY,
        .summary = "Switch parts of E3 keys on and off, alone or in groups",
        .description = "Switch the LCD, the backlight or positive mode of E3 keys (sb6432 and "
                       "sd3624) on or off. All three are on after start-up.",
        .example = "icekeys --keys sb6432:4x4 mode --display off --key 5",
    },
    {
        .name = "group",
        .operand = "N",
        .options = {TAKES(KEY)},
        .run = command_group,
        .kind = STAGES,
        .task = TASK_ONE_FAMILY,
        .description = "Put E3 keys in group N, from 0 to 15, so that \"mode --group\" can switch "
                       "them with one command. All keys start in group 0.",
        .example = "icekeys --keys sb6432:4x4 group 1 --key 0-3",
    },
    {
        .name = "noop",
        .options = {TAKES(KEY)},
        .run = command_noop,
        .kind = ACTS,
        .task = TASK_ONE_FAMILY,
        .summary = "Send E3 keys an empty command, or reset NKK keys",
        .description = "Send E3 keys the command that does nothing.",
        .example = "icekeys --keys sb6432:4x4 noop",
    },
    {
        .name = "reset",
        .options = {TAKES(KEY)},
        .run = command_reset,
        .kind = ACTS,
        .task = TASK_ONE_FAMILY,
        .description = "Return NKK keys to the dark state that they have at power-up. The next "
                       "command that draws restores them.",
        .example = "icekeys --keys nkk64x32:4x4 reset --key 5",
    },
    {
        .name = "display-param",
        .operand = "VALUE",
        .options = {TAKES(KEY)},
        .run = command_display_param,
        .kind = ACTS,
        .task = TASK_ONE_FAMILY,
        .summary = "Tune an SB6432's LCD, or send a key any bytes",
        .description = "Set the LCD parameters of sb6432 keys. VALUE is from 0 to 31. Bit 4 sets "
                       "the bias, bits 3 and 2 the refresh rate, and bits 1 and 0 the current.",
        .example = "icekeys --keys sb6432:4x4 display-param 0x1F --key 5",
    },
    {
        .name = "raw",
        .operand = "BYTES",
        .options = {TAKES(KEY)},
        .run = command_raw,
        .kind = ACTS,
        .task = TASK_ONE_FAMILY,
        .description = "Send the keys commands from their datasheet, written in hexadecimal. Bytes "
                       "that could start a read, or that the datasheet forbids, are refused. The "
                       "effect lasts until the port next gets a picture, a colour or a refresh.",
        .example = "icekeys --keys sb6432:4x4 raw '42 7F 00 00' --key 5",
    },
};

const size_t COMMAND_COUNT = IK_COUNT(COMMANDS);

const struct command *command_named(const char *name)
{
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(name, COMMANDS[i].name) == 0)
            return &COMMANDS[i];
    return NULL;
}

icekeys_status refuse_command(const char *name, const char *const *other_names,
                              struct ik_error *error)
{
    const char *names[IK_COUNT(COMMANDS) + 1] = {NULL};
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        names[i] = COMMANDS[i].name;
    const char *closest = ik_closest_word(name, names);
    if (!closest && other_names)
        closest = ik_closest_word(name, other_names);
    if (closest)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "unknown command \"%s\": did you mean %s? See \"icekeys --help\"", name,
                       closest);
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "unknown command \"%s\": see \"icekeys --help\"",
                   name);
}

bool can_be_served(const struct command *command)
{
    return command->kind != ALONE || command->run == command_pipe;
}

bool needs_open_panel(const struct command *command)
{
    return command->kind == STAGES_IF_OPEN || command->kind == ACTS_IF_OPEN;
}
