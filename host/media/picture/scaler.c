#include "media/picture/scaler.h"

#include "base/util.h"
#include "media/picture/flatten.h"

#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
#include <math.h>

enum { FLAGS = SWS_AREA | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT };

static bool provide(AVFrame **frame, int width, int height, enum AVPixelFormat format)
{
    if (*frame && (*frame)->width == width && (*frame)->height == height &&
        (*frame)->format == format)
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

struct sources {
    const AVFrame *grey, *color;
};

// Flattening comes before scaling, so that a colour under transparent pixels cannot bleed out.
static bool find_sources(struct ik_scaler *scaler, const AVFrame *frame, struct sources *sources)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    bool is_one_bit =
        frame->format == AV_PIX_FMT_MONOWHITE || frame->format == AV_PIX_FMT_MONOBLACK;
    bool is_odd = layout->flags & (AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_BAYER) ||
                  (layout->nb_components == 4 && !(layout->flags & AV_PIX_FMT_FLAG_RGB));
    if (is_one_bit || is_odd) {
        if (!provide(&scaler->plain, frame->width, frame->height,
                     is_one_bit ? AV_PIX_FMT_GRAY8 : AV_PIX_FMT_RGBA) ||
            !convert(&scaler->to_plain, frame, scaler->plain))
            return false;
        frame = scaler->plain;
    }
    *sources = (struct sources){frame, frame};
    if (ik_is_flat(frame->format))
        return true;

    bool keep_color = scaler->framing.keep_color;
    if (!provide(&scaler->grey, frame->width, frame->height, AV_PIX_FMT_GRAY8) ||
        (keep_color && !provide(&scaler->color, frame->width, frame->height, AV_PIX_FMT_RGB24)))
        return false;
    *sources = (struct sources){scaler->grey, scaler->color};
    return ik_flatten(frame, scaler->framing.background, scaler->grey,
                      keep_color ? scaler->color : NULL);
}

static bool is_on_its_side(const struct ik_scaler *scaler)
{
    return scaler->framing.orientation >= 5;
}

// The share of the frame's own width and height that is shown.
struct crop {
    double width, height;
};

static struct crop place(struct ik_scaler *scaler, const AVFrame *frame, int width, int height)
{
    bool turned = is_on_its_side(scaler);
    bool exact =
        frame->width == (turned ? height : width) && frame->height == (turned ? width : height);
    double shape = (double)frame->width / frame->height;
    if (!exact && frame->sample_aspect_ratio.num > 0)
        shape *= av_q2d(frame->sample_aspect_ratio);
    double too_wide = (turned ? 1 / shape : shape) * height / width;

    bool inside = scaler->framing.fit == ICEKEYS_FIT_INSIDE;
    scaler->width = inside ? (int)fmax(1, round(width * fmin(1, too_wide))) : width;
    scaler->height = inside ? (int)fmax(1, round(height / fmax(1, too_wide))) : height;
    scaler->left = (width - scaler->width) / 2;
    scaler->top = (height - scaler->height) / 2;
    if (scaler->framing.fit != ICEKEYS_FIT_FILL)
        return (struct crop){1, 1};
    double across = 1 / fmax(1, too_wide), down = fmin(1, too_wide);
    return turned ? (struct crop){down, across} : (struct crop){across, down};
}

// Unreference it afterwards. NULL if memory ran out.
static AVFrame *part_of(struct ik_scaler *scaler, const AVFrame *from, struct crop crop)
{
    if (!scaler->cropped)
        scaler->cropped = av_frame_alloc();
    AVFrame *part = scaler->cropped;
    if (!part || av_frame_ref(part, from) < 0)
        return NULL;
    part->crop_left = part->crop_right = (size_t)((from->width - 1) * (1 - crop.width) / 2 + 0.49);
    part->crop_top = part->crop_bottom =
        (size_t)((from->height - 1) * (1 - crop.height) / 2 + 0.49);
    if (av_frame_apply_cropping(part, AV_FRAME_CROP_UNALIGNED) >= 0)
        return part;
    av_frame_unref(part);
    return NULL;
}

static bool scale(struct ik_scaler *scaler, struct SwsContext **context, const AVFrame *from,
                  struct crop crop, AVFrame **to, enum AVPixelFormat format)
{
    AVFrame *part = part_of(scaler, from, crop);
    bool turned = is_on_its_side(scaler);
    bool done = part &&
                provide(to, turned ? scaler->height : scaler->width,
                        turned ? scaler->width : scaler->height, format) &&
                convert(context, part, *to);
    av_frame_unref(part);
    return done;
}

// False if the frame must go the general way.
static bool draw_planes(struct ik_scaler *scaler, const AVFrame *frame, struct crop crop,
                        const struct ik_canvas *canvas)
{
    if (!scaler->framing.is_video || scaler->framing.orientation != 1)
        return false;
    AVFrame *part = part_of(scaler, frame, crop);
    const struct ik_output picture = {ik_canvas_row(canvas, scaler->top) + scaler->left,
                                      canvas->grey_stride, scaler->width, scaler->height, false};
    bool done = part && ik_video_planes_suit(part) &&
                ik_video_planes_draw(&scaler->planes, part, picture, scaler->framing.keep_color);
    av_frame_unref(part);
    return done;
}

