// One library's way of making pictures from an input.
#ifndef IK_MEDIA_DECODE_SOURCE_H
#define IK_MEDIA_DECODE_SOURCE_H

#include "media/decode/input.h"

#include <libavutil/frame.h>

#define IK_MOST_PIXELS 100000000

// What browsers give a frame that states no time, or too little.
enum { IK_DEFAULT_DURATION_US = 100000 };

struct ik_picture {
    AVFrame *frame;
    int orientation; // As in EXIF: 1 is upright.
    bool timed;
    bool is_footage; // Of a video or a stream, and not of a picture file or an animation.
    bool is_part;    // Of one still picture, if more follows.
    uint64_t start_us, duration_us;
};

struct ik_source {
    size_t size; // Of its state, which starts zeroed, and is closed even if opening fails.
    icekeys_status (*open)(void *state, struct ik_input *input, struct ik_error *error);
    // Gets an empty picture, upright and of that duration. 1 for a new one, 0 at the end or on a
    // signal, or an error.
    int (*next)(void *state, struct ik_picture *picture, struct ik_error *error);
    void (*close)(void *state);
    // Only for drawings: makes the picture again, for a target of this size.
    icekeys_status (*draw_for)(void *state, int width, int height, AVFrame *frame,
                               struct ik_error *error);
};

extern const struct ik_source ik_ffmpeg_source, ik_svg_source, ik_webp_source, ik_heif_source,
    ik_pixbuf_source;

icekeys_status ik_refuse_as_too_large(const struct ik_input *input, struct ik_error *error);
// Whether the file or the decoder is at fault cannot be told.
icekeys_status ik_refuse_as_undecodable(const struct ik_input *input, const char *kind,
                                        struct ik_error *error);

icekeys_status ik_make_rgba_frame(AVFrame *frame, int64_t width, int64_t height,
                                  const struct ik_input *input, struct ik_error *error);
void ik_fill_rgba_frame(const AVFrame *frame, const uint8_t *rgba, size_t stride);

#endif
