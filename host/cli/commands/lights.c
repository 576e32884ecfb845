// color, brightness, mode and group.
#include "cli/call/cli.h"
#include "media/picture/color.h"

icekeys_status command_color(struct cli *cli)
{
    const char *lower_text = cli->arguments.values[OPTION_LOWER];
    uint8_t rgb[3], lower[3];
    IK_TRY(ik_parse_color(cli->arguments.words[1], rgb, &cli->error));
    if (lower_text)
        IK_TRY(ik_parse_color(lower_text, lower, &cli->error));
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));
    if (lower_text)
        cli_lead_with_key_without(cli, has_split_color);
    for (const int *key = cli->keys; key < cli->keys + cli->key_count; key++)
        IK_TRY(cli_check(cli, lower_text
                                  ? icekeys_set_split_color(cli->panel, *key, rgb, lower)
                                  : icekeys_set_color(cli->panel, *key, rgb[0], rgb[1], rgb[2])));
    return cli_commit_if_ok(cli, ICEKEYS_OK);
}

icekeys_status command_brightness(struct cli *cli)
{
    long percent = 0;
    IK_TRY(parse_integer("brightness", cli->arguments.words[1], 0, 100, &percent, &cli->error));
    IK_TRY(cli_open_keys(cli));
    return cli_commit_if_ok(cli, icekeys_set_brightness(cli->panel, (int)percent));
}

icekeys_status command_group(struct cli *cli)
{
    long group = 0;
    IK_TRY(parse_integer("group", cli->arguments.words[1], 0, 15, &group, &cli->error));
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));
    cli_lead_with_key_without(cli, has_modes);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(cli_check(cli, icekeys_set_group(cli->panel, cli->keys[i], (int)group)));
    return cli_commit_if_ok(cli, ICEKEYS_OK);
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
        IK_TRY(option_choice(&cli->arguments, options[i].option, states, &state, &cli->error));
        if (state >= 0)
            modes[state] |= options[i].mode;
    }
    if (!modes[false] && !modes[true])
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "no mode is named: add --display, --backlight or --positive");
    return ICEKEYS_OK;
}

icekeys_status command_mode(struct cli *cli)
{
    unsigned modes[2] = {0};
    long group = -1;
    IK_TRY(parse_modes(cli, modes));
    IK_TRY(option_integer(&cli->arguments, OPTION_GROUP, 0, 15, &group, &cli->error));
    if (group >= 0 && cli->arguments.values[OPTION_KEY])
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "--key and --group both choose keys: keep one");
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));
    if ((modes[false] | modes[true]) & ICEKEYS_MODE_POSITIVE)
        cli_lead_with_key_without(cli, has_positive_mode);
    else
        cli_lead_with_key_without(cli, has_modes);

    // The first call names every mode, so that a refusal comes before anything is staged.
    for (int on = 0; on < 2; on++) {
        unsigned which = on ? modes[true] : modes[false] | modes[true];
        for (size_t i = 0; i < cli->key_count; i++)
            IK_TRY(cli_check(cli, group >= 0
                                      ? icekeys_set_group_mode(cli->panel, (int)group, which, on)
                                      : icekeys_set_mode(cli->panel, cli->keys[i], which, on)));
    }
    return cli_commit_if_ok(cli, ICEKEYS_OK);
}
