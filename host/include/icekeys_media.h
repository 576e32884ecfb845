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
 * Files. Wherever a path is taken, a data: URI will do.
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

/*
 * What was amiss in the latest drawing call, though it succeeded, with a line for each; or NULL.
 * With NULL, that of this thread's latest icekeys_open_file().
 */
ICEKEYS_API const char *icekeys_media_warning(const icekeys_media *media);

/* ---- Pictures and clips ---- */

typedef enum icekeys_fit {
    ICEKEYS_FIT_INSIDE = 0, /* All of it, centred on the background. */
    ICEKEYS_FIT_FILL = 1,   /* No margins: the middle of it. */
    ICEKEYS_FIT_STRETCH = 2
} icekeys_fit;

typedef enum icekeys_dither {
    ICEKEYS_DITHER_AUTO = 0, /* None for artwork; else diffusion, or ordered for a clip. */
    ICEKEYS_DITHER_NONE = 1,
    ICEKEYS_DITHER_ORDERED = 2,
    ICEKEYS_DITHER_DIFFUSION = 3 /* In a clip, what stands still keeps its dots. */
} icekeys_dither;

typedef enum icekeys_treatment {
    ICEKEYS_AS_GUESSED = 0, /* A chosen `dither` means a photograph. */
    ICEKEYS_AS_ARTWORK = 1, /* A solid shape: all that stands out from the ground. */
    ICEKEYS_AS_PHOTO = 2    /* By its brightness, and dithered. */
} icekeys_treatment;

/* As `fps`: every frame, in order, as fast as the board can. */
#define ICEKEYS_FPS_MAX (-1.0)

typedef struct icekeys_picture_options {
    size_t size;
    icekeys_fit fit;
    icekeys_dither dither;
    bool invert;
    bool light_keys; /* Gives each key the average colour of its part. */
    /* Red, green, blue, for margins and what is transparent. NULL is white, or artwork's ground. */
    const uint8_t *background;
    /* Only this part of each key, as in icekeys_set_region(). A width of 0 is all of it. */
    int region_x, region_y, region_width, region_height;

    /* Clips. An `fps` of 0 keeps the file's timing; Netpbm frames are shown as they come. */
    double fps;
    bool loop;
    uint64_t duration_ms; /* It ends after this at the latest. 0 is no limit. */
    int loops;            /* How often it plays in all. It overrules `loop`. */

    icekeys_treatment treatment;
    /*
     * From 1 to 99 percent: the higher, the more of a photograph is dark, with no dither, and the
     * more of artwork counts as its shape.
     */
    int threshold;
    int rotation; /* Turns it clockwise on each key: 0, 90, 180 or 270. It needs whole keys. */
} icekeys_picture_options;

/*
 * Stages a picture, or a clip's first frame. The file is known by its content: see
 * docs/pictures.md. "-" is standard input. `options` may be NULL. The picture keeps its
 * proportions on the glass, but one of exactly the target's size maps pixel for pixel.
 * Warns if it comes out blank. Blocks while it reads.
 */
ICEKEYS_API icekeys_status icekeys_draw_picture(icekeys_media *media, const int *keys, size_t count,
                                                const char *path,
                                                const icekeys_picture_options *options);

/* The same, and icekeys_media_tick() then plays the rest. */
ICEKEYS_API icekeys_status icekeys_play_clip(icekeys_media *media, const int *keys, size_t count,
                                             const char *path,
                                             const icekeys_picture_options *options);

/* The same for several files in turn. `loop`, `loops` and `duration_ms` are for the whole list. */
ICEKEYS_API icekeys_status icekeys_play_clips(icekeys_media *media, const int *keys, size_t count,
                                              const char *const *paths, size_t path_count,
                                              const icekeys_picture_options *options);

/* Stages a picture in memory: red, green and blue for each pixel, rows `stride` bytes apart. */
ICEKEYS_API icekeys_status icekeys_draw_pixels(icekeys_media *media, const int *keys, size_t count,
                                               const uint8_t *rgb, int width, int height,
                                               size_t stride,
                                               const icekeys_picture_options *options);

/* ---- Labels ---- */

typedef enum icekeys_align {
    ICEKEYS_ALIGN_CENTER = 0,
    ICEKEYS_ALIGN_LEFT = 1,
    ICEKEYS_ALIGN_RIGHT = 2
} icekeys_align;

typedef enum icekeys_valign {
    ICEKEYS_VALIGN_MIDDLE = 0,
    ICEKEYS_VALIGN_TOP = 1,
    ICEKEYS_VALIGN_BOTTOM = 2
} icekeys_valign;

typedef enum icekeys_title_style {
    ICEKEYS_TITLE_PLAIN = 0,
    ICEKEYS_TITLE_UNDERLINED = 1,
    ICEKEYS_TITLE_ON_A_BAR = 2
} icekeys_title_style;

typedef enum icekeys_level_style {
    ICEKEYS_LEVEL_FROM_THE_LEFT = 0,
    ICEKEYS_LEVEL_FROM_THE_MIDDLE = 1,
    ICEKEYS_LEVEL_MARKER = 2
} icekeys_level_style;

