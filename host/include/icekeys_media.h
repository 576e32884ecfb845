/*
 * libicekeys-media draws labels, pictures and clips on a panel, and reads panel files. This header
 * is its reference manual. The rules in icekeys.h about errors, ownership and structs with a `size`
 * member apply here too.
 *
 *     icekeys_media *media = icekeys_media_new(panel);
 *     icekeys_draw_label(media, (int[]){5}, 1, "Camera 1", NULL);
 *     icekeys_commit(panel);
 *     icekeys_media_free(media);
 *
 * Staging. A drawing call only stages its result, which appears with the next commit. Clips and
 * scrolling labels move only while the program keeps calling icekeys_media_tick().
 *
 * Keys. A drawing call takes an array of `count` key numbers, and each of those keys shows the
 * whole label or picture. With a `count` of 0, one label or picture spans the whole panel. Drawing
 * on a key stops the clip that was playing there.
 *
 * Options. Zero an options struct, set its `size`, and then set only the members that you need.
 *
 * Files. Every path may also be a data: URI. Only icekeys_play_clip() and icekeys_play_clips() take
 * the URL of a stream, and no file's content can make them open one.
 *
 * Threads. Only one thread at a time may use an icekeys_media. A panel can have several of them.
 *
 * Limits. A picture may have up to 100 megapixels, a label 64 KiB, and a panel file 1 MB.
 */
#ifndef ICEKEYS_MEDIA_H
#define ICEKEYS_MEDIA_H

#include "icekeys.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct icekeys_media icekeys_media;

/*
 * Creates the object that most calls below need. Returns NULL if memory ran out. Free it before you
 * close its panel. icekeys_media_free() accepts NULL. It waits for the workers, if there are any,
 * and a decoder that has begun cannot be interrupted.
 */
ICEKEYS_API icekeys_media *icekeys_media_new(icekeys *panel);
ICEKEYS_API void icekeys_media_free(icekeys_media *media);

/*
 * Returns the text of the latest error. Pass NULL to get the error of this thread's latest failed
 * call that has no icekeys_media, such as icekeys_open_file().
 */
ICEKEYS_API const char *icekeys_media_error(const icekeys_media *media);

/*
 * Returns the warnings of the latest drawing call, one on each line, or NULL if it had none. A
 * warning means that the call succeeded, but the result may not be what you wanted. Read the text
 * before you make another call. icekeys_media_tick() has warnings too, as when a stream stops or
 * resumes. Pass NULL to get the warnings of this thread's latest icekeys_open_file().
 */
ICEKEYS_API const char *icekeys_media_warning(const icekeys_media *media);

/* ---- Pictures and clips ---- */

/* What to do with a picture whose proportions differ from those of the key or panel. */
typedef enum icekeys_fit {
    ICEKEYS_FIT_INSIDE = 0, /* Show all of it, centred on the background. */
    ICEKEYS_FIT_FILL = 1,   /* Crop it to its middle, so that there are no margins. */
    ICEKEYS_FIT_STRETCH = 2 /* Distort it, so that there are no margins. */
} icekeys_fit;

/* How a photograph's shades of grey become dark and light pixels. */
typedef enum icekeys_dither {
    /* No dither for artwork. Diffusion for a still photograph, and ordered for a clip. */
    ICEKEYS_DITHER_AUTO = 0,
    ICEKEYS_DITHER_NONE = 1,     /* A plain threshold. */
    ICEKEYS_DITHER_ORDERED = 2,  /* A regular pattern of dots. */
    ICEKEYS_DITHER_DIFFUSION = 3 /* Error diffusion. Still parts of a clip keep their dots. */
} icekeys_dither;

/* Whether a picture is drawn as artwork, such as an icon, or as a photograph. */
typedef enum icekeys_treatment {
    ICEKEYS_AS_GUESSED = 0, /* Decided from the picture. Setting `dither` selects a photograph. */
    ICEKEYS_AS_ARTWORK = 1, /* Whatever stands out from the background becomes a solid shape. */
    ICEKEYS_AS_PHOTO = 2    /* Its brightness is dithered. */
} icekeys_treatment;

