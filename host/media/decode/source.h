// The interface that each decoding library is wrapped in. clip.c chooses a source for a file.
#ifndef IK_MEDIA_DECODE_SOURCE_H
#define IK_MEDIA_DECODE_SOURCE_H

#include "media/decode/background.h"
#include "media/decode/input.h"

#include <libavutil/frame.h>

#define IK_MOST_PIXELS 100000000

// Every source calls this before it allocates a picture. It is false for one that is too large, and
// for a worker's job that has been abandoned, whose error nobody reads.
static inline bool ik_may_decode(int64_t pixels)
{
    return pixels <= IK_MOST_PIXELS && ik_background_admit(pixels);
}

// Browsers show a frame for this long if its stated duration is missing or too short.
enum { IK_DEFAULT_DURATION_US = 100000 };

// Returns the time for which a browser shows a frame of a GIF or WebP that states this time.
static inline uint64_t ik_duration_as_in_browser_us(int64_t stated_ms)
{
    return stated_ms <= 10 ? IK_DEFAULT_DURATION_US : 1000 * (uint64_t)stated_ms;
}

struct ik_picture {
    AVFrame *frame;
    int orientation; // As in EXIF: 1 is upright.
    bool timed;      // False if the format has no timing, as Netpbm has none.
    bool is_footage; // It is from a video or a stream, and not from a picture file or an animation.
    bool is_part;    // If more frames follow, they may complete this one as a still picture.
    uint64_t start_us, duration_us;
    // Frames just before this one that were left out: to keep up, and because of damage.
    int skipped, damaged;
    // NULL, or something that the user should know. It completes a sentence that begins with the
    // input's name.
    const char *warning;
    uint64_t late_us; // The caller sets this: how far the clip is behind its time.
};

struct ik_source {
    // The size of `state`, which starts zeroed. close() is called even if open() fails.
    size_t size;
    icekeys_status (*open)(void *state, struct ik_input *input, struct ik_error *error);
    // Fills in `picture`, which starts empty and upright, with the default duration. Returns 1 for
    // a new picture, 0 at the end or on a signal, or an error.
    int (*next)(void *state, struct ik_picture *picture, struct ik_error *error);
    void (*close)(void *state);
    // Renders a vector drawing again for a target of this size. NULL for other sources.
    icekeys_status (*draw_for)(void *state, int width, int height, AVFrame *frame,
                               struct ik_error *error);
};

extern const struct ik_source ik_ffmpeg_source, ik_svg_source, ik_webp_source, ik_heif_source,
    ik_pixbuf_source;

icekeys_status ik_refuse_as_too_large(const struct ik_input *input, struct ik_error *error);
// The message covers both a damaged file and a missing decoder, since we cannot tell them apart.
icekeys_status ik_refuse_as_undecodable(const struct ik_input *input, const char *kind,
                                        struct ik_error *error);

icekeys_status ik_make_rgba_frame(AVFrame *frame, int64_t width, int64_t height,
                                  const struct ik_input *input, struct ik_error *error);
void ik_fill_rgba_frame(const AVFrame *frame, const uint8_t *rgba, size_t stride);

#endif
