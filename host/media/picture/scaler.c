#include "media/picture/scaler.h"

#include "base/util.h"
#include "media/picture/flatten.h"
#include "media/picture/solid.h"

#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
#include <math.h>

enum { FIRST_ON_ITS_SIDE = 5 }; // EXIF orientations from this one on swap width and height.
enum { LEAST_HDR_SIDE = 360 };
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

// Converts the frame if ik_rgba_rows cannot read its format. Returns NULL if memory ran out.
static const AVFrame *in_plain_format(struct ik_scaler *scaler, const AVFrame *frame)
{
    if (ik_rgba_rows_suit(frame->format))
        return frame;
    bool is_one_bit = av_pix_fmt_desc_get(frame->format)->comp[0].depth == 1;
    bool done = provide(&scaler->plain, frame->width, frame->height,
                        is_one_bit ? AV_PIX_FMT_GRAY8 : AV_PIX_FMT_RGBA) &&
                convert(&scaler->to_plain, frame, scaler->plain);
    return done ? scaler->plain : NULL;
}

static const uint8_t *given_background_of(const struct ik_scaler *scaler)
{
    return scaler->options.has_background ? scaler->options.background : NULL;
}

struct sources {
    const AVFrame *grey, *color; // For artwork, `grey` is the mask of the shape.
};

// Flattening comes before scaling, so that a colour under transparent pixels cannot bleed out.
static bool find_sources(struct ik_scaler *scaler, const AVFrame *frame, struct sources *sources)
{
    bool keep_color = scaler->options.keep_color, is_artwork = scaler->artwork.is_flat;
    *sources = (struct sources){frame, frame};
    if (!ik_needs_no_flattening(frame->format) && (keep_color || !is_artwork)) {
        if (!provide(&scaler->grey, frame->width, frame->height, AV_PIX_FMT_GRAY8) ||
            (keep_color &&
             !provide(&scaler->color, frame->width, frame->height, AV_PIX_FMT_RGB24)) ||
            !ik_flatten(frame, scaler->margin, scaler->grey, keep_color ? scaler->color : NULL))
            return false;
        *sources = (struct sources){scaler->grey, scaler->color};
    }
    if (!is_artwork)
        return true;
    bool done = provide(&scaler->ink, frame->width, frame->height, AV_PIX_FMT_GRAY8) &&
                ik_artwork_trace(&scaler->artwork, frame, given_background_of(scaler), scaler->ink);
    sources->grey = scaler->ink;
    return done;
}

static bool is_on_its_side(const struct ik_scaler *scaler)
{
    return scaler->options.orientation >= FIRST_ON_ITS_SIDE;
}

struct ik_extent ik_upright_extent(const AVFrame *frame, int orientation)
{
    double wide = frame->sample_aspect_ratio.num > 0 ? av_q2d(frame->sample_aspect_ratio) : 1;
    return orientation >= FIRST_ON_ITS_SIDE
               ? (struct ik_extent){frame->height, frame->width, wide}
               : (struct ik_extent){frame->width, frame->height, 1 / wide};
}

// Decides between artwork and photograph. Opaque video is assumed to be a photograph without being
// analysed. Once a frame of a clip is a photograph, all later ones are too, so that the clip does
// not flicker between the two.
static bool judge(struct ik_scaler *scaler, const AVFrame *frame, const struct ik_canvas *canvas)
{
    const struct ik_scale_options *options = &scaler->options;
    struct ik_artwork *artwork = &scaler->artwork, last = *artwork;
    struct ik_extent extent = ik_upright_extent(frame, options->orientation);
    bool is_exact = extent.width == canvas->width && extent.height == canvas->height;
    bool may_be_blocks =
        !is_exact && extent.width <= canvas->width && extent.height <= canvas->height;
    bool is_opaque_footage = options->is_video && options->is_footage &&
                             !(av_pix_fmt_desc_get(frame->format)->flags & AV_PIX_FMT_FLAG_ALPHA);
    if (options->follows_last && !last.is_flat)
        return true;
    *artwork = (struct ik_artwork){.is_flat = false};
    icekeys_treatment treatment = options->treatment == ICEKEYS_AS_GUESSED && is_opaque_footage
                                      ? ICEKEYS_AS_PHOTO
                                      : options->treatment;
    if (treatment == ICEKEYS_AS_PHOTO &&
        (!may_be_blocks || (is_opaque_footage && ik_is_yuv(frame->format))))
        return true;

    if (!ik_artwork_survey(artwork, frame, given_background_of(scaler), options->threshold))
        return false;
    if (treatment != ICEKEYS_AS_GUESSED)
        artwork->is_flat = treatment == ICEKEYS_AS_ARTWORK;
    if (options->follows_last)
        artwork->is_pixel_art = last.is_pixel_art;
    return true;
}

