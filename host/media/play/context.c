#include "media/play/context.h"

#include <string.h>

struct ik_error *ik_media_thread_error(void)
{
    static _Thread_local struct ik_error error;
    return &error;
}

struct ik_warnings *ik_media_thread_warnings(void)
{
    static _Thread_local struct ik_warnings warnings;
    return &warnings;
}

struct ik_renderer ik_media_renderer(icekeys_media *media)
{
    return (struct ik_renderer){media->panel,  &media->info,  media->never_stalls, media->cache,
                                &media->fonts, &media->error, &media->warnings};
}

icekeys_status ik_media_check(icekeys_media *media, icekeys_status status)
{
    if (status < 0)
        ik_set_error(&media->error, status, "%s", icekeys_error(media->panel));
    return status < 0 ? status : ICEKEYS_OK;
}

icekeys_status ik_media_commit(icekeys_media *media, bool may_wait)
{
    icekeys_status status = (may_wait ? icekeys_commit : icekeys_try_commit)(media->panel);
    media->commits_requested += !ik_media_owes_commit(media);
    if (status == ICEKEYS_ERROR_NOT_READY)
        return ICEKEYS_OK;
    media->commits_sent = media->commits_requested;
    return ik_media_check(media, status);
}

icekeys_status ik_media_begin(icekeys_media *media, const void *subject, void *our_options,
                              size_t our_size, const void *their_options)
{
    if (!media || !subject)
        return ik_fail(media ? &media->error : ik_media_thread_error(), ICEKEYS_ERROR_ARGUMENT,
                       "the media, a path or a text is NULL");
    media->warnings.text[0] = '\0';
    if (!our_options)
        return ICEKEYS_OK;
    memset(our_options, 0, our_size);
    return their_options ? ik_take_struct(our_options, our_size, their_options, &media->error)
                         : ICEKEYS_OK;
}
