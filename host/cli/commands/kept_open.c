// The commands that work only in a pipe or through a service, where the panel stays open: blink,
// hold, sleep, wake, held, stop and wait.
#include "base/bounds.h"
#include "base/text.h"
#include "cli/commands/commands.h"
#include "fronts/pipe/client.h"
#include "style/color.h"

#include <limits.h>
#include <string.h>

icekeys_status command_blink(struct cli *cli)
{
    struct console *console = &cli->console;
    uint8_t other[3];
    bool blinks = false;
    long period = 0;
    IK_TRY(ik_parse_blink(cli->arguments.words[1], &blinks, other, &console->error));
    IK_TRY(option_integer(&cli->arguments, OPTION_PERIOD, IK_SHORTEST_BLINK_MS, INT_MAX, &period,
                          &console->error));
    IK_TRY(cli_open_chosen(cli));
    if (period > 0)
        IK_TRY(console_check_media(console, icekeys_set_blink_period(console->media, (int)period)));
    return console_check_media(
        console,
        icekeys_set_blink(console->media, cli->keys, cli_drawn_keys(cli), blinks ? other : NULL));
}

static icekeys_status read_time(struct cli *cli, long *milliseconds)
{
    const char *const *words = cli->arguments.words;
    return ik_parse_integer(words[0], strcasecmp(words[1], "off") == 0 ? "0" : words[1], 0, INT_MAX,
                            milliseconds, &cli->console.error);
}

icekeys_status command_hold(struct cli *cli)
{
    struct console *console = &cli->console;
    long milliseconds = 0;
    IK_TRY(read_time(cli, &milliseconds));
    IK_TRY(cli_open_chosen(cli));
    return console_check_media(console, icekeys_set_hold(console->media, cli->keys,
                                                         cli_drawn_keys(cli), (int)milliseconds));
}

icekeys_status command_sleep(struct cli *cli)
{
    struct console *console = &cli->console;
    bool is_now = strcasecmp(cli->arguments.words[1], "now") == 0;
    long milliseconds = -1, brightness = -1;
    if (!is_now)
        IK_TRY(read_time(cli, &milliseconds));
    IK_TRY(
        option_integer(&cli->arguments, OPTION_BRIGHTNESS, 0, 100, &brightness, &console->error));
    IK_TRY(console_check_media(
        console, icekeys_set_sleep(console->media, (int)milliseconds, (int)brightness)));
    return console_check_media(console, icekeys_set_asleep(console->media, is_now));
}

icekeys_status command_wake(struct cli *cli)
{
    return console_check_media(&cli->console, icekeys_set_asleep(cli->console.media, false));
}

icekeys_status command_held(struct cli *cli)
{
    json_object *line = json_object_new_object(), *keys = json_object_new_array();
    for (int key = 0; key < cli->console.info.keys; key++)
        if (icekeys_is_down(cli->console.panel, key) > 0)
            json_object_array_add(keys, json_object_new_int(key));
    json_object_object_add(line, "held", keys);
    client_send(cli->client, line);
    return ICEKEYS_OK;
}

icekeys_status command_stop(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    icekeys_media_stop(cli->console.media, cli->keys, cli_drawn_keys(cli));
    return ICEKEYS_OK;
}

icekeys_status command_wait(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    client_delay_reply_until_shown(cli->client);
    bool for_clips = cli->arguments.values[OPTION_CLIPS] || cli->arguments.values[OPTION_KEY];
    return for_clips ? client_delay_reply_for_clips(cli->client, cli->keys, cli_drawn_keys(cli))
                     : ICEKEYS_OK;
}

// fronts/pipe/client.c handles begin, commit and abort when one is a whole line of a pipe. So this
// function runs only when they are used in some other way.
icekeys_status command_batch_keyword(struct cli *cli)
{
    return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                   "%s works only in a pipe: write it alone on a line, without quotes",
                   cli->arguments.words[0]);
}
