#include "fronts/pipe/pipe.h"

#include <unistd.h>

struct pipe {
    struct front front;
    struct client *client;
};

static bool has_clips_to_finish(struct console *console)
{
    const icekeys_media_stats stats = console_media_stats(console);
    bool has_board = false;
    for (int board = 0; board < console->info.boards; board++)
        has_board |= !console_board_info(console, board).is_lost;
    return has_board && icekeys_media_count_playing(console->media, NULL, 0) > stats.looping;
}

static icekeys_status serve(struct front *front, struct wait *wait)
{
    struct client *client = ((struct pipe *)front)->client;
    struct console *console = client->console;
    client_serve(client, wait);
    if (client->outbox.failure)
        return fail_output(client->outbox.failure, &console->error);
    if (client_has_ended(client) && client->is_in_batch)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "the input ended within a batch, which is dropped: end it with commit");
    front->is_done = client_has_ended(client) && !has_clips_to_finish(console);
    return ICEKEYS_OK;
}

static void on_event(struct front *front, const icekeys_event *event)
{
    client_send_event(((struct pipe *)front)->client, event);
}

static void on_clip_report(struct front *front, const struct clip_report *report)
{
    client_send_clip_report(((struct pipe *)front)->client, report);
}

icekeys_status pipe_run(struct console *console, struct commands commands)
{
    struct pipe pipe = {{.serve = serve, .on_event = on_event, .on_clip_report = on_clip_report},
                        client_new(console, commands, STDIN_FILENO, STDOUT_FILENO)};
    if (!pipe.client)
        return ik_fail_memory(&console->error);
    console_add_front(console, &pipe.front);
    icekeys_status status = console_run(console);
    console_remove_front(console, &pipe.front);
    outbox_flush(&pipe.client->outbox, NULL);
    client_free(pipe.client);
    return status;
}
