#include "scaler.h"

#include "util.h"

#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
#include <math.h>

enum { FLAGS = SWS_AREA | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT };

static bool provide(AVFrame **frame, int width, int height, enum AVPixelFormat format)
{
    if (*frame && (*frame)->width == width && (*frame)->height == height)
        return true;
    av_frame_free(frame);
    *frame = av_frame_alloc();
    if (!*frame)
        return false;
    (*frame)->width = width;
    (*frame)->height = height;
    (*frame)->format = format;
    if (av_frame_get_buffer(*frame, 0) < 0)
        av_frame_free(frame);
    return *frame != NULL;
}

static bool convert(struct SwsContext **context, const AVFrame *from, AVFrame *to)
{
    struct SwsContext *before = *context;
    *context = sws_getCachedContext(before, from->width, from->height, from->format, to->width,
                                    to->height, to->format, FLAGS, NULL, NULL, NULL);
    if (!*context)
        return false;
    if (from->color_range == AVCOL_RANGE_JPEG) {
        const int *matrix = sws_getCoefficients(SWS_CS_DEFAULT);
        sws_setColorspaceDetails(*context, matrix, 1, matrix, 1, 0, 1 << 16, 1 << 16);
    }
    return sws_scale(*context, (const uint8_t *const *)from->data, from->linesize, 0, from->height,
                     to->data, to->linesize) > 0;
}

// Before scaling, so that the colour hidden under transparent pixels cannot bleed out.
static void flatten(const AVFrame *rgba, AVFrame *grey)
{
    for (int y = 0; y < rgba->height; y++) {
        const uint8_t *pixel = rgba->data[0] + (ptrdiff_t)y * rgba->linesize[0];
        uint8_t *row = grey->data[0] + (ptrdiff_t)y * grey->linesize[0];
        for (int x = 0; x < rgba->width; x++, pixel += 4) {
            int luma = (77 * pixel[0] + 150 * pixel[1] + 29 * pixel[2] + 128) >> 8;
            row[x] = (uint8_t)(UINT8_MAX - ((UINT8_MAX - luma) * pixel[3] + 127) / UINT8_MAX);
        }
    }
}

// swscale would ignore alpha, and its way from RGB to grey does not keep white exactly white.
static const AVFrame *as_opaque_luma(struct ik_scaler *scaler, const AVFrame *frame)
{
    const uint64_t needs_flattening =
        AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_ALPHA;
    if (!(av_pix_fmt_desc_get(frame->format)->flags & needs_flattening))
        return frame;
    if (!provide(&scaler->rgba, frame->width, frame->height, AV_PIX_FMT_RGBA) ||
        !provide(&scaler->flat, frame->width, frame->height, AV_PIX_FMT_GRAY8) ||
        !convert(&scaler->to_rgba, frame, scaler->rgba))
        return NULL;
    flatten(scaler->rgba, scaler->flat);
    return scaler->flat;
}

static void fit(const AVFrame *frame, const struct ik_canvas *canvas, int *width, int *height)
{
    bool exact = frame->width == canvas->width && frame->height == canvas->height;
    double shape = (double)frame->width / frame->height;
    if (!exact && frame->sample_aspect_ratio.num > 0)
        shape *= av_q2d(frame->sample_aspect_ratio);
    *width = (int)fmax(1, fmin(canvas->width, round(canvas->height * shape)));
    *height = (int)fmax(1, fmin(canvas->height, round(canvas->width / shape)));
}

icekeys_status ik_scaler_draw(struct ik_scaler *scaler, const AVFrame *frame,
                              struct ik_canvas *canvas, struct ik_error *error)
{
    int width = 0, height = 0;
    fit(frame, canvas, &width, &height);
    const AVFrame *luma = as_opaque_luma(scaler, frame);
    if (!luma || !provide(&scaler->scaled, width, height, AV_PIX_FMT_GRAY8) ||
        !convert(&scaler->to_size, luma, scaler->scaled))
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot scale a picture of %dx%d pixels in %s",
                       frame->width, frame->height, av_get_pix_fmt_name(frame->format));

    if (width < canvas->width || height < canvas->height)
        ik_canvas_fill(canvas, UINT8_MAX);
    int left = (canvas->width - width) / 2, top = (canvas->height - height) / 2;
    for (int y = 0; y < height; y++)
        memcpy(ik_canvas_row(canvas, top + y) + left,
               scaler->scaled->data[0] + (ptrdiff_t)y * scaler->scaled->linesize[0], (size_t)width);
    return ICEKEYS_OK;
}

void ik_scaler_release(struct ik_scaler *scaler)
{
    sws_freeContext(scaler->to_rgba);
    sws_freeContext(scaler->to_size);
    av_frame_free(&scaler->rgba);
    av_frame_free(&scaler->flat);
    av_frame_free(&scaler->scaled);
    *scaler = (struct ik_scaler){0};
}
