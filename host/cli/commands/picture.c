// The commands that draw from files: show, play and start.
#include "base/text.h"
#include "cli/call/style_options.h"
#include "cli/commands/commands.h"
#include "cli/commands/playback.h"

#include <limits.h>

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

// Reads the values of --for, if each clip has its own.
static icekeys_status read_times(struct cli *cli, uint64_t times_ms[MAX_CLIPS])
{
    const struct arguments *arguments = &cli->arguments;
    if (arguments->time_count != arguments->word_count - 1)
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "give one --for in all, or one for each clip: write play a.gif --for 500 "
                       "b.gif --for 2000");
    for (int i = 0; i < arguments->time_count; i++) {
        long time = 0;
        IK_TRY(
            ik_parse_integer("--for", arguments->times[i], 1, INT_MAX, &time, &cli->console.error));
        times_ms[i] = (uint64_t)time;
    }
    return ICEKEYS_OK;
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
    uint64_t times_ms[MAX_CLIPS] = {0};
    if (arguments->time_count > 1) {
        IK_TRY(read_times(cli, times_ms));
        options.clip_durations_ms = lists == 1 ? times_ms : NULL;
    }
    for (int list = 0; list < lists; list++) {
        if (arguments->time_count > 1)
            options.duration_ms = lists == 1 ? 0 : times_ms[list];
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