/*
 * Whether a clip is live. A live clip shows its newest frame as soon as that is decoded, and drops
 * what the panel cannot take. It ignores time stamps, and skips damaged data.
 */
typedef enum icekeys_live {
    ICEKEYS_LIVE_AUTO = 0, /* A URL whose stream has no length is live. Nothing else is. */
    ICEKEYS_LIVE_ON = 1,
    ICEKEYS_LIVE_OFF = 2
} icekeys_live;

/* A value for `fps`: shows every frame, in order, as fast as the board can. */
#define ICEKEYS_FPS_MAX (-1.0)

typedef struct icekeys_picture_options {
    size_t size;
    icekeys_fit fit;
    icekeys_dither dither;
    bool invert;
    bool light_keys; /* Sets each key's backlight to the average colour of its part. */
    /*
     * Three bytes (red, green, blue) for the margins and for transparent areas. With NULL, artwork
     * uses its own detected background, and a photograph uses white.
     */
    const uint8_t *background;
    /*
     * Draws only in this rectangle of each key, as icekeys_set_region() does. A width of 0 means
     * the whole key. A region needs a `count` above 0.
     */
    int region_x, region_y, region_width, region_height;

    /*
     * The next four members are for clips. `fps` overrides the frame rate, and 0 keeps the file's
     * own timing. Netpbm frames have no timing, and are shown as they arrive.
     */
    double fps;
    bool loop;
    uint64_t duration_ms; /* The clip stops after this time at the latest. 0 means no limit. */
    int loops; /* The total number of times to play. Unless it is 0, it overrides `loop`. */

    icekeys_treatment treatment;
    /*
     * From 1 to 99 percent, or 0 for the default. For artwork, a higher value makes fainter colours
     * part of the shape. For a photograph, a threshold replaces dithering, and a higher value makes
     * more of the picture dark.
     */
    int threshold;
    /*
     * Turns the picture clockwise on each key, by 0, 90, 180 or 270 degrees. It needs a `count`
     * above 0, and no region.
     */
    int rotation;

    /* For a live clip, an `fps` above 0 is the highest rate, and it cannot be part of a list. */
    icekeys_live live;
    /*
     * With a width above 0, the input is frames of this size with no header. `raw_format` is
     * FFmpeg's name for their pixel format, such as "gray" or "yuv420p", and NULL means "rgb24".
     * Such frames have no timing, and are shown as they arrive unless `fps` is set.
     */
    int raw_width, raw_height;
    const char *raw_format;
    /*
     * NULL, or a time in milliseconds for each path of icekeys_play_clips(). A clip is cut short
     * or repeated to fill its time. A time of 0 plays that clip once.
     */
    const uint64_t *clip_durations_ms;
} icekeys_picture_options;

/*
 * Stages a picture, or the first frame of a clip. The format is recognised from the file's content;
 * docs/pictures.md lists the formats. A `path` of "-" is standard input, and `options` may be NULL.
 *
 * The picture keeps its proportions on the glass, although a key's pixels are not square. The
 * exception is a picture with exactly as many pixels across and down as the key, region or panel,
 * which is drawn pixel for pixel. The call blocks while it reads the file, and warns if the result
 * is blank.
 */
ICEKEYS_API icekeys_status icekeys_draw_picture(icekeys_media *media, const int *keys, size_t count,
                                                const char *path,
                                                const icekeys_picture_options *options);

/*
 * Like icekeys_draw_picture(), but icekeys_media_tick() then plays the remaining frames. `path` may
 * also name a sequence of pictures, as a folder or as a pattern such as "frames/%03d.png".
 *
 * It may also be a URL; docs/live-video.md lists the protocols. A URL or a live clip is read on
 * another thread, so this call stages nothing, and returns at once. A live URL plays until it is
 * stopped, and is opened again whenever its sender has gone.
 */
