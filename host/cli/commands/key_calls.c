#include "cli/commands/key_calls.h"

#include "fronts/pipe/client.h"

#include <stdlib.h>
#include <string.h>

struct series {
    struct blocking_call blocking;
    icekeys *panel;
    struct key_call call;
    size_t count, succeeded;
    struct {
        int number;
        icekeys_key_id id;
    } keys[];
};

static icekeys_status run_series(struct blocking_call *blocking)
{
    struct series *series = (struct series *)blocking;
    for (size_t i = 0; i < series->count && !blocking->is_abandoned; series->succeeded = ++i) {
        icekeys_status status = series->call.make(series->panel, series->keys[i].number,
                                                  &series->call, &series->keys[i].id);
        if (status != ICEKEYS_OK)
            return ik_fail(&blocking->error, status, "%s", icekeys_error(series->panel));
    }
    return ICEKEYS_OK;
}

static icekeys_status start_series(struct cli *cli, const struct key_call *call)
{
    struct series *series = calloc(1, sizeof *series + cli->key_count * sizeof series->keys[0]);
    if (!series)
        return ik_fail_memory(&cli->console.error);
    series->blocking.run = run_series;
    series->panel = cli->console.panel;
    series->call = *call;
    series->count = cli->key_count;
    for (size_t i = 0; i < series->count; i++) {
        series->keys[i].number = cli->keys[i];
        series->keys[i].id.size = sizeof series->keys[i].id;
    }
    cli->client->blocking_call = &series->blocking;
    return blocking_call_start(&cli->client->blocking_call, &cli->console);
}

static icekeys_status call_on_other_thread(struct cli *cli, const struct key_call *call)
{
    if (!cli->client->blocking_call)
        IK_TRY(start_series(cli, call));
    const struct series *series = (const struct series *)cli->client->blocking_call;
    icekeys_status status = blocking_call_result(&series->blocking, &cli->console);
    for (size_t i = 0; status != ICEKEYS_ERROR_NOT_READY && call->print && i < series->succeeded;
         i++)
        call->print(cli, series->keys[i].number, &series->keys[i].id);
    return status;
}

// A series ends at its first failure, so the keys of lost tiles go last.
static icekeys_status put_off_lost_tiles(struct cli *cli)
{
    struct console *console = &cli->console;
    int *lost = malloc((cli->key_count + 1) * sizeof *lost);
    if (!lost)
        return ik_fail_memory(&console->error);
    size_t working_count = 0, lost_count = 0;
    for (size_t i = 0; i < cli->key_count; i++) {
        int key = cli->keys[i];
        if (key >= 0 && console_is_lost_tile(console, console_key_info(console, key).board))
            lost[lost_count++] = key;
        else
            cli->keys[working_count++] = key;
    }
    memcpy(cli->keys + working_count, lost, lost_count * sizeof *lost);
    free(lost);
    return ICEKEYS_OK;
}

icekeys_status call_on_keys(struct cli *cli, const struct key_call *call)
{
    struct console *console = &cli->console;
    IK_TRY(put_off_lost_tiles(cli));
    if (must_not_wait(cli))
        return call_on_other_thread(cli, call);
    for (size_t i = 0; i < cli->key_count; i++) {
        icekeys_key_id id = {.size = sizeof id};
        IK_TRY(console_check(console, call->make(console->panel, cli->keys[i], call, &id)));
        if (call->print)
            call->print(cli, cli->keys[i], &id);
    }
    return ICEKEYS_OK;
}
