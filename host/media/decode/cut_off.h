// Tells from a file's own framing that its end is missing, before any of it is shown.
#ifndef IK_MEDIA_DECODE_CUT_OFF_H
#define IK_MEDIA_DECODE_CUT_OFF_H

#include "media/decode/input.h"

#include <libavformat/avformat.h>

// False for a pipe, and where the format does not say. `stream` may be NULL.
bool ik_is_cut_off(const struct ik_input *input, AVStream *stream);
icekeys_status ik_refuse_as_cut_off(const struct ik_input *input, struct ik_error *error);

#endif
