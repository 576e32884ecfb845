#include "media/decode/clip.h"

#include "base/url.h"

#include <errno.h>

// A smaller frame is decoded in less time than it takes to hand it from one thread to another.
enum { FEWEST_PIXELS_TO_READ_AHEAD = 320 * 240 };

static void decode_next(void *argument)
{
    struct ik_clip *clip = argument;
    ik_decoder_next(&clip->decoder, clip->late_us);
}

static int take_decoded(struct ik_clip *clip, struct ik_error *error)
{
    if (clip->decoder.outcome < 0)
        *error = clip->decoder.failure;
    else if (clip->decoder.outcome > 0)
        ik_swap_pictures(&clip->picture, &clip->decoder.picture);
    return clip->decoder.outcome;
}

int ik_clip_next(struct ik_clip *clip, uint64_t late_us, struct ik_error *error)
{
    if (clip->feed)
        return ik_mailbox_take(ik_feed_mailbox(clip->feed), &clip->picture, error);
    if (clip->worker.started)
        ik_worker_await_job(&clip->worker);
    else
        ik_decoder_next(&clip->decoder, late_us);
    int result = take_decoded(clip, error);

    const struct ik_picture *picture = &clip->picture;
    // The frames that this picture has skipped have made up for part of the delay.
    uint64_t gained_us = (uint64_t)picture->skipped * picture->duration_us;
    clip->late_us = late_us > gained_us ? late_us - gained_us : 0;
    bool is_large = clip->decoder.input.seekable &&
                    picture->frame->width * picture->frame->height >= FEWEST_PIXELS_TO_READ_AHEAD;
    if (result <= 0 || !is_large)
        ik_worker_stop(&clip->worker);
    else if (clip->worker.started || ik_worker_start(&clip->worker, decode_next, clip,
                                                     &clip->decoder.failure) == ICEKEYS_OK)
        ik_worker_begin_job(&clip->worker);
    return result;
}

size_t ik_clip_held_bytes(const struct ik_clip *clip)
{
    const AVFrame *frame = clip->picture.frame;
    size_t bytes = sizeof *clip;
    for (size_t i = 0; i < AV_NUM_DATA_POINTERS && frame->buf[i]; i++)
        bytes += 2 * (size_t)frame->buf[i]->size;
    return bytes;
}

bool ik_clip_would_block(struct ik_clip *clip)
{
    if (clip->feed)
        return !ik_mailbox_await(ik_feed_mailbox(clip->feed), 0);
    return !clip->decoder.input.seekable && ik_input_would_block(&clip->decoder.input);
}

void ik_clip_stop_decoding(struct ik_clip *clip)
{
    ik_worker_stop(&clip->worker);
    ik_decoder_stop(&clip->decoder);
}

static icekeys_status start(struct ik_clip *clip, struct ik_error *error)
{
    ik_decoder_next(&clip->decoder, 0);
    return take_decoded(clip, error) > 0 ? ICEKEYS_OK : error->status;
}

icekeys_status ik_clip_complete_still(struct ik_clip *clip, struct ik_error *error)
{
    int result = 1;
    while (result > 0 && clip->picture.is_part)
        result = ik_clip_next(clip, 0, error);
    return result < 0 ? result : ICEKEYS_OK;
}

icekeys_status ik_clip_draw_for(struct ik_clip *clip, int width, int height, struct ik_error *error)
{
    const struct ik_source *source = clip->decoder.source;
    return source && source->draw_for
               ? source->draw_for(clip->decoder.state, width, height, clip->picture.frame, error)
               : ICEKEYS_OK;
}

icekeys_status ik_clip_rewind(struct ik_clip *clip, struct ik_error *error)
{
    ik_clip_stop_decoding(clip);
    if (ik_input_seek(&clip->decoder.input, 0, SEEK_SET) < 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot play %s again: %s", ik_clip_name(clip),
                       strerror(errno));
    return start(clip, error);
}

void ik_clip_close(struct ik_clip *clip)
{
    if (!clip)
        return;
    ik_feed_close(clip->feed);
    ik_clip_stop_decoding(clip);
    ik_input_close(&clip->decoder.input);
    av_frame_free(&clip->decoder.picture.frame);
    av_frame_free(&clip->picture.frame);
    free(clip);
}

static icekeys_status allocate(struct ik_clip **clip, struct ik_error *error)
{
    // FFmpeg's own log is silenced, because each failure is reported by one message of ours.
    av_log_set_level(AV_LOG_QUIET);
    if (!(*clip = calloc(1, sizeof **clip)))
        return ik_fail_memory(error);
    (*clip)->decoder.input.descriptor = (*clip)->decoder.input.cancel = -1;
    (*clip)->decoder.picture.frame = av_frame_alloc();
    (*clip)->picture.frame = av_frame_alloc();
    return (*clip)->decoder.picture.frame && (*clip)->picture.frame ? ICEKEYS_OK
                                                                    : ik_fail_memory(error);
}

static icekeys_status close_on_failure(struct ik_clip **clip, icekeys_status status)
{
    if (status != ICEKEYS_OK) {
        ik_clip_close(*clip);
        *clip = NULL;
    }
    return status;
}

static icekeys_status open_path(struct ik_clip **clip, const char *path, struct ik_reading reading,
                                struct ik_error *error)
{
    IK_TRY(allocate(clip, error));
    struct ik_input *input = &(*clip)->decoder.input;
    if (reading.is_live)
        reading.patience = IK_UNTIL_CANCELLED;
    IK_TRY(ik_input_open(input, path, reading, error));
    return input->reading.patience == IK_UNTIL_CANCELLED
               ? ik_feed_from_input(&(*clip)->feed, input, error)
               : start(*clip, error);
}

icekeys_status ik_clip_open(struct ik_clip **clip, const char *path, struct ik_reading reading,
                            struct ik_error *error)
{
    return close_on_failure(clip, open_path(clip, path, reading, error));
}

icekeys_status ik_clip_open_url(struct ik_clip **clip, const char *url, struct ik_reading reading,
                                icekeys_live live, int passes, struct ik_error *error)
{
    icekeys_status status = allocate(clip, error);
    if (status == ICEKEYS_OK) {
        ik_name_url(url, (*clip)->decoder.input.name, IK_FILE_NAME_BYTES);
        status = ik_feed_from_url(&(*clip)->feed, url, reading, live, passes, error);
    }
    return close_on_failure(clip, status);
}
