// The commands that read from the keys: ids and watch.
#include "base/util.h"
#include "cli/commands/commands.h"
#include "cli/commands/key_calls.h"
#include "cli/commands/result.h"
#include "console/log.h"
#include "console/signals.h"
#include "fronts/common/event_output.h"

#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

enum { SIGNAL_CHECK_MS = 50 };

static void print_id(struct cli *cli, int key, const icekeys_key_id *id)
{
    if (id->wrong_family)
        log_warning("key %d says that it is %s, but it is driven as %s", key, id->id,
                    console_key_info(&cli->console, key).family);
    if (!cli_wants_json(cli)) {
        printf("%d\t%s\t%s\n", key, id->id[0] ? id->id : "-", id->serial[0] ? id->serial : "-");
        return;
    }
    json_object *line = json_object_new_object();
    json_add_integer(line, "key", key);
    json_add_text(line, "id", id->id);
    json_add_text(line, "serial", id->serial);
    print_result(cli, line);
}

static icekeys_status read_id(icekeys *panel, int key, const struct key_call *call,
                              icekeys_key_id *id)
{
    (void)call;
    return icekeys_read_id(panel, key, id);
}

static icekeys_status read_id_if_any(icekeys *panel, int key, const struct key_call *call,
                                     icekeys_key_id *id)
{
    icekeys_key_info info = {.size = sizeof info};
    IK_TRY(icekeys_get_key_info(panel, key, &info));
    return info.has_id ? read_id(panel, key, call, id) : ICEKEYS_OK;
}

// On a mixed panel, keys of families that have no ID are listed with none.
icekeys_status command_ids(struct cli *cli)
{
    struct console *console = &cli->console;
    IK_TRY(cli_open_chosen(cli));
    cli_list_all_keys(cli);
    bool any_has_id = false;
    for (size_t i = 0; i < cli->key_count; i++)
        any_has_id |= console_key_info(console, cli->keys[i]).has_id;
    return call_on_keys(
        cli, &(struct key_call){any_has_id ? read_id_if_any : read_id, .print = print_id});
}

icekeys_status command_watch(struct cli *cli)
{
    struct console *console = &cli->console;
    long limit_ms = -1;
    IK_TRY(option_integer(&cli->arguments, OPTION_FOR, 0, INT_MAX, &limit_ms, &console->error));
    IK_TRY(cli_open_chosen(cli));
    if (cli->in_pipe && limit_ms < 0)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "a pipe always prints events: to pause it, add --for MS");
    if (cli->in_pipe) {
        client_delay_reply_until(cli->client,
                                 icekeys_time_us(console->panel) + 1000 * (uint64_t)limit_ms);
        return ICEKEYS_OK;
    }
    // Apply the panel file to get its settings for long presses. Nothing is committed afterwards.
    const char *path = cli->arguments.values[OPTION_PANEL];
    struct stat file;
    if (path && stat(path, &file) == 0 && S_ISREG(file.st_mode))
        IK_TRY(console_check_media(console, icekeys_apply_panel_file(console->media, path, false)));
    catch_signals();
    for (int key = 0; key < console->info.keys; key++)
        if (icekeys_is_down(console->panel, key) > 0)
            fprintf(stderr, "icekeys: key %d is held down already\n", key);

    uint64_t end =
        limit_ms < 0 ? IK_NEVER : icekeys_time_us(console->panel) + 1000 * (uint64_t)limit_ms;
    for (int result = 1; !was_interrupted();) {
        uint64_t now = icekeys_time_us(console->panel);
        if (now >= end && result == 0)
            break;
        icekeys_event event;
        uint64_t left_ms = now < end ? (end - now) / 1000 : 0;
        result =
            icekeys_media_next_event(console->media, &event, (int)IK_MIN(left_ms, SIGNAL_CHECK_MS));
        IK_TRY(console_check_media(console, result));
        if (result > 0)
            print_event(json_describe_event(console, &event), cli_wants_json(cli));
        IK_TRY(check_output(&console->error));
    }
    return ICEKEYS_OK;
}
