// The pipe and serve commands, which keep a panel open and read further commands as lines.
#include "fronts/pipe/pipe.h"
#include "base/bounds.h"
#include "base/util.h"
#include "cli/commands/commands.h"
#include "cli/commands/page.h"
#include "cli/commands/surfaces.h"
#include "fronts/pipe/service.h"

#include <stdio.h>
#include <stdlib.h>

static icekeys_status parse_words(void *context, int count, const char **words, bool *only_stages)
{
    struct cli *cli = context;
    IK_TRY(parse_arguments(&cli->arguments, count, words, &cli->console.error));
    return cli->check(cli, only_stages);
}

// `list` is a value of --key, or NULL for all keys.
static bool has_key_on_lost_board(struct cli *cli, const char *list)
{
    struct console *console = &cli->console;
    bool is_lost[IK_MAX_BOARDS] = {false}, is_any_lost = false;
    for (int board = 0; board < console->info.boards; board++)
        is_any_lost |= is_lost[board] = console_board_info(console, board).is_lost;
    if (!is_any_lost || cli_choose_keys(cli, list) != ICEKEYS_OK)
        return false;
    cli_list_all_keys(cli);
    for (size_t i = 0; i < cli->key_count; i++)
        if (is_lost[console_key_info(console, cli->keys[i]).board])
            return true;
    return false;
}

static icekeys_status resolve_passed_files(struct cli *cli, const struct passed_files *passed)
{
    struct arguments *arguments = &cli->arguments;
    struct ik_error *error = &cli->console.error;
    for (int id = 0; id < OPTION_COUNT; id++)
        if (option_names_file(id))
            IK_TRY(passed_files_resolve(passed, &arguments->values[id], error));
    for (int i = 1; i < arguments->word_count && operands_name_files(arguments); i++)
        IK_TRY(passed_files_resolve(passed, &arguments->words[i], error));
    return ICEKEYS_OK;
}

static icekeys_status run_words(void *context, struct client *client)
{
    struct cli *cli = context;
    const struct arguments *arguments = &cli->arguments;
    cli->client = client;
    if (client->shares_panel)
        IK_TRY(resolve_passed_files(cli, &client->passed));
    IK_TRY(cli->run(cli));
    client->chosen_keys +=
        arguments->key_list_count == 1 ? cli->key_count : (size_t)cli->console.info.keys;
    if (client->shares_panel && cli->console.is_in_batch &&
        client->chosen_keys > MOST_SHARED_BATCH_KEYS)
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "the batch's lines choose over %d keys in all: split it",
                       MOST_SHARED_BATCH_KEYS);
    for (int i = 0; i < IK_MAX(arguments->key_list_count, 1) && cli->console.is_in_batch; i++)
        if (has_key_on_lost_board(cli, arguments->key_lists[i]))
            console_warn_of_lost_board(&cli->console);
    return ICEKEYS_OK;
}

static icekeys_status open_and_apply_panel_file(struct cli *cli)
{
    struct console *console = &cli->console;
    const char *path = cli->arguments.values[OPTION_PANEL];
    IK_TRY(cli_open_keys(cli));
    if (!path)
        return ICEKEYS_OK;
    // A panel file that came through a shell pipe has no real path, and cannot be read again.
    cli->panel_path = realpath(path, NULL);
    if (cli->panel_path)
        IK_TRY(console_check_media(console, icekeys_apply_panel_file(console->media, path, false)));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

icekeys_status command_pipe(struct cli *cli)
{
    IK_TRY(open_and_apply_panel_file(cli));
    const struct arguments process_arguments = cli->arguments;
    cli->in_pipe = true;
    icekeys_status status = pipe_run(&cli->console, (struct commands){parse_words, run_words, cli});
    cli->arguments = process_arguments;
    return status;
}

static icekeys_status run_service(struct cli *cli, const struct service *service,
                                  struct surfaces *surfaces)
{
    struct console *console = &cli->console;
    struct page page;
    bool has_page = cli->arguments.values[OPTION_HTTP_PORT];
    if (has_page)
        IK_TRY(page_start(&page, cli));
    printf("%s\n", service->path);
    if (has_page)
        page_print_address(&page);
    flush_output();

    const struct arguments process_arguments = cli->arguments;
    cli->in_pipe = console->is_service = true;
    icekeys_status status = surfaces_run(surfaces, console);
    cli->arguments = process_arguments;
    if (has_page)
        page_stop(&page);
    return status;
}

// The socket is created before the panel is opened. A second service then fails with "a service is
// running", which says more than "the board is in use".
icekeys_status command_serve(struct cli *cli)
{
    const char *const *values = cli->arguments.values;
    struct service service;
    IK_TRY(service_start(&service, &cli->console, (struct commands){parse_words, run_words, cli},
                         values[OPTION_SOCKET], values[OPTION_GROUP]));
    cli->real_time = !values[OPTION_GATEWARE];
    struct surfaces surfaces;
    icekeys_status status = surfaces_prepare(&surfaces, cli);
    if (status == ICEKEYS_OK)
        status = open_and_apply_panel_file(cli);
    if (status == ICEKEYS_OK)
        status = run_service(cli, &service, &surfaces);
    surfaces_free(&surfaces);
    service_stop(&service);
    return status;
}