// The fractions of the frame's stored width and height that are shown.
struct crop {
    double width, height;
};

static struct crop crop_of(const struct ik_scaler *scaler)
{
    const struct ik_placement *place = &scaler->place;
    return is_on_its_side(scaler) ? (struct crop){place->shown_down, place->shown_across}
                                  : (struct crop){place->shown_across, place->shown_down};
}

// Returns the cropped frame, or NULL if memory ran out. Call av_frame_unref() on it afterwards.
static AVFrame *part_of(struct ik_scaler *scaler, const AVFrame *from)
{
    struct crop crop = crop_of(scaler);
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

static void enlarge_in_blocks(const AVFrame *from, const AVFrame *to)
{
    ptrdiff_t across = to->width / from->width, down = to->height / from->height;
    for (ptrdiff_t y = 0; y < to->height; y++) {
        const uint8_t *row = from->data[0] + y / down * from->linesize[0];
        for (ptrdiff_t x = 0; x < to->width; x++)
            to->data[0][y * to->linesize[0] + x] = row[x / across];
    }
}

static bool scale(struct ik_scaler *scaler, struct SwsContext **context, const AVFrame *from,
                  AVFrame **to, enum AVPixelFormat format)
{
    const struct ik_placement *place = &scaler->place;
    bool turned = is_on_its_side(scaler);
    if (!provide(to, turned ? place->height : place->width, turned ? place->width : place->height,
                 format))
        return false;
    bool is_enlarged = from->width < (*to)->width || from->height < (*to)->height;
    if (place->in_blocks && is_enlarged && from->format == AV_PIX_FMT_GRAY8 &&
        format == AV_PIX_FMT_GRAY8) {
        enlarge_in_blocks(from, *to);
        return true;
    }
    AVFrame *part = part_of(scaler, from);
    bool done = part && convert(context, part, *to);
    av_frame_unref(part);
    return done;
}

// The fast path for planar video. Returns false if the frame needs draw_generally().
static bool draw_planes(struct ik_scaler *scaler, const AVFrame *frame,
                        const struct ik_canvas *canvas)
{
    const struct ik_placement *place = &scaler->place;
    if (!scaler->options.is_video || scaler->options.orientation != 1 || scaler->artwork.is_flat)
        return false;
    AVFrame *part = part_of(scaler, frame);
    const struct ik_output picture = {ik_canvas_row(canvas, place->top) + place->left,
                                      canvas->grey_stride, place->width, place->height, false};
    bool done = part && ik_video_planes_suit(part) &&
                ik_video_planes_draw(&scaler->planes, part, picture, scaler->options.keep_color);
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
    const bool *flip = backwards[scaler->options.orientation];
    ptrdiff_t column = is_on_its_side(scaler) ? y : x, row = is_on_its_side(scaler) ? x : y;
    return scaled->data[0] + (flip[1] ? scaled->height - 1 - row : row) * scaled->linesize[0] +
           (flip[0] ? scaled->width - 1 - column : column) * bytes;
}

// Turns the scaled mask into black and white.
static bool make_solid(struct ik_scaler *scaler)
{
    const AVFrame *ink = scaler->scaled_grey;
    const struct ik_coverage coverage = {ink->data[0], ink->linesize[0], ink->width, ink->height};
    if (!provide(&scaler->solid, ink->width, ink->height, AV_PIX_FMT_GRAY8))
        return false;
    for (int y = 0; y < ink->height; y++) {
        uint8_t *row = scaler->solid->data[0] + (ptrdiff_t)y * scaler->solid->linesize[0];
        for (int x = 0; x < ink->width; x++) {
            bool is_shape = scaler->place.in_blocks
                                ? coverage.pixels[y * coverage.stride + x] > UINT8_MAX / 2
                                : ik_is_solid(&coverage, x, y);
            row[x] = is_shape == scaler->artwork.has_dark_background ? UINT8_MAX : 0;
        }
    }
    return true;
}

static bool draw_generally(struct ik_scaler *scaler, const AVFrame *frame,
                           const struct ik_canvas *canvas)
{
    const struct ik_placement *place = &scaler->place;
    struct sources sources;
    if (!find_sources(scaler, frame, &sources) ||
        !scale(scaler, &scaler->grey_to_size, sources.grey, &scaler->scaled_grey,
               AV_PIX_FMT_GRAY8) ||
        (scaler->options.keep_color && !scale(scaler, &scaler->color_to_size, sources.color,
                                              &scaler->scaled_color, AV_PIX_FMT_RGB24)) ||
        (scaler->artwork.is_flat && !make_solid(scaler)))
        return false;

    const AVFrame *scaled = scaler->artwork.is_flat ? scaler->solid : scaler->scaled_grey;
    for (int y = 0; y < place->height; y++) {
        uint8_t *row = ik_canvas_row(canvas, place->top + y) + place->left;
        if (scaler->options.orientation == 1)
            memcpy(row, upright_pixel(scaler, scaled, 0, y, 1), (size_t)place->width);
        for (int x = 0; x < place->width && scaler->options.orientation != 1; x++)
            row[x] = *upright_pixel(scaler, scaled, x, y, 1);
    }
    return true;
}

// The margins have the background that the user gave. Without one, they have artwork's detected
// background, or are white around a photograph.
static void fill_margins(struct ik_scaler *scaler, const struct ik_canvas *canvas)
{
    const struct ik_artwork *artwork = &scaler->artwork;
    const uint8_t *color = given_background_of(scaler), white[3] = {255, 255, 255};
    if (!color)
        color = artwork->is_flat ? artwork->detected_background : white;
    memcpy(scaler->margin, color, sizeof scaler->margin);
    uint8_t grey = ik_luma(color);
    if (artwork->is_flat) {
        bool is_background =
            memcmp(color, artwork->detected_background, sizeof artwork->detected_background) == 0;
        grey =
            (is_background ? artwork->has_dark_background : grey <= UINT8_MAX / 2) ? 0 : UINT8_MAX;
    }
    if (scaler->place.width < canvas->width || scaler->place.height < canvas->height)
        ik_canvas_fill(canvas, grey);
}

// Returns the length to which one side of an HDR frame is shrunk, if `needed` pixels of it would
// fill the canvas. A small picture gets several times that, because fine light detail comes out too
// dark when it is averaged as an HDR signal.
static int shrunken_length(int length, double needed)
{
    return (int)fmin(length, round(needed * ceil(LEAST_HDR_SIDE / needed)));
}

// Converts the frame if it is HDR. Returns NULL if memory ran out. Conversion is costly, so video
// is shrunk first, unless its pixels will be searched for artwork.
static const AVFrame *in_sdr(struct ik_scaler *scaler, const AVFrame *frame,
                             struct ik_extent canvas)
{
    if (!ik_needs_tone_mapping(frame))
        return frame;
    const struct ik_scale_options *options = &scaler->options;
    enum AVPixelFormat format = ik_tone_mapped_format(frame);
    int width = frame->width, height = frame->height;
    if (options->is_video && options->is_footage && options->treatment != ICEKEYS_AS_ARTWORK &&
        ik_is_yuv(format)) {
        struct ik_placement place =
            ik_place(ik_upright_extent(frame, options->orientation), false, options->fit, canvas);
        double across = place.width / place.shown_across, down = place.height / place.shown_down;
        width = shrunken_length(width, is_on_its_side(scaler) ? down : across);
        height = shrunken_length(height, is_on_its_side(scaler) ? across : down);
    }
    if (!provide(&scaler->sdr, width, height, format) ||
        !ik_tone_map(&scaler->tone_mapper, frame, options->follows_last, scaler->sdr))
        return NULL;
    return scaler->sdr;
}

static bool draw(struct ik_scaler *scaler, const AVFrame *frame, const struct ik_canvas *canvas)
{
    struct ik_extent extent = ik_upright_extent(frame, scaler->options.orientation);
    const struct ik_extent room = {canvas->width, canvas->height, canvas->pixel_shape};
    frame = in_sdr(scaler, frame, room);
    frame = frame ? in_plain_format(scaler, frame) : NULL;
    if (!frame || !judge(scaler, frame, canvas))
        return false;
    scaler->place = ik_place(extent, scaler->artwork.is_pixel_art, scaler->options.fit, room);
    fill_margins(scaler, canvas);
    scaler->drew_planes = draw_planes(scaler, frame, canvas);
    return scaler->drew_planes || draw_generally(scaler, frame, canvas);
}

icekeys_status ik_scaler_draw(struct ik_scaler *scaler, const AVFrame *frame,
                              const struct ik_scale_options *options,
                              const struct ik_canvas *canvas, struct ik_error *error)
{
    scaler->options = *options;
    if (!draw(scaler, frame, canvas))
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot scale a picture of %dx%d pixels in %s",
                       frame->width, frame->height, av_get_pix_fmt_name(frame->format));
    if (options->threshold > 0 && !scaler->artwork.is_flat)
        ik_canvas_cut(canvas, (uint8_t)(options->threshold * 256 / 100));
    return ICEKEYS_OK;
}