ICEKEYS_API icekeys_status icekeys_play_clip(icekeys_media *media, const int *keys, size_t count,
                                             const char *path,
                                             const icekeys_picture_options *options);

/*
 * Like icekeys_play_clip(), but plays several files in turn. `loop`, `loops` and `duration_ms`
 * apply to the whole list.
 */
ICEKEYS_API icekeys_status icekeys_play_clips(icekeys_media *media, const int *keys, size_t count,
                                              const char *const *paths, size_t path_count,
                                              const icekeys_picture_options *options);

/*
 * Like icekeys_draw_picture(), for a picture in memory. Each pixel has three bytes (red, green,
 * blue), and rows start `stride` bytes apart.
 */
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

/* A level bar is filled from its left end or from its middle, or has a narrow marker. */
typedef enum icekeys_level_style {
    ICEKEYS_LEVEL_FROM_THE_LEFT = 0,
    ICEKEYS_LEVEL_FROM_THE_MIDDLE = 1,
    ICEKEYS_LEVEL_MARKER = 2
} icekeys_level_style;

typedef struct icekeys_label_options {
    size_t size;
    const char *font; /* A TTF, OTF, PCF or BDF file, or NULL for the built-in bold fonts. */
    const char *icon; /* A picture file to show above the text, or NULL. */
    bool invert;
    bool scroll; /* The text moves across as one line, driven by icekeys_media_tick(). */
    bool loop;   /* With `scroll`, repeats until it is stopped. */

    const char *title;                           /* A small line of text at the top, or NULL. */
    const icekeys_picture_options *icon_options; /* How to draw `icon`. May be NULL. */

    /*
     * Set one of these two to fix the font size, so that a changing value keeps its layout.
     * `size_of` is a sample text such as "-88.8 dB", and selects the size in which that fits
     * without wrapping. `type_size` is a size in pixels. Text that does not fit is still set
     * smaller. With a fixed size, spaces that pad the text are kept, and are as wide as digits.
     */
    const char *size_of;
    int type_size;
    icekeys_align align;
    icekeys_valign valign;

    bool has_level; /* Adds a level bar at the bottom. */
    double level;   /* The bar's value, from 0 to 1. */

    /*
     * The next three members are for `scroll`. `duration_ms` and `loops` work as they do for a
     * clip.
     */
    double speed; /* In pixels a second. 0 means a key's width in two seconds. */
    uint64_t duration_ms;
    int loops;

    int rotation; /* As in icekeys_picture_options. */
    icekeys_title_style title_style;
    icekeys_level_style level_style;
    /*
     * Keeps a margin of one pixel around the text, because lit text that touches the edge merges
     * with the light around the glass. The margin is dropped if it would cause the text to be
     * shortened, to break at a worse place, or to become too small for a bold font. A title gets a
     * margin above it unless it is on a bar. Scrolling text has no margin.
     */
    bool has_margin;
} icekeys_label_options;

/*
 * Stages UTF-8 text. By default it is centred, in the largest size that fits, and broken at spaces
 * and newlines. `options` may be NULL. If Unifont is installed, it supplies characters that the
 * other fonts lack. The call warns about characters that no font has, and about text that it had to
 * shorten, shrink or break inside a word.
 */
ICEKEYS_API icekeys_status icekeys_draw_label(icekeys_media *media, const int *keys, size_t count,
                                              const char *text,
                                              const icekeys_label_options *options);

/*
 * Returns the font size that icekeys_draw_label() would use, or an error. If the keys differ, it
 * returns the smallest size. To give several labels one size, measure each, and draw them all with
 * the smallest result as `type_size`.
 */
ICEKEYS_API int icekeys_measure_label(icekeys_media *media, const int *keys, size_t count,
                                      const char *text, const icekeys_label_options *options);

/* ---- Playing ---- */

