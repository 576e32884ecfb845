#include "media/play/picture_options.h"

// A year, so that microseconds cannot overflow.
static const uint64_t LONGEST_DURATION_MS = UINT64_C(365) * 24 * 3600 * 1000;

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
    return ICEKEYS_OK;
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
