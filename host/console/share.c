#include "console/share.h"

#include "console/log.h"

#include <stdlib.h>

enum { OLDEST_PRESS_S = 2 };

icekeys_status share_init(struct share *share, struct console *console, const char *list)
{
    size_t room = (size_t)console->info.keys;
    *share = (struct share){console, calloc(room, sizeof share->has[0])};
    int *keys = share->has ? calloc(room, sizeof keys[0]) : NULL;
    if (!keys)
        return ik_fail_memory(&console->error);
    int count = list ? icekeys_parse_keys(console->media, list, keys) : console->info.keys;
    for (int i = 0; i < count; i++)
        share->has[list ? keys[i] : i] = true;
    free(keys);
    if (count < 0)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT, "the keys %s: %s", list,
                       icekeys_media_error(console->media));
    return ICEKEYS_OK;
}

void share_release(struct share *share)
{
    free(share->has);
    share->has = NULL;
}

bool share_passes_on(const struct share *share, const icekeys_event *event)
{
    if (!share_has(share, event->key))
        return false;
    if (event->type != ICEKEYS_EVENT_DOWN)
        return event->type == ICEKEYS_EVENT_UP;
    const icekeys_board_info board = console_board_info(share->console, event->board);
    bool is_old = board.time_us > event->time_us + OLDEST_PRESS_S * UINT64_C(1000000);
    if (is_old)
        log_warning("a press of key %d is over %d s old, and is not passed on", event->key,
                    OLDEST_PRESS_S);
    return !is_old;
}
