/*
 * libicekeys-media puts labels, pictures and clips on a panel, and reads panel files.
 * This header is its reference manual. What icekeys.h says of errors, ownership and
 * structs that grow holds here too.
 *
 *     icekeys_media *media = icekeys_media_new(panel);
 *     icekeys_draw_label(media, (int[]){5}, 1, "Camera 1", NULL);
 *     icekeys_commit(panel);
 *     icekeys_media_free(media);
 *
 * Targets. Calls take `count` keys, which each get the whole label or picture. With a
 * count of 0 it spans the panel. Drawing on a key stops the clip that played there.
 *
 * Threads. One thread at a time may use an icekeys_media. A panel can have several.
 *
 * Limits. A picture has at most 100 megapixels, a label 64 KiB, and a panel file 1 MB.
 */
#ifndef ICEKEYS_MEDIA_H
#define ICEKEYS_MEDIA_H

#include "icekeys.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct icekeys_media icekeys_media;

/* NULL if memory ran out. Free it before its panel is closed; NULL may be freed. */
ICEKEYS_API icekeys_media *icekeys_media_new(icekeys *panel);
ICEKEYS_API void icekeys_media_free(icekeys_media *media);

/* The latest error's text. With NULL, that of this thread's latest call that had no media. */
ICEKEYS_API const char *icekeys_media_error(const icekeys_media *media);

/* What was amiss in the latest drawing call, though it succeeded; or NULL. */
ICEKEYS_API const char *icekeys_media_warning(const icekeys_media *media);

/* ---- Pictures and clips ---- */

typedef enum icekeys_fit {
    ICEKEYS_FIT_INSIDE = 0, /* All of it, centred on the background. */
    ICEKEYS_FIT_FILL = 1,   /* No margins: the middle of it. */
    ICEKEYS_FIT_STRETCH = 2
} icekeys_fit;

typedef enum icekeys_dither {
    ICEKEYS_DITHER_AUTO = 0, /* Diffusion for a picture, ordered for a clip. */
    ICEKEYS_DITHER_NONE = 1,
    ICEKEYS_DITHER_ORDERED = 2,
    ICEKEYS_DITHER_DIFFUSION = 3 /* In a clip, what stands still keeps its dots. */
} icekeys_dither;

/* As `fps`: every frame, in order, as fast as the board can. */
#define ICEKEYS_FPS_MAX (-1.0)

typedef struct icekeys_picture_options {
    size_t size;
    icekeys_fit fit;
    icekeys_dither dither;
    bool invert;
    bool light_keys;           /* Gives each key the average colour of its part. */
    const uint8_t *background; /* Red, green, blue, for what is transparent. NULL is white. */
    /* Only this part of each key, as in icekeys_set_region(). A width of 0 is all of it. */
    int region_x, region_y, region_width, region_height;

    /* Clips. An `fps` of 0 keeps the file's timing; Netpbm frames are shown as they come. */
    double fps;
    bool loop;
} icekeys_picture_options;

/*
 * Stages a picture, or a clip's first frame. The file is known by its content: PNG, JPEG,
 * GIF, BMP, Netpbm, XBM, WebP or video. "-" is standard input. `options` may be NULL.
 * Warns if it comes out blank. Blocks while it reads.
 */
ICEKEYS_API icekeys_status icekeys_draw_picture(icekeys_media *media, const int *keys, size_t count,
                                                const char *path,
                                                const icekeys_picture_options *options);

/* The same, and icekeys_media_tick() then plays the rest. */
ICEKEYS_API icekeys_status icekeys_play_clip(icekeys_media *media, const int *keys, size_t count,
                                             const char *path,
                                             const icekeys_picture_options *options);

/* Stages a picture in memory: red, green and blue for each pixel, rows `stride` bytes apart. */
ICEKEYS_API icekeys_status icekeys_draw_pixels(icekeys_media *media, const int *keys, size_t count,
                                               const uint8_t *rgb, int width, int height,
                                               size_t stride,
                                               const icekeys_picture_options *options);

/* ---- Labels ---- */

typedef struct icekeys_label_options {
    size_t size;
    const char *font; /* A TTF, OTF, PCF or BDF file. NULL is the built-in misc-fixed. */
    const char *icon; /* A picture file, to go above the text. */
    bool invert;
    bool scroll; /* One line that moves through, played by icekeys_media_tick(). */
    bool loop;   /* With `scroll`: again and again. */
} icekeys_label_options;

/*
 * Stages UTF-8 text in the largest size that fits, wrapped at spaces and line ends, and
 * centred. Unifont fills in missing characters if it is installed. Warns of characters that
 * no font has, and of text that had to end in an ellipsis. `options` may be NULL.
 */
ICEKEYS_API icekeys_status icekeys_draw_label(icekeys_media *media, const int *keys, size_t count,
                                              const char *text,
                                              const icekeys_label_options *options);

/* ---- Playing ---- */

/*
 * Stages the frames that are due, and commits. Late frames are dropped, but never a clip's
 * last. Returns how many clips and scrolling labels go on, or an error, which ends the clip
 * concerned. `*next_us` is when to call again, on the panel's clock. It blocks as
 * icekeys_commit() does, while the keys start up, and while a pipe has no frame; a signal
 * ends the clip of such a pipe.
 */
ICEKEYS_API int icekeys_media_tick(icekeys_media *media, uint64_t *next_us);

/* Stops what plays on these keys, or on all for a count of 0. They keep their picture. */
ICEKEYS_API void icekeys_media_stop(icekeys_media *media, const int *keys, size_t count);

typedef struct icekeys_media_stats {
    size_t size;
    uint64_t frames_shown, frames_dropped; /* Of all clips so far. */
    int looping;                           /* Of those that go on, how many never end. */
} icekeys_media_stats;

ICEKEYS_API void icekeys_media_get_stats(const icekeys_media *media, icekeys_media_stats *stats);

/* ---- What people type ---- */

/* "#f80", "#ff8800", "ff8800", "255,136,0" or a CSS name, as red, green, blue. */
ICEKEYS_API icekeys_status icekeys_parse_color(const char *text, uint8_t rgb[3]);

/*
 * Numbers, names and ranges, as in "0-3,7,cam1". `keys` has room for all the panel's keys.
 * Returns how many were chosen, each once, or an error.
 */
ICEKEYS_API int icekeys_parse_keys(icekeys_media *media, const char *text, int *keys);

/*
 * Opens the panel that a file describes: see docs/panel-files.md. `options` may be NULL. Its
 * `device` replaces the file's boards, and a single "sim:BOARD" stands for each of them.
 * A mistake gets the file, the line and a suggestion. The file's labels, pictures and colours
 * are staged for keys that are fresh, or for all with `restore`; commit to show them.
 */
ICEKEYS_API icekeys_status icekeys_open_file(icekeys **panel, const char *path,
                                             const icekeys_options *options, bool restore);

#ifdef __cplusplus
}
#endif

#endif