static void average_planes(const struct ik_scaler *scaler, const struct ik_rectangle *area,
                           uint8_t rgb[3])
{
    int x = (int)area->x - scaler->place.left, y = (int)area->y - scaler->place.top;
    int left = IK_MAX(x, 0), right = IK_MIN(x + (int)area->width, scaler->place.width);
    int top = IK_MAX(y, 0), bottom = IK_MIN(y + (int)area->height, scaler->place.height);
    const struct ik_rectangle inside = {(unsigned)left, (unsigned)top,
                                        (unsigned)IK_MAX(right - left, 0),
                                        (unsigned)IK_MAX(bottom - top, 0)};
    unsigned count = area->width * area->height, covered = inside.width * inside.height;
    uint8_t picture[3] = {0};
    if (covered > 0)
        ik_video_planes_average(&scaler->planes, &inside, picture);
    for (int channel = 0; channel < 3 && count > 0; channel++)
        rgb[channel] = (uint8_t)((picture[channel] * covered +
                                  scaler->margin[channel] * (count - covered) + count / 2) /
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
        int x = (int)(area->x + i % area->width) - scaler->place.left;
        int y = (int)(area->y + i / area->width) - scaler->place.top;
        bool inside = x >= 0 && x < scaler->place.width && y >= 0 && y < scaler->place.height;
        const uint8_t *pixel =
            inside ? upright_pixel(scaler, scaler->scaled_color, x, y, 3) : scaler->margin;
        for (int channel = 0; channel < 3; channel++)
            sums[channel] += pixel[channel];
    }
    for (int channel = 0; channel < 3 && count > 0; channel++)
        rgb[channel] = (uint8_t)((sums[channel] + count / 2) / count);
}

void ik_scaler_release(struct ik_scaler *scaler)
{
    ik_video_planes_release(&scaler->planes);
    ik_tone_mapper_release(&scaler->tone_mapper);
    sws_freeContext(scaler->to_plain);
    sws_freeContext(scaler->grey_to_size);
    sws_freeContext(scaler->color_to_size);
    AVFrame **frames[] = {&scaler->sdr,     &scaler->plain,       &scaler->grey,
                          &scaler->color,   &scaler->ink,         &scaler->solid,
                          &scaler->cropped, &scaler->scaled_grey, &scaler->scaled_color};
    for (size_t i = 0; i < IK_COUNT(frames); i++)
        av_frame_free(frames[i]);
    *scaler = (struct ik_scaler){0};
}
