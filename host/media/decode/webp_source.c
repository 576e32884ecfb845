// Decodes animated WebP with libwebp.
#include "media/decode/source.h"

#include <webp/demux.h>

struct animation {
    const struct ik_input *input;
    struct ik_contents file;
    WebPAnimDecoder *decoder;
    WebPAnimInfo info;
    int stated_end_ms;
    uint64_t end_us;
};

static icekeys_status open_animation(void *state, struct ik_input *input, struct ik_error *error)
{
    struct animation *animation = state;
    animation->input = input;
    IK_TRY(ik_input_read_all(input, &animation->file, error));
    const WebPData data = {animation->file.bytes, animation->file.count};
    int width = 0, height = 0;
    if (WebPGetInfo(data.bytes, data.size, &width, &height) &&
        !ik_may_decode((int64_t)width * height))
        return ik_refuse_as_too_large(input, error);
    animation->decoder = WebPAnimDecoderNew(&data, NULL);
    if (!animation->decoder || !WebPAnimDecoderGetInfo(animation->decoder, &animation->info) ||
        animation->info.frame_count == 0)
        return ik_refuse_as_undecodable(input, "WebP", error);
    return ICEKEYS_OK;
}

static int next_picture(void *state, struct ik_picture *picture, struct ik_error *error)
{
    struct animation *animation = state;
    const WebPAnimInfo *info = &animation->info;
    uint8_t *rgba = NULL;
    int end_ms = 0;
    if (!WebPAnimDecoderHasMoreFrames(animation->decoder))
        return 0;
    if (!WebPAnimDecoderGetNext(animation->decoder, &rgba, &end_ms))
        return ik_refuse_as_undecodable(animation->input, "WebP", error);
    IK_TRY(ik_make_rgba_frame(picture->frame, info->canvas_width, info->canvas_height,
                              animation->input, error));
    ik_fill_rgba_frame(picture->frame, rgba, 4 * (size_t)info->canvas_width);

    picture->start_us = animation->end_us;
    picture->duration_us = ik_duration_as_in_browser_us((int64_t)end_ms - animation->stated_end_ms);
    animation->stated_end_ms = end_ms;
    animation->end_us += picture->duration_us;
    return 1;
}

static void close_animation(void *state)
{
    struct animation *animation = state;
    WebPAnimDecoderDelete(animation->decoder);
    free(animation->file.bytes);
}

const struct ik_source ik_webp_source = {sizeof(struct animation), open_animation, next_picture,
                                         close_animation, NULL};
