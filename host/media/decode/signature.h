// Recognises the kind of a file by its first bytes.
#ifndef IK_MEDIA_DECODE_SIGNATURE_H
#define IK_MEDIA_DECODE_SIGNATURE_H

#include "media/decode/input.h"

// Ends the refusal of an input whose format is unknown.
#define IK_IF_RAW "; if it is frames with no header, add --raw WxH[:FORMAT]"

enum ik_file_kind {
    IK_OTHER_FILE,
    IK_SVG,
    IK_ANIMATED_WEBP,
    IK_HEIF,
    IK_PIXBUF_FILE, // TIFF, icons, cursors, XPM, and BMP with colour masks.
    IK_XBM,
};

// This consumes no input, and never waits for more than the first frame of a live stream.
enum ik_file_kind ik_file_kind_of(struct ik_input *input);

// Describes a file that no decoder can read, and what to do about it, as in "a PDF document:
// convert it ...". Call it after ik_file_kind_of(), and before any input is consumed.
const char *ik_describe_unreadable(const struct ik_input *input);
// True for an MP4 file whose frames come before their index. Call it at the same point.
bool ik_has_index_at_end(const struct ik_input *input);

#endif
