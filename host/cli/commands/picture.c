// show, play and start.
#include "cli/call/picture_options.h"
#include "cli/commands/commands.h"
#include "cli/commands/playback.h"

icekeys_status command_show(struct cli *cli)
{
    struct console *console = &cli->console;
    icekeys_picture_options options;
    uint8_t background[3];
    IK_TRY(cli_picture_options(cli, &options, background));
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));
    IK_TRY(console_check_media(console,
                               icekeys_draw_picture(console->media, cli->keys, cli_drawn_keys(cli),
                                                    cli->arguments.words[1], &options)));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

icekeys_status command_play(struct cli *cli)
{
    struct console *console = &cli->console;
    const struct arguments *arguments = &cli->arguments;
    int clips = arguments->word_count - 1;
    if (arguments->key_list_count != clips && (clips > 1 || arguments->key_list_count > 0))
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "each clip needs one --key: write play a.gif --key 0 b.gif --key 1-3");
    icekeys_picture_options options;
    uint8_t background[3];
    IK_TRY(cli_picture_options(cli, &options, background));
    for (int clip = 0; clip < clips; clip++) {
        IK_TRY(cli_choose_keys(cli, arguments->key_lists[clip]));
        IK_TRY(console_check_media(console,
                                   icekeys_play_clip(console->media, cli->keys, cli_drawn_keys(cli),
                                                     arguments->words[1 + clip], &options)));
    }
    return play_to_end(cli, true);
}

icekeys_status command_start(struct cli *cli)
{
    if (!cli->arguments.values[OPTION_PANEL])
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "start shows what a panel file says: add --panel FILE");
    return cli_open_chosen(cli);
}
