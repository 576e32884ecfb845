#include "media/decode/clip.h"

#include "media/decode/cut_off.h"
#include "media/decode/signature.h"

#include <errno.h>

// A smaller frame is decoded in less time than it takes to hand it from one thread to another.
enum { FEWEST_PIXELS_TO_READ_AHEAD = 320 * 240 };

static void decode_incoming(void *argument)
{
    struct ik_clip *clip = argument;
    av_frame_unref(clip->incoming.frame);
    clip->incoming = (struct ik_picture){.frame = clip->incoming.frame,
                                         .orientation = 1,
                                         .timed = true,
                                         .duration_us = IK_DEFAULT_DURATION_US};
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
    bool is_large =
        clip->input.seekable && frame->width * frame->height >= FEWEST_PIXELS_TO_READ_AHEAD;
    if (result <= 0 || !(is_large || clip->in_background))
        ik_worker_stop(&clip->worker);
    else if (clip->worker.started ||
             ik_worker_start(&clip->worker, decode_incoming, clip, &clip->failure) == ICEKEYS_OK)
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
    if (clip->in_background)
        return clip->worker.started && ik_worker_is_busy(&clip->worker);
    return !clip->input.seekable && ik_input_would_block(&clip->input);
}

void ik_clip_stop_decoding(struct ik_clip *clip)
{
    if (clip->worker.started)
        ik_input_cancel(&clip->input);
    ik_worker_stop(&clip->worker);
    if (clip->state)
        clip->source->close(clip->state);
    free(clip->state);
    clip->state = NULL;
}

// Opens the input with this source, and decodes the first frame into `incoming`.
static int start_with(struct ik_clip *clip, const struct ik_source *source)
{
    clip->source = source;
    clip->state = calloc(1, source->size);
    if (!clip->state)
        return ik_fail_memory(&clip->failure);
    IK_TRY(source->open(clip->state, &clip->input, &clip->failure));
    decode_incoming(clip);
    return clip->outcome;
}

static int choose_and_start(struct ik_clip *clip)
{
    static const struct ik_source *const sources[] = {
        [IK_OTHER_FILE] = &ik_ffmpeg_source, [IK_XBM] = &ik_ffmpeg_source,
        [IK_SVG] = &ik_svg_source,           [IK_ANIMATED_WEBP] = &ik_webp_source,
        [IK_HEIF] = &ik_heif_source,         [IK_PIXBUF_FILE] = &ik_pixbuf_source,
    };
    IK_TRY(ik_input_begin(&clip->input, &clip->failure));
    const struct ik_source *source = sources[ik_file_kind_of(&clip->input)];
    if (source != &ik_ffmpeg_source && ik_is_cut_off(&clip->input, NULL))
        return ik_refuse_as_cut_off(&clip->input, &clip->failure);
    int outcome = start_with(clip, source);
    if (outcome > 0 || source != &ik_pixbuf_source || ik_input_seek(&clip->input, 0, SEEK_SET) < 0)
        return outcome;

    // FFmpeg reads some files that gdk-pixbuf refuses, such as a TIFF with floating-point samples.
    const struct ik_error first_failure = clip->failure;
    ik_clip_stop_decoding(clip);
    if (start_with(clip, &ik_ffmpeg_source) > 0)
        return 1;
    clip->failure = first_failure;
    return outcome;
}

static icekeys_status start(struct ik_clip *clip, struct ik_error *error)
{
    clip->outcome = choose_and_start(clip);
    return take_incoming(clip, error) > 0 ? ICEKEYS_OK : error->status;
}

static void work_in_background(void *argument)
{
    struct ik_clip *clip = argument;
    if (clip->state)
        decode_incoming(clip);
    else
        clip->outcome = choose_and_start(clip);
}

icekeys_status ik_clip_complete_still(struct ik_clip *clip, struct ik_error *error)
{
    int result = 1;
    while (result > 0 && clip->picture.is_part)
        result = ik_clip_next(clip, error);
    return result < 0 ? result : ICEKEYS_OK;
}

icekeys_status ik_clip_draw_for(struct ik_clip *clip, int width, int height, struct ik_error *error)
{
    const struct ik_source *source = clip->source;
    return source->draw_for
               ? source->draw_for(clip->state, width, height, clip->picture.frame, error)
               : ICEKEYS_OK;
}

icekeys_status ik_clip_rewind(struct ik_clip *clip, struct ik_error *error)
{
    ik_clip_stop_decoding(clip);
    if (ik_input_seek(&clip->input, 0, SEEK_SET) < 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot play %s again: %s", clip->input.name,
                       strerror(errno));
    return start(clip, error);
}

void ik_clip_close(struct ik_clip *clip)
{
    if (!clip)
        return;
    ik_clip_stop_decoding(clip);
    ik_input_close(&clip->input);
    av_frame_free(&clip->incoming.frame);
    av_frame_free(&clip->picture.frame);
    free(clip);
}

static icekeys_status prepare(struct ik_clip *clip, const char *path, enum ik_patience patience,
                              struct ik_error *error)
{
    IK_TRY(ik_input_open(&clip->input, path, patience, error));
    clip->incoming.frame = av_frame_alloc();
    clip->picture.frame = av_frame_alloc();
    if (!clip->incoming.frame || !clip->picture.frame)
        return ik_fail_memory(error);
    clip->in_background = clip->input.patience == IK_UNTIL_CANCELLED;
    if (!clip->in_background)
        return start(clip, error);
    IK_TRY(ik_worker_start(&clip->worker, work_in_background, clip, error));
    ik_worker_begin_job(&clip->worker);
    return ICEKEYS_OK;
}

icekeys_status ik_clip_open(struct ik_clip **clip, const char *path, enum ik_patience patience,
                            struct ik_error *error)
{
    // FFmpeg's own log is silenced, because each failure is reported by one message of ours.
    av_log_set_level(AV_LOG_QUIET);
    *clip = calloc(1, sizeof **clip);
    if (!*clip)
        return ik_fail_memory(error);
    icekeys_status status = prepare(*clip, path, patience, error);
    if (status != ICEKEYS_OK) {
        ik_clip_close(*clip);
        *clip = NULL;
    }
    return status;
}
