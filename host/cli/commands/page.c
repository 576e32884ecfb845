#include "cli/commands/page.h"

#include <stdio.h>
#include <stdlib.h>

static icekeys_status draw(struct console *console, int key, const char *path)
{
    IK_TRY(console_check_media(console, icekeys_draw_picture(console->media, &key, 1, path, NULL)));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

// Once a live panel is shared, this process can only look at it through its own handle. To draw, it
// opens the panel through the socket, as any other program would.
static icekeys_status draw_as_another_program(void *context, int key, const char *path)
{
    struct cli *cli = context;
    struct cli *other = calloc(1, sizeof *other);
    if (!other)
        return ik_fail_memory(&cli->console.error);
    const char **values = other->arguments.values;
    char device[256];
    snprintf(device, sizeof device, "unix:%s",
             cli->arguments.values[OPTION_SOCKET] ? cli->arguments.values[OPTION_SOCKET] : "");
    other->arguments = cli->arguments;
    other->arguments.press_count = 0;
    values[OPTION_SIM] = values[OPTION_TRACE] = values[OPTION_USB_DELAY] =
        values[OPTION_USB_JITTER] = NULL;
    values[OPTION_DEVICE] = device;
    icekeys_status status = cli_open(other);
    if (status == ICEKEYS_OK)
        status = draw(&other->console, key, path);
    cli->console.error = other->console.error;
    cli_close(other);
    free(other);
    return status;
}

icekeys_status page_start(struct page *page, struct cli *cli)
{
    long port = 0;
    IK_TRY(option_integer(&cli->arguments, OPTION_HTTP_PORT, 0, UINT16_MAX, &port,
                          &cli->console.error));
    return web_start(&page->web, &cli->console, (uint16_t)port,
                     (struct painter){draw_as_another_program, cli});
}

void page_print_address(const struct page *page)
{
    printf("http://127.0.0.1:%u/\n", page->web.port);
}

void page_stop(struct page *page)
{
    web_stop(&page->web);
}
