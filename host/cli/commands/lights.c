// The commands for backlights and for the modes of E3 keys: color, brightness, mode and group.
#include "base/text.h"
#include "cli/commands/commands.h"

icekeys_status command_color(struct cli *cli)
{
    struct console *console = &cli->console;
    const char *lower_text = cli->arguments.values[OPTION_LOWER];
    uint8_t rgb[3], lower[3];
    IK_TRY(console_parse_color(console, cli->arguments.words[1], rgb));
    if (lower_text)
        IK_TRY(console_parse_color(console, lower_text, lower));
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));
    if (lower_text)
        cli_put_first_key_without(cli, has_split_color);
    for (const int *key = cli->keys; key < cli->keys + cli->key_count; key++)
        IK_TRY(console_check(
            console, lower_text ? icekeys_set_split_color(console->panel, *key, rgb, lower)
                                : icekeys_set_color(console->panel, *key, rgb[0], rgb[1], rgb[2])));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

icekeys_status command_brightness(struct cli *cli)
{
    struct console *console = &cli->console;
    long percent = 0;
    IK_TRY(
        ik_parse_integer("brightness", cli->arguments.words[1], 0, 100, &percent, &console->error));
    IK_TRY(cli_open_keys(cli));
    return console_commit_if_ok(console, icekeys_set_brightness(console->panel, (int)percent));
}

icekeys_status command_group(struct cli *cli)
{
    struct console *console = &cli->console;
    long group = 0;
    IK_TRY(ik_parse_integer("group", cli->arguments.words[1], 0, 15, &group, &console->error));
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));
    cli_put_first_key_without(cli, has_modes);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(console_check(console, icekeys_set_group(console->panel, cli->keys[i], (int)group)));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

// Sorts the modes that the options name into those to turn off and those to turn on.
static icekeys_status parse_modes(struct cli *cli, unsigned modes[2])
{
    static const char *const states[] = {"off", "on", NULL};
    static const struct {
        enum option_id option;
        unsigned mode;
    } options[] = {{OPTION_DISPLAY, ICEKEYS_MODE_DISPLAY},
                   {OPTION_BACKLIGHT, ICEKEYS_MODE_BACKLIGHT},
                   {OPTION_POSITIVE, ICEKEYS_MODE_POSITIVE}};
    for (size_t i = 0; i < 3; i++) {
        int state = -1;
        IK_TRY(
            option_choice(&cli->arguments, options[i].option, states, &state, &cli->console.error));
        if (state >= 0)
            modes[state] |= options[i].mode;
    }
    if (!modes[false] && !modes[true])
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "no mode is named: add --display, --backlight or --positive");
    return ICEKEYS_OK;
}

icekeys_status command_mode(struct cli *cli)
{
    struct console *console = &cli->console;
    unsigned modes[2] = {0};
    long group = -1;
    IK_TRY(parse_modes(cli, modes));
    IK_TRY(option_integer(&cli->arguments, OPTION_GROUP, 0, 15, &group, &console->error));
    if (group >= 0 && cli->arguments.values[OPTION_KEY])
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "--key and --group both choose keys: keep one");
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));
    if ((modes[false] | modes[true]) & ICEKEYS_MODE_POSITIVE)
        cli_put_first_key_without(cli, has_positive_mode);
    else
        cli_put_first_key_without(cli, has_modes);

    // The first pass turns off every named mode, and the second turns on those that should be on.
    // So if a key lacks one of the modes, the first call fails before anything is staged.
    for (int on = 0; on < 2; on++) {
        unsigned which = on ? modes[true] : modes[false] | modes[true];
        for (size_t i = 0; i < cli->key_count; i++)
            IK_TRY(console_check(
                console, group >= 0 ? icekeys_set_group_mode(console->panel, (int)group, which, on)
                                    : icekeys_set_mode(console->panel, cli->keys[i], which, on)));
    }
    return console_commit_if_ok(console, ICEKEYS_OK);
}