// The pixel of a scaled frame that belongs at x, y of the upright picture.
static const uint8_t *upright_pixel(const struct ik_scaler *scaler, const AVFrame *scaled, int x,
                                    int y, int bytes)
{
    // For each orientation, whether the stored columns and rows run backwards.
    static const bool backwards[9][2] = {
        [2] = {1, 0}, [3] = {1, 1}, [4] = {0, 1}, [6] = {0, 1}, [7] = {1, 1}, [8] = {1, 0}};
    const bool *flip = backwards[scaler->framing.orientation];
    ptrdiff_t column = is_on_its_side(scaler) ? y : x, row = is_on_its_side(scaler) ? x : y;
    return scaled->data[0] + (flip[1] ? scaled->height - 1 - row : row) * scaled->linesize[0] +
           (flip[0] ? scaled->width - 1 - column : column) * bytes;
}

icekeys_status ik_scaler_draw(struct ik_scaler *scaler, const AVFrame *frame,
                              const struct ik_framing *framing, struct ik_canvas *canvas,
                              struct ik_error *error)
{
    struct sources sources;
    scaler->framing = *framing;
    struct crop crop =
        place(scaler, frame, canvas->width, framing->height ? framing->height : canvas->height);
    if (scaler->width < canvas->width || scaler->height < canvas->height)
        ik_canvas_fill(canvas, ik_luma(framing->background));
    scaler->drew_planes = draw_planes(scaler, frame, crop, canvas);
    if (scaler->drew_planes)
        return ICEKEYS_OK;

    if (!find_sources(scaler, frame, &sources) ||
        !scale(scaler, &scaler->grey_to_size, sources.grey, crop, &scaler->scaled_grey,
               AV_PIX_FMT_GRAY8) ||
        (framing->keep_color && !scale(scaler, &scaler->color_to_size, sources.color, crop,
                                       &scaler->scaled_color, AV_PIX_FMT_RGB24)))
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot scale a picture of %dx%d pixels in %s",
                       frame->width, frame->height, av_get_pix_fmt_name(frame->format));

    for (int y = 0; y < scaler->height; y++) {
        uint8_t *row = ik_canvas_row(canvas, scaler->top + y) + scaler->left;
        if (framing->orientation == 1)
            memcpy(row, upright_pixel(scaler, scaler->scaled_grey, 0, y, 1), (size_t)scaler->width);
        for (int x = 0; x < scaler->width && framing->orientation != 1; x++)
            row[x] = *upright_pixel(scaler, scaler->scaled_grey, x, y, 1);
    }
    return ICEKEYS_OK;
}

static void average_planes(const struct ik_scaler *scaler, const struct ik_rectangle *area,
                           uint8_t rgb[3])
{
    int x = (int)area->x - scaler->left, y = (int)area->y - scaler->top;
    int left = IK_MAX(x, 0), right = IK_MIN(x + (int)area->width, scaler->width);
    int top = IK_MAX(y, 0), bottom = IK_MIN(y + (int)area->height, scaler->height);
    const struct ik_rectangle inside = {(unsigned)left, (unsigned)top,
                                        (unsigned)IK_MAX(right - left, 0),
                                        (unsigned)IK_MAX(bottom - top, 0)};
    unsigned count = area->width * area->height, covered = inside.width * inside.height;
    uint8_t picture[3] = {0};
    if (covered > 0)
        ik_video_planes_average(&scaler->planes, &inside, picture);
    for (int channel = 0; channel < 3 && count > 0; channel++)
        rgb[channel] =
            (uint8_t)((picture[channel] * covered +
                       scaler->framing.background[channel] * (count - covered) + count / 2) /
                      count);
}

void ik_scaler_average(const struct ik_scaler *scaler, const struct ik_rectangle *area,
                       uint8_t rgb[3])
{
    if (scaler->drew_planes) {
        average_planes(scaler, area, rgb);
        return;
    }
    unsigned sums[3] = {0}, count = area->width * area->height;
    for (unsigned i = 0; i < count; i++) {
        int x = (int)(area->x + i % area->width) - scaler->left;
        int y = (int)(area->y + i / area->width) - scaler->top;
        bool inside = x >= 0 && x < scaler->width && y >= 0 && y < scaler->height;
        const uint8_t *pixel = inside ? upright_pixel(scaler, scaler->scaled_color, x, y, 3)
                                      : scaler->framing.background;
        for (int channel = 0; channel < 3; channel++)
            sums[channel] += pixel[channel];
    }
    for (int channel = 0; channel < 3 && count > 0; channel++)
        rgb[channel] = (uint8_t)((sums[channel] + count / 2) / count);
}

void ik_scaler_release(struct ik_scaler *scaler)
{
    ik_video_planes_release(&scaler->planes);
    sws_freeContext(scaler->to_plain);
    sws_freeContext(scaler->grey_to_size);
    sws_freeContext(scaler->color_to_size);
    AVFrame **frames[] = {&scaler->plain,   &scaler->grey,        &scaler->color,
                          &scaler->cropped, &scaler->scaled_grey, &scaler->scaled_color};
    for (size_t i = 0; i < IK_COUNT(frames); i++)
        av_frame_free(frames[i]);
    *scaler = (struct ik_scaler){0};
}