typedef struct icekeys_label_options {
    size_t size;
    const char *font; /* A TTF, OTF, PCF or BDF file. NULL is the built-in bold type. */
    const char *icon; /* A picture file, to go above the text. */
    bool invert;
    bool scroll; /* One line that moves through, played by icekeys_media_tick(). */
    bool loop;   /* With `scroll`: again and again. */

    const char *title; /* A small line at the top. */
    const icekeys_picture_options *icon_options;

    /*
     * Either fixes the size: to at most so many pixels, or to that in which a sample such as
     * "-88.8 dB" fits unwrapped. Spaces that pad the text are then kept, as wide as digits.
     */
    const char *size_of;
    int type_size;
    icekeys_align align;
    icekeys_valign valign;

    bool has_level; /* A bar at the bottom, */
    double level;   /* filled from 0 to 1. */

    /* With `scroll`. A `speed` of 0 is a key's width in two seconds. The others are a clip's. */
    double speed; /* Pixels a second. */
    uint64_t duration_ms;
    int loops;

    int rotation; /* As a picture's. */
    icekeys_title_style title_style;
    icekeys_level_style level_style;
    /*
     * Lit text that touches the edge runs into the light around the glass. This keeps a pixel
     * clear, unless the text would then be cut, be broken worse or lose its bold type. A title
     * that is not on a bar keeps one above it. Text that scrolls has none.
     */
    bool has_margin;
} icekeys_label_options;

/*
 * Stages UTF-8 text in the largest size that fits, wrapped at spaces and line ends, and
 * centred. Unifont fills in missing characters if it is installed. Warns of characters that
 * no font has, and of text that it had to shorten, shrink or break inside a word. `options` may
 * be NULL.
 */
ICEKEYS_API icekeys_status icekeys_draw_label(icekeys_media *media, const int *keys, size_t count,
                                              const char *text,
                                              const icekeys_label_options *options);

/*
 * The size in which that call would set the text, on the key where it is smallest; or an error.
 * For one size on a group of keys, draw each label with the least of theirs as `type_size`.
 */
ICEKEYS_API int icekeys_measure_label(icekeys_media *media, const int *keys, size_t count,
                                      const char *text, const icekeys_label_options *options);

/* ---- Playing ---- */

/*
 * Stages the frames that are due, and blinking and sleep, and commits. Late frames are dropped,
 * but never a clip's last. Returns how many clips and scrolling labels go on, or an error, which
 * ends the clip concerned. `*next_us` is when to call again, on the panel's clock. It blocks as
 * icekeys_commit() does, while the keys start up, and while a pipe has no frame; a signal
 * ends the clip of such a pipe.
 */
ICEKEYS_API int icekeys_media_tick(icekeys_media *media, uint64_t *next_us);

/*
 * From now on, a clip from a pipe is read in the background: it begins with its first frame, and
 * while it stalls it holds up nothing else. Other calls give up on a pipe that is silent for a
 * second.
 */
ICEKEYS_API void icekeys_media_never_stall(icekeys_media *media);

/* How many clips and scrolling labels play on these keys, or on any for a count of 0. */
ICEKEYS_API int icekeys_media_count_playing(const icekeys_media *media, const int *keys,
                                            size_t count);

/* Stops what plays on these keys, or on all for a count of 0. They keep their picture. */
ICEKEYS_API void icekeys_media_stop(icekeys_media *media, const int *keys, size_t count);

typedef struct icekeys_media_stats {
    size_t size;
    uint64_t frames_shown, frames_dropped; /* Of all clips so far. */
    int looping;                           /* Of those that go on, how many never end. */
} icekeys_media_stats;

ICEKEYS_API void icekeys_media_get_stats(const icekeys_media *media, icekeys_media_stats *stats);

/*
 * ---- Changes that are all or nothing ----
 *
 * As icekeys_begin(), icekeys_commit() and icekeys_discard(), but clips that were started or
 * stopped, blinking and sleep are part of the change too. Meanwhile icekeys_media_tick() does
 * nothing. Committing and discarding are harmless without a beginning.
 */
ICEKEYS_API icekeys_status icekeys_media_begin(icekeys_media *media);
ICEKEYS_API icekeys_status icekeys_media_commit(icekeys_media *media);
ICEKEYS_API void icekeys_media_discard(icekeys_media *media);

/*
 * ---- Blinking, long presses and sleep ----
 *
 * Each is off at first. They need icekeys_media_tick() and icekeys_media_next_event(). A count of
 * 0 means all keys.
 */

/*
 * The backlight changes between the key's own colour and `other`, which is red, green, blue. NULL
 * ends that. All keys blink in step, once a second unless the period is set, from 40 ms.
 */
ICEKEYS_API icekeys_status icekeys_set_blink(icekeys_media *media, const int *keys, size_t count,
                                             const uint8_t *other);
ICEKEYS_API icekeys_status icekeys_set_blink_period(icekeys_media *media, int milliseconds);

/* A key that has been down for so long gives one HOLD event. 0 is never. */
ICEKEYS_API icekeys_status icekeys_set_hold(icekeys_media *media, const int *keys, size_t count,
                                            int milliseconds);

/*
 * After so long with no key down, the panel dims to at most `brightness`, with a SLEEP event. The
 * next press gives a WAKE event in place of its own. 0 ms is never, and -1 leaves either as it is.
 */
ICEKEYS_API icekeys_status icekeys_set_sleep(icekeys_media *media, int milliseconds,
                                             int brightness);
ICEKEYS_API icekeys_status icekeys_set_asleep(icekeys_media *media, bool asleep);

/* Use it in place of icekeys_next_event(), and call icekeys_media_tick() after a WAKE. */
ICEKEYS_API int icekeys_media_next_event(icekeys_media *media, icekeys_event *event,
                                         int timeout_ms);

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

/*
 * For a panel that is open, does what icekeys_open_file() cannot: it sets the file's blinking, long
 * presses and sleep, and starts what scrolls or loops. With `restore` it stages all the rest too.
 */
ICEKEYS_API icekeys_status icekeys_apply_panel_file(icekeys_media *media, const char *path,
                                                    bool restore);

#ifdef __cplusplus
}
#endif

#endif
