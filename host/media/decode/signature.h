// What kind of file an input is, by its first bytes.
#ifndef IK_MEDIA_DECODE_SIGNATURE_H
#define IK_MEDIA_DECODE_SIGNATURE_H

#include "media/decode/input.h"

enum ik_file_kind {
    IK_OTHER_FILE,
    IK_SVG,
    IK_ANIMATED_WEBP,
    IK_HEIF,
    IK_PIXBUF_FILE, // TIFF, icons, cursors, XPM, and BMP with colour masks.
    IK_XBM,
};

// Consumes nothing, and waits for no more than a live stream's first frame.
enum ik_file_kind ik_file_kind_of(struct ik_input *input);

// For a file that nothing reads: what it is and the way out, as in "a PDF document: ...". Call it
// after ik_file_kind_of(), before anything is consumed.
const char *ik_describe_unreadable(const struct ik_input *input);

#endif
