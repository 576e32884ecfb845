#include "media/api/draw.h"

#include "media/play/request.h"
#include "media/play/stage.h"

#include <stdio.h>

// What a label measures while its true size is unknown. Nothing is drawn in that attempt.
enum { PLACEHOLDER_SIZE = 8 };
// A decoder cannot be interrupted. This limit keeps abandoned ones from taking every worker.
enum { MOST_ABANDONED = 16 };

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

static int take_result(icekeys_media *media, struct ik_job *job)
{
    const char *message = job->message ? job->message : "";
    if (job->status != ICEKEYS_OK)
        return ik_fail(&media->error, job->status, "%s", message);
    snprintf(media->warnings.text, sizeof media->warnings.text, "%s", message);
    struct ik_track *track = job->rendering.track;
    if (!track)
        return job->rendering.label_size;
    track->lender = &job->rendering.track;
    return ik_stage_track(media, track, &job->drawing);
}

static int draw_for_request(icekeys_media *media, const struct ik_drawing *drawing,
                            const struct ik_renderer *renderer)
{
    icekeys_request *request = media->request;
    if (request->lacks_size && drawing->kind == IK_DRAWS_LABEL)
        return ICEKEYS_OK;
    struct ik_digest digest;
    if (!ik_digest_of_call(drawing, &digest))
        return ik_fail_memory(&media->error);
    struct ik_job *job = ik_request_claim_job(request, digest);
    struct ik_track *cached = job ? NULL : ik_render_from_cache(drawing, renderer);
    if (cached)
        return ik_stage_track(media, cached, drawing);
    bool decodes = drawing->path_count > 0 || drawing->label.icon;
    if (!job && decodes && ik_pool_load(media->drawing_pool).abandoned >= MOST_ABANDONED)
        return ik_fail(&media->error, ICEKEYS_ERROR_IN_USE,
                       "%d pictures that nobody waits for are still being decoded: try again later",
                       MOST_ABANDONED);
    job = job ? job : ik_job_new(drawing, digest);
    if (!job)
        return ik_fail_memory(&media->error);
    IK_TRY(ik_request_add_job(request, job));
    if (job->is_done)
        return take_result(media, job);
    return drawing->kind == IK_MEASURES_LABEL ? PLACEHOLDER_SIZE : ICEKEYS_OK;
}

int ik_draw(icekeys_media *media, const struct ik_drawing *drawing)
{
    IK_TRY(check_keys(media, drawing));
    const struct ik_renderer renderer = ik_media_renderer(media);
    if (media->request && media->drawing_pool)
        return draw_for_request(media, drawing, &renderer);
    struct ik_rendering rendering;
    IK_TRY(ik_render(drawing, &renderer, &rendering));
    return rendering.track ? ik_stage_track(media, rendering.track, drawing) : rendering.label_size;
}