/*
 * Stages the frames that are due and the effects of blinking and sleep, and commits if anything was
 * staged. Late frames are dropped, except for a clip's last one.
 *
 * Returns the number of clips and scrolling labels that are still playing, or an error. A clip that
 * fails is stopped. `*next_us` gets the time at which to call again, on the clock of
 * icekeys_time_us(), or UINT64_MAX if nothing is due.
 *
 * It blocks when icekeys_commit() would, while the keys start up, and while a clip from a pipe has
 * no frame ready, unless that clip is live. A signal during that last wait ends the clip. After
 * icekeys_media_use_workers(), it never blocks.
 */
ICEKEYS_API int icekeys_media_tick(icekeys_media *media, uint64_t *next_us);

/*
 * Keeps a slow pipe from blocking the program, from now on. A clip from a pipe is read on another
 * thread: its clock starts when its first frame arrives, and a stall holds up nothing else. Other
 * calls that read a pipe give up after a second without data.
 */
ICEKEYS_API void icekeys_media_never_stall(icekeys_media *media);

/*
 * Returns the number of clips and scrolling labels that are playing on these keys. A `count` of 0
 * means all keys.
 */
ICEKEYS_API int icekeys_media_count_playing(const icekeys_media *media, const int *keys,
                                            size_t count);

/*
 * Stops whatever is playing on these keys, which keep their current picture. A `count` of 0 means
 * all keys.
 */
ICEKEYS_API void icekeys_media_stop(icekeys_media *media, const int *keys, size_t count);

typedef struct icekeys_media_stats {
    size_t size;
    uint64_t frames_shown, frames_dropped; /* Totals for all clips so far. */
    int looping;                           /* How many of the clips now playing never end. */
    /*
     * These differ while a commit is put off: see icekeys_media_use_workers(). What was committed
     * when the first had some value is on its way to the keys once the second has reached it.
     */
    uint64_t commits_requested, commits_sent;
    /* If the latest tick returned the error of a clip that a request started, its tag. Else 0. */
    uint64_t failed_tag;
    int busy_workers;        /* While this is not 0, icekeys_media_free() may block. */
    uint64_t frames_damaged; /* The total of frames that were skipped because they were damaged. */
    /* If the latest tick warned of a clip that a request started, its tag. Else 0. */
    uint64_t warned_tag;
} icekeys_media_stats;

ICEKEYS_API void icekeys_media_get_stats(const icekeys_media *media, icekeys_media_stats *stats);

/*
 * ---- Batches ----
 *
 * The calls in a batch take effect together in one commit, or not at all. These three functions
 * work like icekeys_begin(), icekeys_commit() and icekeys_discard(), but the batch also covers
 * starting and stopping clips, and the settings for blinking and sleep. icekeys_media_tick() does
 * nothing while a batch is open. If no batch is open, icekeys_media_commit() just commits, and
 * icekeys_media_discard() does nothing.
 */
ICEKEYS_API icekeys_status icekeys_media_begin(icekeys_media *media);
ICEKEYS_API icekeys_status icekeys_media_commit(icekeys_media *media);
ICEKEYS_API void icekeys_media_discard(icekeys_media *media);

/*
 * ---- Drawing without waiting ----
 *
 * An event loop must not wait for a file, a decoder or a board. With these calls, worker threads do
 * the slow work. As with a non-blocking write, you try a batch, and repeat it if it is not ready:
 *
 *     status = icekeys_request_begin(request);
 *     if (status == ICEKEYS_OK)
 *         status = icekeys_draw_picture(media, &key, 1, "large.png", NULL);
 *     if (status == ICEKEYS_OK)
 *         status = icekeys_media_commit(media);
 *     else
 *         icekeys_media_discard(media);
 *     // If status is NOT_READY, do the same again when icekeys_request_is_ready().
 *
 * An attempt that is not ready changes nothing, and other batches can be made before the next. In
 * the last attempt, each call returns its true errors and warnings. Until then a call that draws
 * may succeed without staging anything, and icekeys_measure_label() may return any size.
 *
 * Limits. A request's finished drawings may take 512 MiB, and a request cannot start a clip if two
 * frames of each playing clip would take over 1 GiB. Only one worker at a time decodes a still or
 * first frame of over 2.5 megapixels. While 16 abandoned requests are still being decoded, a new
 * picture is refused with IN_USE. Relative paths start from the working directory of the first
 * attempt that needs a worker.
 */

