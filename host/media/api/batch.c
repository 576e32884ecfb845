// The public calls for a batch. They extend libicekeys' batch to the clips that are started or
// stopped in it, and to the key timers' settings.
#include "media/play/request.h"
#include "media/play/stage.h"

icekeys_status icekeys_media_begin(icekeys_media *media)
{
    IK_TRY(ik_media_begin(media, media, NULL, 0, NULL));
    IK_TRY(ik_media_check(media, icekeys_begin(media->panel)));
    media->is_in_batch = true;
    ik_key_timers_save(&media->timers);
    ik_key_timers_remove_effects(&media->timers);
    return ICEKEYS_OK;
}

static void undo(icekeys_media *media)
{
    icekeys_discard(media->panel);
    ik_tracks_end_batch(media, false);
    ik_key_timers_restore(&media->timers);
}

icekeys_status icekeys_media_commit(icekeys_media *media)
{
    IK_TRY(ik_media_begin(media, media, NULL, 0, NULL));
    icekeys_request *request = media->request;
    media->request = NULL;
    if (request && request->is_incomplete) {
        undo(media);
        ik_request_submit(request);
        return ik_fail(&media->error, ICEKEYS_ERROR_NOT_READY,
                       "the batch is being drawn: repeat it when its request is ready");
    }
    if (request)
        request->has_ended = true;
    ik_tracks_end_batch(media, true);
    ik_key_timers_apply_effects(&media->timers);
    return ik_media_commit(media, !request || !media->drawing_pool);
}

void icekeys_media_discard(icekeys_media *media)
{
    if (!media || !media->is_in_batch)
        return;
    if (media->request)
        media->request->has_ended = true;
    media->request = NULL;
    undo(media);
}
