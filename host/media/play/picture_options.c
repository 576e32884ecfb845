#include "media/play/picture_options.h"

#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>

// A year, so that microseconds cannot overflow.
static const uint64_t LONGEST_DURATION_MS = UINT64_C(365) * 24 * 3600 * 1000;

static enum AVPixelFormat raw_format_of(const icekeys_picture_options *options)
{
    return options->raw_format ? av_get_pix_fmt(options->raw_format) : AV_PIX_FMT_RGB24;
}

static icekeys_status check_raw(const icekeys_picture_options *options, struct ik_error *error)
{
    if (options->raw_width == 0 && options->raw_height == 0 && !options->raw_format)
        return ICEKEYS_OK;
    if (options->raw_width < 1 || options->raw_height < 1 ||
        (int64_t)options->raw_width * options->raw_height > IK_MOST_PIXELS)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "raw frames of %dx%d pixels are out of range: give up to %d megapixels",
                       options->raw_width, options->raw_height, IK_MOST_PIXELS / 1000000);
    enum AVPixelFormat format = raw_format_of(options);
    if (format == AV_PIX_FMT_NONE || format == AV_PIX_FMT_PAL8 || !sws_isSupportedInput(format))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "%s is not a pixel format that can be read: give rgb24, rgba, bgra, gray, "
                       "yuv420p, uyvy422, or another that \"ffmpeg -pix_fmts\" lists",
                       options->raw_format);
    return ICEKEYS_OK;
}

icekeys_status ik_check_clip_durations(const icekeys_picture_options *options, size_t count,
                                       struct ik_error *error)
{
    for (size_t i = 0; options->clip_durations_ms && i < count; i++)
        if (options->clip_durations_ms[i] > LONGEST_DURATION_MS)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "the time of clip %zu is out of range",
                           i + 1);
    return ICEKEYS_OK;
}

icekeys_status ik_resolve_picture_options(icekeys_picture_options *options, bool plays,
                                          struct ik_error *error)
{
    if ((unsigned)options->fit > ICEKEYS_FIT_STRETCH ||
        (unsigned)options->dither > ICEKEYS_DITHER_DIFFUSION ||
        !(options->fps == ICEKEYS_FPS_MAX || options->fps == 0 ||
          (options->fps >= 0.001 && options->fps <= 1e5)))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "fit, dither or fps is out of range");
    if ((unsigned)options->treatment > ICEKEYS_AS_PHOTO || (unsigned)options->threshold > 99 ||
        options->loops < 0 || options->duration_ms > LONGEST_DURATION_MS)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "treatment, threshold, loops or duration is out of range");
    if ((unsigned)options->rotation > 270 || options->rotation % 90 != 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "%d is not a rotation: give 0, 90, 180 or 270", options->rotation);
    if ((unsigned)options->live > ICEKEYS_LIVE_OFF)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "live is out of range");
    IK_TRY(check_raw(options, error));
    bool has_dots = options->dither > ICEKEYS_DITHER_NONE;
    if (has_dots && (options->treatment == ICEKEYS_AS_ARTWORK || options->threshold > 0))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "%s leaves nothing to dither: keep one of the two",
                       options->threshold > 0 ? "a threshold" : "artwork");

    if (options->dither != ICEKEYS_DITHER_AUTO && options->treatment == ICEKEYS_AS_GUESSED)
        options->treatment = ICEKEYS_AS_PHOTO;
    if (options->dither == ICEKEYS_DITHER_AUTO)
        options->dither = plays ? ICEKEYS_DITHER_ORDERED : ICEKEYS_DITHER_DIFFUSION;
    options->loop &= plays && options->loops == 0;
    options->loops = plays ? options->loops : 0;
    options->live = plays ? options->live : ICEKEYS_LIVE_OFF;
    options->clip_durations_ms = plays ? options->clip_durations_ms : NULL;
    return ICEKEYS_OK;
}

struct ik_reading ik_reading_for(const icekeys_picture_options *options, enum ik_patience patience)
{
    return (struct ik_reading){patience, .is_live = options->live == ICEKEYS_LIVE_ON,
                               .raw_width = options->raw_width, .raw_height = options->raw_height,
                               .raw_format = raw_format_of(options)};
}

struct ik_scale_options ik_scale_options_for(const icekeys_picture_options *options,
                                             int orientation)
{
    struct ik_scale_options scale_options = {.fit = options->fit,
                                             .treatment = options->treatment,
                                             .threshold = options->threshold,
                                             .orientation = orientation,
                                             .has_background = options->background != NULL,
                                             .keep_color = options->light_keys};
    if (options->background)
        memcpy(scale_options.background, options->background, sizeof scale_options.background);
    return scale_options;
}
