#include "media/picture/flatten.h"

#include <libavutil/pixdesc.h>

bool ik_is_flat(enum AVPixelFormat format)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(format);
    return format == AV_PIX_FMT_GRAY8 ||
           (layout->nb_components == 3 &&
            !(layout->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)));
}

// Gives one of red, green, blue and alpha for a row, from 0 to 255.
static void read_channel(const AVFrame *frame, int y, int channel, uint16_t *values)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    bool has_palette = layout->flags & AV_PIX_FMT_FLAG_PAL;
    int component = layout->nb_components >= 3 ? channel : channel == 3;
    if (channel == 3 && !(layout->flags & AV_PIX_FMT_FLAG_ALPHA)) {
        for (int x = 0; x < frame->width; x++)
            values[x] = UINT8_MAX;
        return;
    }

    const uint8_t *planes[4] = {frame->data[0], frame->data[1], frame->data[2], frame->data[3]};
    component = has_palette ? 0 : component;
    av_read_image_line2(values, planes, frame->linesize, layout, 0, y, component, frame->width, 0,
                        2);
    unsigned top = (1U << FFMIN(layout->comp[component].depth, 16)) - 1;
    for (int x = 0; x < frame->width && has_palette; x++)
        values[x] = ((const uint32_t *)frame->data[1])[values[x]] >>
                        (channel == 3 ? 24 : 16 - 8 * channel) &
                    0xFF;
    for (int x = 0; x < frame->width && top != UINT8_MAX; x++)
        values[x] = (uint16_t)((values[x] * 255U + top / 2) / top);
}

bool ik_flatten(const AVFrame *frame, const uint8_t background[3], AVFrame *grey, AVFrame *color)
{
    size_t width = (size_t)frame->width;
    uint16_t *channels = calloc(4 * width, sizeof channels[0]);
    for (int y = 0; y < frame->height && channels; y++) {
        for (int channel = 0; channel < 4; channel++)
            read_channel(frame, y, channel, channels + (size_t)channel * width);
        for (size_t x = 0; x < width; x++) {
            uint8_t rgb[3];
            int alpha = channels[3 * width + x];
            for (size_t i = 0; i < 3; i++)
                rgb[i] = (uint8_t)((channels[i * width + x] * alpha +
                                    background[i] * (255 - alpha) + 127) /
                                   255);
            (grey->data[0] + (ptrdiff_t)y * grey->linesize[0])[x] = ik_luma(rgb);
            if (color)
                memcpy(color->data[0] + (ptrdiff_t)y * color->linesize[0] + 3 * x, rgb, 3);
        }
    }
    bool done = channels != NULL;
    free(channels);
    return done;
}
