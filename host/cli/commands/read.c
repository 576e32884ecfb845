// ids and watch.
#include "base/util.h"
#include "cli/call/cli.h"
#include "fronts/common/json_output.h"

#include <limits.h>
#include <stdio.h>

enum { SIGNAL_CHECK_MS = 50 };

static void print_id(struct cli *cli, int key, const icekeys_key_id *id)
{
    if (id->wrong_family)
        cli_warn("key %d says that it is %s, but it is driven as %s", key, id->id,
                 cli_key_info(cli, key).family);
    if (!cli_wants_json(cli)) {
        printf("%d\t%s\t%s\n", key, id->id[0] ? id->id : "-", id->serial[0] ? id->serial : "-");
        return;
    }
    json_object *line = json_object_new_object();
    json_add_integer(line, "key", key);
    json_add_text(line, "id", id->id);
    json_add_text(line, "serial", id->serial);
    json_print_line(line);
}

// On a mixed panel, keys of families that have no ID are listed with none.
icekeys_status command_ids(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    if (cli_drawn_keys(cli) == 0)
        for (cli->key_count = 0; cli->key_count < (size_t)cli->info.keys; cli->key_count++)
            cli->keys[cli->key_count] = (int)cli->key_count;
    bool any_has_id = false;
    for (size_t i = 0; i < cli->key_count; i++)
        any_has_id |= cli_key_info(cli, cli->keys[i]).has_id;

    for (size_t i = 0; i < cli->key_count; i++) {
        int key = cli->keys[i];
        icekeys_key_id id = {.size = sizeof id};
        if (cli_key_info(cli, key).has_id || !any_has_id)
            IK_TRY(cli_check(cli, icekeys_read_id(cli->panel, key, &id)));
        print_id(cli, key, &id);
    }
    return ICEKEYS_OK;
}

static const char *name_of(icekeys_event_type type)
{
    switch (type) {
    case ICEKEYS_EVENT_DOWN:
        return "down";
    case ICEKEYS_EVENT_UP:
        return "up";
    case ICEKEYS_EVENT_BOARD_LOST:
        return "lost";
    case ICEKEYS_EVENT_BOARD_BACK:
        return "back";
    default:
        return "overflow";
    }
}

void print_event(struct cli *cli, const icekeys_event *event)
{
    const char *name = event->key >= 0 ? cli_key_info(cli, event->key).name : "";
    if (!cli_wants_json(cli)) {
        printf("%12.3f ms  ", (double)event->time_us / 1000);
        if (event->key >= 0)
            printf("key %d ", event->key);
        else
            printf("board %d ", event->board);
        if (name[0])
            printf("(%s) ", name);
        puts(name_of(event->type));
        fflush(stdout);
        return;
    }
    json_object *line = json_object_new_object();
    if (event->key >= 0)
        json_add_integer(line, "key", event->key);
    else
        json_add_integer(line, "board", event->board);
    json_add_text(line, "event", name_of(event->type));
    json_add_integer(line, "time_us", (int64_t)event->time_us);
    if (name[0])
        json_add_text(line, "name", name);
    json_print_line(line);
}

icekeys_status command_watch(struct cli *cli)
{
    long limit_ms = -1;
    IK_TRY(option_integer(&cli->arguments, OPTION_FOR, 0, INT_MAX, &limit_ms, &cli->error));
    IK_TRY(cli_open_chosen(cli));
    if (cli->in_pipe && limit_ms < 0)
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "a pipe always prints events: to pause it, add --for MS");
    if (cli->in_pipe)
        return pipe_wait_until(cli, icekeys_time_us(cli->panel) + 1000 * (uint64_t)limit_ms);
    cli_catch_signals();
    for (int key = 0; key < cli->info.keys; key++)
        if (icekeys_is_down(cli->panel, key) > 0)
            fprintf(stderr, "icekeys: key %d is held down already\n", key);

    uint64_t end =
        limit_ms < 0 ? IK_NEVER : icekeys_time_us(cli->panel) + 1000 * (uint64_t)limit_ms;
    for (int result = 1; !cli_interrupted();) {
        uint64_t now = icekeys_time_us(cli->panel);
        if (now >= end && result == 0)
            break;
        icekeys_event event;
        uint64_t left_ms = now < end ? (end - now) / 1000 : 0;
        result = icekeys_next_event(cli->panel, &event, (int)IK_MIN(left_ms, SIGNAL_CHECK_MS));
        IK_TRY(cli_check(cli, (icekeys_status)result));
        if (result > 0)
            print_event(cli, &event);
    }
    return ICEKEYS_OK;
}
