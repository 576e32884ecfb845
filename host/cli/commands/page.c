#include "cli/commands/page.h"

#include "console/appearance.h"

#include <stdio.h>
#include <stdlib.h>

// Once a live panel is shared, this process can only look at it through its own handle. To draw, it
// opens the panel through the socket, as any other program would.
struct painting {
    struct blocking_call blocking;
    struct cli other;
    int key;
    char device[256], path[32];
};

static icekeys_status draw(struct painting *painting)
{
    struct console *console = &painting->other.console;
    IK_TRY(cli_open(&painting->other));
    IK_TRY(console_check_media(
        console, icekeys_draw_picture(console->media, &painting->key, 1, painting->path, NULL)));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

static icekeys_status draw_as_another_program(struct blocking_call *call)
{
    // Only one program at a time can have the board.
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    struct painting *painting = (struct painting *)call;
    pthread_mutex_lock(&turn);
    icekeys_status status = call->is_abandoned ? ICEKEYS_OK : draw(painting);
    call->error = painting->other.console.error;
    cli_close(&painting->other);
    pthread_mutex_unlock(&turn);
    return status;
}

static struct blocking_call *prepare_painting(void *context, int key, const char *path)
{
    const struct cli *cli = context;
    const char *socket = cli->arguments.values[OPTION_SOCKET];
    struct painting *painting = calloc(1, sizeof *painting);
    if (!painting)
        return NULL;
    painting->blocking.run = draw_as_another_program;
    painting->key = key;
    snprintf(painting->path, sizeof painting->path, "%s", path);
    snprintf(painting->device, sizeof painting->device, "unix:%s", socket ? socket : "");
    cli_copy_arguments(&painting->other, cli);
    painting->other.arguments.values[OPTION_SIM] = NULL;
    painting->other.arguments.values[OPTION_DEVICE] = painting->device;
    return &painting->blocking;
}

icekeys_status page_start(struct page *page, struct cli *cli)
{
    long port = 0;
    IK_TRY(option_integer(&cli->arguments, OPTION_HTTP_PORT, 0, UINT16_MAX, &port,
                          &cli->console.error));
    // The first look at real keys reads back what earlier programs drew, which the loop must not
    // wait for.
    if (cli->console.panel && !cli->console.is_virtual)
        free(look_at_keys(&cli->console));
    return web_start(&page->web, &cli->console, (uint16_t)port,
                     (struct painter){prepare_painting, cli});
}

void page_print_address(const struct page *page)
{
    printf("http://127.0.0.1:%u/\n", page->web.port);
}

void page_stop(struct page *page)
{
    web_stop(&page->web);
}