/*
 * Starts the workers, and does what icekeys_media_never_stall() does. From now on they decode and
 * draw the frames of clips, and icekeys_media_tick() never blocks. Nor does the commit of a
 * request: if the boards have no room, it is put off until a later tick, and may then be joined
 * with later ones.
 *
 * Returns an eventfd that becomes readable when a worker has finished something, or an error. Read
 * it first, and then check your requests and call icekeys_media_tick(). Do the same at the time
 * that the tick gives. Do not close the eventfd.
 *
 * Simulated time stands still while the host works, so such a panel gets no workers: each call does
 * its work at once, and the first attempt at a batch is the last.
 */
ICEKEYS_API int icekeys_media_use_workers(icekeys_media *media);

/* A request is one batch, over all attempts at it. */
typedef struct icekeys_request icekeys_request;

/*
 * Returns NULL if memory ran out. `tag` is any number of your own, by which icekeys_media_stats
 * names a clip of this batch that fails later. Free every request before its media. Freeing one
 * abandons its unfinished work, and does not wait. NULL may be freed.
 *
 * Once workers have spent `timeout_ms` on it, icekeys_request_begin() returns TIMEOUT.
 * ICEKEYS_NO_TIMEOUT sets no limit.
 */
ICEKEYS_API icekeys_request *icekeys_request_new(icekeys_media *media, uint64_t tag,
                                                 int timeout_ms);
ICEKEYS_API void icekeys_request_free(icekeys_request *request);

/*
 * Begins an attempt, as icekeys_media_begin() begins a batch. It returns NOT_READY, and begins
 * nothing, while a worker is busy with the request. End the attempt with icekeys_media_commit(),
 * which may return NOT_READY too, or give the batch up with icekeys_media_discard().
 */
ICEKEYS_API icekeys_status icekeys_request_begin(icekeys_request *request);

/* True if it is time for the next attempt: the workers have finished, or the time limit has passed.
 */
ICEKEYS_API bool icekeys_request_is_ready(const icekeys_request *request);

/*
 * ---- Blinking, long presses and sleep ----
 *
 * All three are off by default. They work only while the program calls icekeys_media_tick(), and
 * reads its events with icekeys_media_next_event(). A `count` of 0 means all keys.
 */

/*
 * Makes the backlight alternate between the key's own colour and `other`, which is three bytes
 * (red, green, blue). NULL stops the blinking. All keys blink in step.
 */
ICEKEYS_API icekeys_status icekeys_set_blink(icekeys_media *media, const int *keys, size_t count,
                                             const uint8_t *other);
/* Sets the time of one blink, for all keys. The default is 1000 ms, and the minimum is 40. */
ICEKEYS_API icekeys_status icekeys_set_blink_period(icekeys_media *media, int milliseconds);

/*
 * Makes each of these keys give one HOLD event when it has been down for this long. 0 turns that
 * off.
 */
ICEKEYS_API icekeys_status icekeys_set_hold(icekeys_media *media, const int *keys, size_t count,
                                            int milliseconds);

/*
 * Puts the panel to sleep after this long with no key down. The panel then dims to at most
 * `brightness` percent, and gives a SLEEP event. The next press wakes it, and gives a WAKE event in
 * place of its DOWN and UP. A time of 0 means never. Pass -1 for either value to leave it
 * unchanged.
 */
ICEKEYS_API icekeys_status icekeys_set_sleep(icekeys_media *media, int milliseconds,
                                             int brightness);
/* Puts the panel to sleep or wakes it, without waiting for the timer or a press. */
ICEKEYS_API icekeys_status icekeys_set_asleep(icekeys_media *media, bool asleep);

/*
 * Like icekeys_next_event(), but also gives HOLD, SLEEP and WAKE events. After a WAKE, call
 * icekeys_media_tick() to restore the brightness.
 */
ICEKEYS_API int icekeys_media_next_event(icekeys_media *media, icekeys_event *event,
                                         int timeout_ms);

