// The clear command, which makes keys look as they do after start-up: blank, and lit white.
#include "cli/commands/commands.h"

static icekeys_status stage_blank_key(struct console *console, int key, const uint8_t rgb[3])
{
    // The picture is square, because a turned key has its width and height exchanged.
    static const uint8_t blank[ICEKEYS_MAX_KEY_WIDTH][ICEKEYS_MAX_KEY_WIDTH / 8];
    IK_TRY(console_check(console,
                         icekeys_set_picture(console->panel, key, blank[0], sizeof blank[0])));
    return console_check(console, icekeys_set_color(console->panel, key, rgb[0], rgb[1], rgb[2]));
}

icekeys_status command_clear(struct cli *cli)
{
    struct console *console = &cli->console;
    const char *color = cli->arguments.values[OPTION_COLOR];
    uint8_t rgb[3];
    IK_TRY(console_parse_color(console, color ? color : "white", rgb));
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));

    icekeys_media_stop(console->media, cli->keys, cli_drawn_keys(cli));
    IK_TRY(console_check_media(
        console, icekeys_set_blink(console->media, cli->keys, cli_drawn_keys(cli), NULL)));
    // Keys can differ in size, and then ICEKEYS_ALL_KEYS cannot take one picture for all of them.
    cli_list_all_keys(cli);
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(stage_blank_key(console, cli->keys[i], rgb));
    return console_commit_if_ok(console, ICEKEYS_OK);
}
