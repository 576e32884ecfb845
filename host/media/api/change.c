// A change that is all or nothing, with the clips that it starts and stops.
#include "media/play/track.h"

icekeys_status icekeys_media_begin(icekeys_media *media)
{
    IK_TRY(ik_media_begin(media, media, NULL, 0, NULL));
    IK_TRY(ik_media_check(media, icekeys_begin(media->panel)));
    media->is_changing = true;
    ik_habits_save(&media->habits);
    ik_habits_lift(&media->habits);
    return ICEKEYS_OK;
}

icekeys_status icekeys_media_commit(icekeys_media *media)
{
    IK_TRY(ik_media_begin(media, media, NULL, 0, NULL));
    ik_tracks_end_change(media, true);
    ik_habits_apply(&media->habits);
    return ik_media_check(media, icekeys_commit(media->panel));
}

void icekeys_media_discard(icekeys_media *media)
{
    if (!media || !media->is_changing)
        return;
    icekeys_discard(media->panel);
    ik_tracks_end_change(media, false);
    ik_habits_restore(&media->habits);
}
