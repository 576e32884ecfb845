#include "media/api/draw.h"

#include "media/play/stage.h"

static icekeys_status check_keys(icekeys_media *media, const struct ik_drawing *drawing)
{
    if ((drawing->key_count > 0 && !drawing->keys) || media->info.keys == 0)
        return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                       "there are no keys to draw on: name some");
    for (size_t i = 0; i < drawing->key_count; i++) {
        icekeys_key_info info = {.size = sizeof info};
        IK_TRY(ik_media_check(media, icekeys_get_key_info(media->panel, drawing->keys[i], &info)));
    }
    return ICEKEYS_OK;
}

int ik_draw(icekeys_media *media, const struct ik_drawing *drawing)
{
    IK_TRY(check_keys(media, drawing));
    const struct ik_renderer renderer = ik_media_renderer(media);
    struct ik_rendering rendering;
    IK_TRY(ik_render(drawing, &renderer, &rendering));
    return rendering.track ? ik_stage_track(media, rendering.track, drawing) : rendering.label_size;
}
