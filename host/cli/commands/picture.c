// The commands that draw from files: show, play and start.
#include "cli/call/style_options.h"
#include "cli/commands/commands.h"
#include "cli/commands/playback.h"

icekeys_status command_show(struct cli *cli)
{
    struct console *console = &cli->console;
    icekeys_picture_options options;
    struct ik_style style;
    IK_TRY(cli_picture_options(cli, &style, &options));
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));
    IK_TRY(console_check_media(console,
                               icekeys_draw_picture(console->media, cli->keys, cli_drawn_keys(cli),
                                                    cli->arguments.words[1], &options)));
    IK_TRY(cli_stage_color(cli));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

icekeys_status command_play(struct cli *cli)
{
    struct console *console = &cli->console;
    const struct arguments *arguments = &cli->arguments;
    int clips = arguments->word_count - 1, lists = arguments->key_list_count > 1 ? clips : 1;
    if (arguments->key_list_count > 1 && arguments->key_list_count != clips)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "each clip needs one --key: write play a.gif --key 0 b.gif --key 1-3");
    icekeys_picture_options options;
    struct ik_style style;
    IK_TRY(cli_picture_options(cli, &style, &options));
    for (int list = 0; list < lists; list++) {
        IK_TRY(cli_choose_keys(cli, arguments->key_lists[list]));
        IK_TRY(console_check_media(console, icekeys_play_clips(console->media, cli->keys,
                                                               cli_drawn_keys(cli),
                                                               arguments->words + 1 + list,
                                                               (size_t)(clips / lists), &options)));
        IK_TRY(cli_stage_color(cli));
    }
    return play_to_end(cli, lists);
}

icekeys_status command_start(struct cli *cli)
{
    struct console *console = &cli->console;
    const char *path = cli->in_pipe ? cli->panel_path : cli->arguments.values[OPTION_PANEL];
    if (!path)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "start shows what a panel file says: add --panel FILE");
    IK_TRY(cli_open_keys(cli));
    IK_TRY(console_check_media(console, icekeys_apply_panel_file(console->media, path, true)));
    return play_to_end(cli, 0);
}
