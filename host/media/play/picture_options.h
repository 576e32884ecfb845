// Validates a caller's icekeys_picture_options, and converts them for the scaler.
#ifndef IK_MEDIA_PLAY_PICTURE_OPTIONS_H
#define IK_MEDIA_PLAY_PICTURE_OPTIONS_H

#include "media/decode/source.h"
#include "media/picture/scaler.h"

// Refuses values that are out of range or contradict each other, and resolves the automatic dither.
// Call it only once: a second call would take that dither for the user's choice.
icekeys_status ik_resolve_picture_options(icekeys_picture_options *options, bool plays,
                                          struct ik_error *error);

struct ik_scale_options ik_scale_options_for(const icekeys_picture_options *options,
                                             int orientation);

icekeys_status ik_check_clip_durations(const icekeys_picture_options *options, size_t count,
                                       struct ik_error *error);
struct ik_reading ik_reading_for(const icekeys_picture_options *options, enum ik_patience patience);

static inline bool ik_repeats(const icekeys_picture_options *options)
{
    return options->loop || options->loops > 1;
}

#endif
