#include "media/decode/clip.h"

#include <errno.h>

// Smaller frames are decoded in less time than it takes to hand them over.
enum { FEWEST_PIXELS_TO_READ_AHEAD = 320 * 240 };

static void decode_incoming(void *argument)
{
    struct ik_clip *clip = argument;
    av_frame_unref(clip->incoming.frame);
    clip->incoming = (struct ik_picture){.frame = clip->incoming.frame, .orientation = 1};
    clip->outcome = clip->source->next(clip->state, &clip->incoming, &clip->failure);
}

static int take_incoming(struct ik_clip *clip, struct ik_error *error)
{
    if (clip->outcome < 0)
        *error = clip->failure;
    if (clip->outcome <= 0)
        return clip->outcome;
    struct ik_picture last = clip->picture;
    clip->picture = clip->incoming;
    clip->incoming = last;
    return 1;
}

int ik_clip_next(struct ik_clip *clip, struct ik_error *error)
{
    if (clip->worker.started)
        ik_worker_await_job(&clip->worker);
    else
        decode_incoming(clip);
    int result = take_incoming(clip, error);

    const AVFrame *frame = clip->picture.frame;
    if (result <= 0 || !clip->input.seekable ||
        frame->width * frame->height < FEWEST_PIXELS_TO_READ_AHEAD)
        ik_worker_stop(&clip->worker);
    else if (clip->worker.started ||
             ik_worker_start(&clip->worker, decode_incoming, clip, &clip->failure) == ICEKEYS_OK)
        ik_worker_begin_job(&clip->worker);
    return result;
}

bool ik_clip_would_block(const struct ik_clip *clip)
{
    return !clip->input.seekable && ik_input_would_block(&clip->input);
}

static icekeys_status start(struct ik_clip *clip, struct ik_error *error)
{
    clip->source = &ik_ffmpeg_source;
    clip->state = calloc(1, clip->source->size);
    if (!clip->state)
        return ik_fail_memory(error);
    IK_TRY(clip->source->open(clip->state, &clip->input, error));
    decode_incoming(clip);
    return take_incoming(clip, error) > 0 ? ICEKEYS_OK : error->status;
}

static void stop(struct ik_clip *clip)
{
    ik_worker_stop(&clip->worker);
    if (clip->state)
        clip->source->close(clip->state);
    free(clip->state);
    clip->state = NULL;
}

icekeys_status ik_clip_rewind(struct ik_clip *clip, struct ik_error *error)
{
    stop(clip);
    if (ik_input_seek(&clip->input, 0, SEEK_SET) < 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot play %s again: %s", clip->input.name,
                       strerror(errno));
    return start(clip, error);
}

void ik_clip_close(struct ik_clip *clip)
{
    if (!clip)
        return;
    stop(clip);
    ik_input_close(&clip->input);
    av_frame_free(&clip->incoming.frame);
    av_frame_free(&clip->picture.frame);
    free(clip);
}

static icekeys_status prepare(struct ik_clip *clip, const char *path, struct ik_error *error)
{
    IK_TRY(ik_input_open(&clip->input, path, error));
    clip->incoming.frame = av_frame_alloc();
    clip->picture.frame = av_frame_alloc();
    if (!clip->incoming.frame || !clip->picture.frame)
        return ik_fail_memory(error);
    return start(clip, error);
}

icekeys_status ik_clip_open(struct ik_clip **clip, const char *path, struct ik_error *error)
{
    // Whatever FFmpeg has to say becomes one error line of ours.
    av_log_set_level(AV_LOG_QUIET);
    *clip = calloc(1, sizeof **clip);
    if (!*clip)
        return ik_fail_memory(error);
    icekeys_status status = prepare(*clip, path, error);
    if (status != ICEKEYS_OK) {
        ik_clip_close(*clip);
        *clip = NULL;
    }
    return status;
}
