// The public calls that parse colours and lists of keys.
#include "base/util.h"
#include "media/play/context.h"
#include "style/color.h"

#include <stdlib.h>
#include <string.h>

icekeys_status icekeys_parse_color(const char *text, uint8_t rgb[3])
{
    return ik_parse_color(text ? text : "", rgb, ik_media_thread_error());
}

// Returns the number between `start` and `end`, which may have spaces around it. Returns -1 if
// anything else is there.
static long number_in(const char *start, const char *end)
{
    char *rest = NULL;
    start += strspn(start, " ");
    long number = *start >= '0' && *start <= '9' ? strtol(start, &rest, 10) : -1;
    return rest && rest + strspn(rest, " ") >= end ? number : -1;
}

static icekeys_status parse_item(icekeys_media *media, char *item, long *first, long *last)
{
    char *end = strchr(item, '\0'), *dash = strchr(item, '-');
    *first = number_in(item, dash ? dash : end);
    *last = dash ? number_in(dash + 1, end) : *first;
    if (*first < 0 && item[0] != '-' && item[0] != '\0' && (item[0] < '0' || item[0] > '9')) {
        while (end[-1] == ' ')
            *--end = '\0';
        *first = *last = icekeys_find_key(media->panel, item);
        return ik_media_check(media, (icekeys_status)*first);
    }
    if (*first < 0 || *last < *first || *last >= media->info.keys)
        return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                       "there is no key %s: choose from 0 to %d, as in 5 or 0-3,7", item,
                       media->info.keys - 1);
    return ICEKEYS_OK;
}

int icekeys_parse_keys(icekeys_media *media, const char *text, int *keys)
{
    IK_TRY(ik_media_begin(media, keys ? text : NULL, NULL, 0, NULL));
    int count = 0;
    for (;; text++) {
        char item[128] = "";
        text += strspn(text, " ");
        size_t length = strcspn(text, ",");
        memcpy(item, text, IK_MIN(length, sizeof item - 1));
        long first = 0, last = 0;
        IK_TRY(parse_item(media, item, &first, &last));
        for (int key = (int)first; key <= last; key++) {
            int place = 0;
            while (place < count && keys[place] != key)
                place++;
            keys[place] = key;
            count += place == count;
        }
        text += length;
        if (!*text)
            return count;
    }
}
