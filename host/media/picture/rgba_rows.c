#include "media/picture/rgba_rows.h"

#include <libavutil/pixdesc.h>

bool ik_is_yuv(enum AVPixelFormat format)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(format);
    return layout->nb_components == 3 &&
           !(layout->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL));
}

bool ik_rgba_rows_suit(enum AVPixelFormat format)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(format);
    return format != AV_PIX_FMT_MONOWHITE && format != AV_PIX_FMT_MONOBLACK &&
           !(layout->flags & (AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_BAYER)) &&
           (layout->nb_components < 4 || layout->flags & AV_PIX_FMT_FLAG_RGB);
}

bool ik_rgba_rows_init(struct ik_rgba_rows *rows, const AVFrame *frame, const uint8_t *background)
{
    *rows = (struct ik_rgba_rows){frame, background,
                                  calloc((size_t)frame->width, sizeof rows->values[0]),
                                  calloc((size_t)frame->width, sizeof rows->pixels[0])};
    return rows->values && rows->pixels;
}

void ik_rgba_rows_release(struct ik_rgba_rows *rows)
{
    free(rows->values);
    free(rows->pixels);
}

static void read_component(const struct ik_rgba_rows *rows, int y, int component, int channel)
{
    const AVFrame *frame = rows->frame;
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    const uint8_t *planes[4] = {frame->data[0], frame->data[1], frame->data[2], frame->data[3]};
    int across = component > 0 ? layout->log2_chroma_w : 0;
    int down = component > 0 ? layout->log2_chroma_h : 0;
    av_read_image_line2(rows->values, planes, frame->linesize, layout, 0, y >> down, component,
                        AV_CEIL_RSHIFT(frame->width, across), 0, sizeof rows->values[0]);
    unsigned top = (1U << FFMIN(layout->comp[component].depth, 16)) - 1;
    for (int x = 0; x < frame->width; x++) {
        unsigned value = rows->values[x >> across];
        rows->pixels[x][channel] =
            (uint8_t)(top == UINT8_MAX ? value : (value * 255 + top / 2) / top);
    }
}

static void look_up(uint8_t pixel[4], const AVFrame *frame)
{
    uint32_t entry = ((const uint32_t *)frame->data[1])[pixel[0]];
    for (int channel = 0; channel < 4; channel++)
        pixel[channel] = (uint8_t)(entry >> (channel == IK_ALPHA ? 24 : 16 - 8 * channel));
}

// Always uses BT.601, which is accurate enough to tell colours apart.
static void from_yuv(uint8_t pixel[4], bool has_full_range)
{
    int luma = has_full_range ? 256 * pixel[0] : 298 * (pixel[0] - 16);
    int gain = has_full_range ? 256 : 291;
    int blue = (pixel[1] - 128) * gain / 256, red = (pixel[2] - 128) * gain / 256;
    pixel[0] = av_clip_uint8((luma + 359 * red + 128) / 256);
    pixel[1] = av_clip_uint8((luma - 88 * blue - 183 * red + 128) / 256);
    pixel[2] = av_clip_uint8((luma + 454 * blue + 128) / 256);
}

static void lay_on(uint8_t pixel[4], const uint8_t background[3])
{
    int alpha = pixel[IK_ALPHA];
    for (int channel = 0; channel < 3; channel++)
        pixel[channel] =
            (uint8_t)((pixel[channel] * alpha + background[channel] * (255 - alpha) + 127) / 255);
    pixel[IK_ALPHA] = UINT8_MAX;
}

void ik_rgba_rows_read(const struct ik_rgba_rows *rows, int y)
{
    const AVFrame *frame = rows->frame;
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    bool has_palette = layout->flags & AV_PIX_FMT_FLAG_PAL, is_yuv = ik_is_yuv(frame->format);
    bool has_alpha = layout->nb_components % 2 == 0, is_grey = layout->nb_components < 3;
    for (int component = 0; component < layout->nb_components; component++)
        read_component(rows, y, component, is_grey && component == 1 ? IK_ALPHA : component);

    for (int x = 0; x < frame->width; x++) {
        uint8_t *pixel = rows->pixels[x];
        if (!has_alpha)
            pixel[IK_ALPHA] = UINT8_MAX;
        if (has_palette)
            look_up(pixel, frame);
        else if (is_grey)
            pixel[1] = pixel[2] = pixel[0];
        else if (is_yuv)
            from_yuv(pixel, frame->color_range == AVCOL_RANGE_JPEG);
        if (rows->background && pixel[IK_ALPHA] < UINT8_MAX)
            lay_on(pixel, rows->background);
    }
}
