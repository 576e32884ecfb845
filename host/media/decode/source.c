#include "media/decode/source.h"

#include <libavutil/imgutils.h>

icekeys_status ik_refuse_as_too_large(const struct ik_input *input, struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_FILE, "%s has over %d megapixels: scale it down",
                   input->name, IK_MOST_PIXELS / 1000000);
}

icekeys_status ik_refuse_as_undecodable(const struct ik_input *input, const char *kind,
                                        struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_FILE,
                   "%s has %s data that cannot be decoded: copy it again, or convert it to PNG, "
                   "GIF or MP4",
                   input->name, kind);
}

icekeys_status ik_make_rgba_frame(AVFrame *frame, int64_t width, int64_t height,
                                  const struct ik_input *input, struct ik_error *error)
{
    if (!ik_may_decode(width * height))
        return ik_refuse_as_too_large(input, error);
    frame->format = AV_PIX_FMT_RGBA;
    frame->width = (int)width;
    frame->height = (int)height;
    return av_frame_get_buffer(frame, 0) < 0 ? ik_fail_memory(error) : ICEKEYS_OK;
}

void ik_fill_rgba_frame(const AVFrame *frame, const uint8_t *rgba, size_t stride)
{
    av_image_copy_plane(frame->data[0], frame->linesize[0], rgba, (int)stride, 4 * frame->width,
                        frame->height);
}
