#include "console/share.h"

#include <stdlib.h>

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
