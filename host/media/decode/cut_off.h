// Detects a truncated file before any of it is shown, by its stated length or its closing bytes.
#ifndef IK_MEDIA_DECODE_CUT_OFF_H
#define IK_MEDIA_DECODE_CUT_OFF_H

#include "media/decode/input.h"

#include <libavformat/avformat.h>

// Returns false for a pipe, and for a format that has neither. `stream` may be NULL.
bool ik_is_cut_off(const struct ik_input *input, AVStream *stream);
icekeys_status ik_refuse_as_cut_off(const struct ik_input *input, struct ik_error *error);

#endif
