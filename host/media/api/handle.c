// Creates and frees an icekeys_media, and returns its error and warning texts.
#include "media/play/cache.h"
#include "media/play/context.h"
#include "media/play/pool.h"

#include <stdlib.h>
#include <unistd.h>

icekeys_media *icekeys_media_new(icekeys *panel)
{
    icekeys_media *media = calloc(1, sizeof *media);
    if (media) {
        media->panel = panel;
        media->ready = -1;
        media->info.size = sizeof media->info;
        icekeys_get_info(panel, &media->info);
        media->cache = ik_cache_new();
    }
    if (media && (!media->cache || !ik_key_timers_init(&media->timers, panel, media->info.keys))) {
        icekeys_media_free(media);
        return NULL;
    }
    return media;
}

void icekeys_media_free(icekeys_media *media)
{
    if (!media)
        return;
    icekeys_media_discard(media);
    icekeys_media_stop(media, NULL, 0);
    if (ik_media_owes_commit(media))
        ik_media_commit(media, true);
    ik_pool_free(media->drawing_pool);
    ik_pool_free(media->frame_pool);
    if (media->ready >= 0)
        close(media->ready);
    ik_cache_free(media->cache);
    ik_fonts_release(&media->fonts);
    ik_key_timers_release(&media->timers);
    free(media);
}

void icekeys_media_never_stall(icekeys_media *media)
{
    if (media)
        media->never_stalls = true;
}

const char *icekeys_media_error(const icekeys_media *media)
{
    const struct ik_error *error = media ? &media->error : ik_media_thread_error();
    return error->status == ICEKEYS_OK ? "no error" : error->text;
}

const char *icekeys_media_warning(const icekeys_media *media)
{
    const struct ik_warnings *warnings = media ? &media->warnings : ik_media_thread_warnings();
    return warnings->text[0] ? warnings->text : NULL;
}