/* ---- Colours, key lists and panel files ---- */

/* Parses "#f80", "#ff8800", "ff8800", "255,136,0" or a CSS name into red, green and blue. */
ICEKEYS_API icekeys_status icekeys_parse_color(const char *text, uint8_t rgb[3]);

/*
 * Parses a list of key numbers, names and ranges, such as "0-3,7,cam1". `keys` must have room for
 * all the panel's keys. Returns the number of keys, without duplicates, or an error.
 */
ICEKEYS_API int icekeys_parse_keys(icekeys_media *media, const char *text, int *keys);

/*
 * Opens the panel that a panel file describes; see docs/panel-files.md. `options` may be NULL. If
 * `options->device` is set, it replaces the file's boards, and a single "sim:BOARD" gives one
 * virtual board for each of them. The error for a mistake in the file names the file and the line,
 * and suggests a correction.
 *
 * The file's labels, pictures and colours are staged on the keys that are `fresh` (see
 * icekeys_key_info), or on all keys if `restore` is true. Commit to show them.
 */
ICEKEYS_API icekeys_status icekeys_open_file(icekeys **panel, const char *path,
                                             const icekeys_options *options, bool restore);

/*
 * Applies the parts of a panel file that need an icekeys_media, and that icekeys_open_file()
 * therefore leaves out. It sets up blinking, long presses and sleep, and starts the file's clips
 * and scrolling labels. If `restore` is true, it also stages the file's other labels, pictures and
 * colours.
 */
ICEKEYS_API icekeys_status icekeys_apply_panel_file(icekeys_media *media, const char *path,
                                                    bool restore);

/* One argument of an OSC message. Only the member that `type` names is set. */
typedef struct icekeys_osc_argument {
    char type; /* 'i' for `integer`, 'f' for `real`, 's' for `text`, or 'T' or 'F' with no value. */
    int32_t integer;
    float real;
    const char *text;
} icekeys_osc_argument;

typedef struct icekeys_osc_message {
    const char *address; /* NULL if the entry is "off", which asks for no message. */
    const icekeys_osc_argument *arguments;
    size_t argument_count;
} icekeys_osc_message;

/*
 * What a panel file says about one key. A program can change a part of this, such as the level bar,
 * and draw the rest as the file does.
 */
typedef struct icekeys_file_key {
    size_t size;
    const char *label; /* Empty if it has none. */
    /*
     * The key's style, for icekeys_draw_label(). The key's picture is the `icon`, unless it is a
     * stream, a sequence or raw frames. Paths are ready to open, and "size = same" has been turned
     * into a `type_size`.
     */
    const icekeys_label_options *label_options;
    /* Its style for a picture or a clip, with the `live` and raw format of its own picture. */
    const icekeys_picture_options *picture_options;
    const icekeys_osc_message *osc_press, *osc_release; /* NULL if the file has no such entry. */
    const char *picture; /* What the key shows if it has no label, title or bar. Else NULL. */
    bool plays;          /* `picture` is for icekeys_play_clip(), and not icekeys_draw_picture(). */
} icekeys_file_key;

typedef struct icekeys_panel_file icekeys_panel_file;

/*
 * Reads the panel file with which the media's panel was opened, and stages nothing. It blocks while
 * it reads the file and measures labels, so call it outside a request. `*file` is NULL after a
 * failure. icekeys_panel_file_free() accepts NULL.
 */
ICEKEYS_API icekeys_status icekeys_read_panel_file(icekeys_media *media, const char *path,
                                                   icekeys_panel_file **file);
ICEKEYS_API void icekeys_panel_file_free(icekeys_panel_file *file);

/*
 * Describes one key. The pointers in `description` are valid until the file is freed. Get the text
 * of an error with icekeys_media_error(NULL).
 */
ICEKEYS_API icekeys_status icekeys_get_file_key(const icekeys_panel_file *file, int key,
                                                icekeys_file_key *description);

#ifdef __cplusplus
}
#endif

#endif
