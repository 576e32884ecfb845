/*
 * libicekeys drives panels of LCD push-buttons through an iCE40 board.
 * This header is the reference manual.
 *
 *     icekeys *panel;
 *     if (icekeys_open(&panel, "sim:icebreaker", "sb6432:4x4") != ICEKEYS_OK)
 *         fprintf(stderr, "%s\n", icekeys_error(NULL));
 *     icekeys_set_picture(panel, 5, bits, stride);
 *     icekeys_set_color(panel, 5, 255, 128, 0);
 *     icekeys_commit(panel);
 *     icekeys_close(panel);
 *
 * Staging. The icekeys_set calls only stage a change, and do not wait for the board.
 * icekeys_commit() makes all staged changes appear together. Keys that were not set
 * keep what they show, even if another program put it there.
 *
 * Errors. Calls return ICEKEYS_OK or a negative icekeys_status, and icekeys_error()
 * then gives one line with the cause and the cure. A call that is refused changes
 * nothing.
 *
 * Time-outs. No call waits for ever on a dead board: one that is silent for
 * ICEKEYS_SILENCE_MS is lost.
 *
 * Lost boards. A board on USB that is unplugged, silent or reset gives a BOARD_LOST event,
 * and the other boards go on. Calls that need it return ICEKEYS_ERROR_LINK, but staging
 * works. The library keeps looking for it by its serial number or socket. Once it is back, its keys
 * get all that has been set through this panel, committed or not, and a BOARD_BACK event
 * follows; pictures that another program drew are then blank. A live panel comes back in the same
 * way. A board in simulated time that fails stays so, and every call that waits returns its error.
 *
 * Threads. Any thread may make any call on a panel at any time, except that
 * icekeys_close() must come last. To end threads that are blocked, call icekeys_shut_down(),
 * join them, and then close. The library's own threads block all signals. A panel does not
 * survive fork().
 *
 * Ownership. The library copies what it is given before it returns. Strings that it
 * hands out live until icekeys_close(), unless the call says otherwise.
 *
 * Growth. A struct that begins with `size` may gain members at its end. Set `size` to
 * the struct's sizeof, and the rest to zero: zero always means the default.
 */
#ifndef ICEKEYS_H
#define ICEKEYS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define ICEKEYS_API __attribute__((visibility("default")))
#else
#define ICEKEYS_API
#endif

/* Of this header. icekeys_version() gives that of the library in use. */
#define ICEKEYS_VERSION "1.1.0"
ICEKEYS_API const char *icekeys_version(void);

/* In place of a key's number. */
#define ICEKEYS_ALL_KEYS (-1)
/* In place of a time-out: for as long as the board answers. */
#define ICEKEYS_NO_TIMEOUT (-1)

#define ICEKEYS_SILENCE_MS 2000

/* No key is larger, before it is turned. */
#define ICEKEYS_MAX_KEY_WIDTH 64
#define ICEKEYS_MAX_KEY_HEIGHT 32

typedef struct icekeys icekeys;

/* Later releases may add errors: treat any negative value as one. */
typedef enum icekeys_status {
    ICEKEYS_OK = 0,
    ICEKEYS_ERROR_ARGUMENT = -1,       /* The call itself is wrong. */
    ICEKEYS_ERROR_SYSTEM = -2,         /* Out of memory, threads or the like. */
    ICEKEYS_ERROR_NOT_FOUND = -3,      /* No such board is plugged in. */
    ICEKEYS_ERROR_PERMISSION = -4,     /* The user may not open the board. */
    ICEKEYS_ERROR_IN_USE = -5,         /* Another program has the board open. */
    ICEKEYS_ERROR_NO_GATEWARE = -6,    /* The board runs no icekeys bitstream. */
    ICEKEYS_ERROR_VERSION = -7,        /* Its bitstream speaks another protocol. */
    ICEKEYS_ERROR_LINK = -8,           /* USB failed, or the board fell silent. */
    ICEKEYS_ERROR_TIMEOUT = -9,        /* The caller's time-out ran out. Nothing is lost. */
    ICEKEYS_ERROR_NOT_SUPPORTED = -10, /* These keys, or this board, cannot do that. */
    ICEKEYS_ERROR_FILE = -11,          /* A file cannot be read or written. */
    ICEKEYS_ERROR_VIOLATION = -12,     /* A virtual key saw its datasheet broken. */
    ICEKEYS_ERROR_SHUT_DOWN = -13      /* icekeys_shut_down() has been called. */
} icekeys_status;

/*
 * The text of the panel's latest error. With NULL, that of the calling thread's latest
 * failed call that has no panel: listing, opening or closing. The string is never NULL,
 * and lives until the same thread calls this again.
 */
ICEKEYS_API const char *icekeys_error(icekeys *panel);

/* ---- Finding and opening boards ---- */

typedef struct icekeys_device {
    size_t size;         /* Set by the library. */
    const char *name;    /* What icekeys_open() takes: the serial number, or "usb:BUS.ADDRESS". */
    const char *product; /* From the USB descriptor. Empty if that may not be read. */
    bool recognised;     /* The descriptor names one of our boards. */
    bool accessible;     /* This user may open it. */
    const char *socket;  /* Another name, as in "port:1-2.3": where it is plugged in. Or empty. */
    const char *chip;    /* "FT2232H" or "FT232H". Empty for a virtual board. */
    int bus, address;
} icekeys_device;

/*
 * Calls `found` for each FTDI chip on USB that could be a board, and for this user's shared
 * virtual board, and returns how many there are, or an error. It reads descriptors only, so it
 * disturbs no board, in use or not. `found` may be NULL; its `device` lives until it returns.
 */
ICEKEYS_API int icekeys_list(void (*found)(const icekeys_device *device, void *context),
                             void *context);

/*
 * A layout describes a panel that is more than one grid of one family. Add ports in the
 * order of their boards and numbers, and after each its keys in the order of their data
 * lines; keys are numbered in that order too. Errors go to icekeys_error(NULL).
 */
typedef struct icekeys_layout icekeys_layout;

/* NULL if memory ran out. */
ICEKEYS_API icekeys_layout *icekeys_layout_new(void);
ICEKEYS_API void icekeys_layout_free(icekeys_layout *layout);

/*
 * `family` and `settings` are as in icekeys_options, except that an SD3624-Legacy's clock from
 * 50 kHz up is raised to that part's lowest, 128 kHz, and not refused.
 */
ICEKEYS_API icekeys_status icekeys_layout_add_port(icekeys_layout *layout, int board, int port,
                                                   const char *family, const char *settings);

/*
 * `rotation` is how far the key is mounted clockwise: 0, 90, 180 or 270. All other calls
 * then work as the operator sees it. `name` may be NULL. It has at most 63 bytes and no
 * comma, does not begin with a digit, and differs from all others in more than letter case.
 */
ICEKEYS_API icekeys_status icekeys_layout_add_key(icekeys_layout *layout, int column, int row,
                                                  int rotation, const char *name);

/* A press of a virtual key, in simulated time. */
typedef struct icekeys_sim_press {
    int key;
    uint32_t bounce_us; /* After closing and after opening. Presses under 1 ms have none. */
    uint64_t start_us, length_us;
} icekeys_sim_press;

typedef struct icekeys_options {
    size_t size;

    /*
     * A name from icekeys_list(); or "sim:BOARD" for a virtual icebreaker, icebreaker-wall
     * or hx8k that lives until icekeys_close(); or "unix:PATH" for one that is running, where
     * no PATH is this user's shared one.
     * NULL takes $ICEKEYS_DEVICE, or else the only recognised board, or else this user's shared
     * virtual board. A chip that is not recognised is never driven unless it is named. One without
     * a serial number is best named by its `socket`, which outlasts unplugging.
     *
     * Up to 16 boards make one panel: "ib0,ib1", "sim:hx8k,icebreaker", or for several of a
     * kind "sim:icebreaker-wall:4". They upload side by side, and start each commit together.
     */
    const char *device;

    /*
     * "FAMILY:COLSxROWS", with family sb6432, sd3624, nkk64x32, rgb16, lc24 or a part
     * number, in any letter case. Keys fill the ports in order, and are numbered from 0 in
     * reading order. NULL opens the board with no keys, for icekeys_get_board_info().
     */
    const char *keys;

    /*
     * "NAME=VALUE,NAME=VALUE", for all keys. One that the family lacks is NOT_SUPPORTED.
     *
     *   clock=500k        The key clock in Hz, k or M. Default: the family's top clock.
     *   shift=12M         The clock of a wall's 595s: 48M, which is the default, 24M, 12M or 6M.
     *                     The key clock is lowered as far as that needs.
     *   lanes=1           Leaves port B of an iCEBreaker alone. Default: 2, if it works.
     *   debounce=20       Milliseconds for which a contact may bounce: 1 to 500.
     *   refresh=1000      Milliseconds after which the board repeats icekeys_resync() by itself,
     *                     with or without a host: 20 to 30000. Default: 0, which is never.
     *   switches=no       The keys are displays only.
     *   enhanced=no       sb6432: keys without the enhanced command set.
     *   write=nibbles     sb6432, sd3624: pictures by command 0x40. "bytes" is the 8-bit write.
     *   colors=64         sb6432, sd3624: colours by command 0x41. "rgb" is the default.
     *   flush=no          sb6432, sd3624: leave out the 296 bytes that end a broken-off command,
     *                     at start-up, on icekeys_resync() and at each refresh.
     *   reply-timeout=10  sb6432, sd3624: milliseconds to wait for an ID: 1 to 65.
     *   edge=both         sd3624, rgb16, lc24: time data for "both" edges, or the "falling" one.
     *   gap=16            nkk64x32: milliseconds of silence after a picture: 0 to 100.
     *   contrast=25       rgb16, lc24: the frequency register, in percent of the clock: 25 to 100.
     */
    const char *settings;

    /* In place of `keys` and `settings`. */
    const icekeys_layout *layout;
    /* Pixels of a spanning picture that are hidden between keys, so that lines stay straight. */
    int gap_x, gap_y;

    /* Virtual boards: records the keys' terminals in this VCD file; board 1 in FILE.1, and so on.
     */
    const char *sim_trace;
    /* Virtual boards: lets icekeys_sleep_until() skip idle time, unless there is a trace. */
    bool sim_skip_idle;
    /* Virtual boards: presses to make. */
    const icekeys_sim_press *sim_presses;
    size_t sim_press_count;
    /*
     * Virtual boards: the socket for icekeys_sim_share(), and PATH.1 and so on for further boards.
     * "" is the one that NULL finds. A `device` that names the first stands for all.
     */
    const char *sim_socket;
    /* Virtual boards: a late host. Each way takes so much longer, and up to the jitter more. */
    int sim_usb_delay_us, sim_usb_jitter_us;
    /*
     * Virtual boards: a behavioural model runs in place of the gateware, and keeps real time.
     * It checks the bytes that the keys get, but not their edges.
     */
    bool sim_real_time;
} icekeys_options;

/*
 * Opens a panel, and sets `*panel` to it, or to NULL on failure. It sends nothing to the
 * keys: a running board keeps what it shows. If the board is fresh, or was driving
 * another family, the first commit starts the keys up, blank and lit white.
 * Blocks for some milliseconds, or ICEKEYS_SILENCE_MS if the board does not answer.
 *
 * Errors: ARGUMENT, NOT_FOUND, PERMISSION, IN_USE, NO_GATEWARE, VERSION, LINK, FILE,
 * NOT_SUPPORTED.
 */
ICEKEYS_API icekeys_status icekeys_open_with(icekeys **panel, const icekeys_options *options);

/* icekeys_open_with(), with only `device` and `keys`. */
ICEKEYS_API icekeys_status icekeys_open(icekeys **panel, const char *device, const char *keys);

/*
 * Waits until all commits are shown, then frees the panel, whatever it returns. The keys
 * stay as they are; changes that were staged but not committed are dropped. NULL is allowed.
 * Letting go of a stalled board can take ICEKEYS_SILENCE_MS more.
 */
ICEKEYS_API icekeys_status icekeys_close(icekeys *panel);

/*
 * Makes every call that waits, now or later, return ICEKEYS_ERROR_SHUT_DOWN. Commits that are
 * not yet shown may never be; each key keeps a whole picture. Does not block.
 */
ICEKEYS_API icekeys_status icekeys_shut_down(icekeys *panel);

/* ---- What is there. None of these blocks. ---- */

typedef struct icekeys_info {
    size_t size;
    int boards, keys;
    int columns, rows;
    int width, height; /* Of a picture that spans the panel, in pixels. */
    bool simulated;    /* Times are simulated. */
} icekeys_info;

ICEKEYS_API icekeys_status icekeys_get_info(icekeys *panel, icekeys_info *info);

typedef struct icekeys_board_info {
    size_t size;
    const char *type;   /* Such as "icebreaker". */
    const char *device; /* What icekeys_open() takes. */
    int protocol_version, gateware_version;
    int ports, keys_a_port;
    uint32_t link_bytes_a_second; /* Of all its lanes. */
    /* Since it was opened: the commands queued for it, and about how long they keep its editor
     * busy. The second is 0 for an hx8k. */
    uint64_t command_bytes, editing_us;
    unsigned clock_jumpers, read_jumpers; /* A bit for each port: see icekeys_key_info. */
    int lanes; /* 2 while uploads also use port B of an iCEBreaker's FT2232H. */
    const char *second_lane_hindrance; /* Why not, as in "is turned off"; or NULL. */
    bool is_lost;
    bool is_virtual;     /* Opened as "sim:", or a live panel's. */
    bool is_behavioural; /* It is virtual, and a model stands in for the gateware. */
} icekeys_board_info;

ICEKEYS_API icekeys_status icekeys_get_board_info(icekeys *panel, int board,
                                                  icekeys_board_info *info);

/* What it takes to give a key something new. */
typedef struct icekeys_cost {
    uint32_t link_bytes, wire_bits;
    double most_a_second; /* That the wire can carry at the key's clock, with its gaps. */
} icekeys_cost;

typedef struct icekeys_key_info {
    size_t size;
    const char *family;
    const char *name; /* Empty if it has none. */
    int board, port;
    int column, row, rotation;
    int x, y, width, height;  /* Its part of a picture that spans the panel. */
    uint32_t clock_hz;        /* The key clock. */
    uint32_t wanted_clock_hz; /* It is lower than this if the port has too many keys for it. */
    icekeys_cost picture, color;
    bool fresh; /* Its port has yet to be started up: nothing on it is worth keeping. */
    bool has_switch, has_id;
    bool needs_clock_jumper;
    bool clock_jumper; /* Its port's clock runs from power-up, as ScreenKeys need. */
    bool read_jumper;  /* Its port's wiring can let a key answer. */
    bool has_modes;    /* And groups, and NOOP. */
    bool has_positive_mode, has_split_color, has_display_param, has_reset;
    double pixel_width_mm, pixel_height_mm; /* As it is mounted. Pixels are not square. */
} icekeys_key_info;

ICEKEYS_API icekeys_status icekeys_get_key_info(icekeys *panel, int key, icekeys_key_info *info);

/* The number of the key with this name, in any letter case, or an error. */
ICEKEYS_API int icekeys_find_key(icekeys *panel, const char *name);

/* ---- Drawing ---- */

/*
 * Stages a picture for a key, or the same picture for ICEKEYS_ALL_KEYS. It has the key's
 * width and height, and one bit a pixel as in a PBM file: rows from the top, `stride`
 * bytes apart, the leftmost pixel in the top bit of the first byte, and 1 for dark.
 */
ICEKEYS_API icekeys_status icekeys_set_picture(icekeys *panel, int key, const uint8_t *bits,
                                               size_t stride);

/* The same for one picture that spans the panel, of the size in icekeys_info. */
ICEKEYS_API icekeys_status icekeys_set_panel_picture(icekeys *panel, const uint8_t *bits,
                                                     size_t stride);

/*
 * Stages new pixels for a rectangle of one key; `bits` holds just that rectangle. If a
 * commit changes only regions, E3 keys are sent only the columns concerned, which is
 * quicker. Blocks for a USB round trip if another program drew the rest of the key.
 */
ICEKEYS_API icekeys_status icekeys_set_region(icekeys *panel, int key, int x, int y, int width,
                                              int height, const uint8_t *bits, size_t stride);

/* Stages the nearest backlight colour that the key, or each of ICEKEYS_ALL_KEYS, can show. */
ICEKEYS_API icekeys_status icekeys_set_color(icekeys *panel, int key, uint8_t red, uint8_t green,
                                             uint8_t blue);

/* The same with a colour for each half of the key, each as red, green, blue. sd3624 only. */
ICEKEYS_API icekeys_status icekeys_set_split_color(icekeys *panel, int key, const uint8_t upper[3],
                                                   const uint8_t lower[3]);

/*
 * Stages the brightness of all backlights, from 0 to 100. Colours are kept, and only 0
 * makes a lit key dark. E3 keys scale their colours, NKK keys have 8 steps, and ScreenKeys
 * have two. The default is 100, but 67 for NKK keys, which must not run at 100 above 35 C.
 */
ICEKEYS_API icekeys_status icekeys_set_brightness(icekeys *panel, int percent);

/* Modes of sb6432 and sd3624 keys. All are on at first, and none loses a picture or colour. */
enum {
    ICEKEYS_MODE_DISPLAY = 1,
    ICEKEYS_MODE_BACKLIGHT = 2,
    ICEKEYS_MODE_POSITIVE = 4 /* sd3624 only. Off is Standard Mode: light pixels on black. */
};

/* Stages the modes in `which` as on or off, for a key or ICEKEYS_ALL_KEYS. */
ICEKEYS_API icekeys_status icekeys_set_mode(icekeys *panel, int key, unsigned which, bool on);

/* Stages a key's group, from 0 to 15. All keys begin in group 0. */
ICEKEYS_API icekeys_status icekeys_set_group(icekeys *panel, int key, int group);

/* icekeys_set_mode() for all keys of a group, with one command on the wire: for flashing. */
ICEKEYS_API icekeys_status icekeys_set_group_mode(icekeys *panel, int group, unsigned which,
                                                  bool on);

/* What a key will show after the next commit. Blocks as icekeys_set_region() does. */
ICEKEYS_API icekeys_status icekeys_get_picture(icekeys *panel, int key, uint8_t *bits,
                                               size_t stride);

typedef struct icekeys_light {
    size_t size;
    uint8_t upper[3], lower[3]; /* As they were asked for: red, green, blue. */
    int brightness;
    unsigned modes; /* Those that are on. */
} icekeys_light;

/* The same for its backlight. Does not block. */
ICEKEYS_API icekeys_status icekeys_get_light(icekeys *panel, int key, icekeys_light *light);

/*
 * For a change that is all or nothing: icekeys_discard() takes back what has been staged since
 * icekeys_begin(), by any thread. A commit ends the change too. Until it has ended, no other can
 * begin, and a lost board is not restored. Neither call blocks.
 */
ICEKEYS_API icekeys_status icekeys_begin(icekeys *panel);
ICEKEYS_API icekeys_status icekeys_discard(icekeys *panel);

/*
 * Sends what is staged, to be shown on all keys at once. Only keys that have changed cost
 * time on USB. Every commit is shown, whole and in order.
 *
 * It returns before the keys have it, so that the next frame can be drawn meanwhile. It
 * blocks only while two or more earlier commits wait that together take over 5 ms.
 * It fails for lost boards only if none is left; icekeys_wait_shown() fails if any is lost.
 */
ICEKEYS_API icekeys_status icekeys_commit(icekeys *panel);

/*
 * A commit that also brings back keys that have lost power, been replaced or slipped out of step.
 * All keys get their start-up, modes, colour and picture again, even if another program drew
 * it. Keys that were well do not flicker. It takes up to 17 ms at their top clock.
 */
ICEKEYS_API icekeys_status icekeys_resync(icekeys *panel);

/*
 * Blocks until the last bit of every commit made so far has left the pins, or for
 * `timeout_ms`: 0 only looks, and ICEKEYS_NO_TIMEOUT sets no limit.
 */
ICEKEYS_API icekeys_status icekeys_wait_shown(icekeys *panel, int timeout_ms);

/*
 * ---- Commands ----
 *
 * These are not staged. They follow the commits made so far, block as icekeys_commit()
 * does, and count as commits for icekeys_wait_shown(). `key` can be ICEKEYS_ALL_KEYS.
 */

/* sb6432 and sd3624: the command that does nothing. */
ICEKEYS_API icekeys_status icekeys_send_noop(icekeys *panel, int key);

/* sb6432: SetDisplayParam. Bit 4 is the bias, 3 and 2 the refresh rate, 1 and 0 the current. */
ICEKEYS_API icekeys_status icekeys_send_display_param(icekeys *panel, int key, uint8_t value);

/* nkk64x32: back to the dark state of power-up. The next commit restores all. */
ICEKEYS_API icekeys_status icekeys_send_reset(icekeys *panel, int key);

#define ICEKEYS_MAX_RAW_BYTES 512

/*
 * Sends a key commands from its datasheet. The library adds select, gaps and E3's closing
 * 0x43. For ScreenKeys give one command and its data: start byte, end byte and parity are
 * added. Whatever could start a read, or the datasheet forbids, is refused. The library does
 * not track the effect, so it lasts until the port next gets a picture, colour or refresh.
 */
ICEKEYS_API icekeys_status icekeys_send_raw(icekeys *panel, int key, const uint8_t *bytes,
                                            size_t count);

/* ---- The way back ---- */

typedef struct icekeys_key_id {
    size_t size;
    char id[32], serial[32]; /* Each is empty if the key gave no answer that makes sense. */
    bool wrong_family;       /* It has an ID, but not that of the family that was named. */
} icekeys_key_id;

/*
 * Asks an sb6432 or sd3624 for its ID and serial number. Pictures stay as they are.
 * Blocks until earlier commits are shown, and then for the two replies; an empty socket
 * takes one reply-timeout. NOT_SUPPORTED, with nothing sent, for other families and on a
 * port without the read jumper, where an answer could damage the key.
 */
ICEKEYS_API icekeys_status icekeys_read_id(icekeys *panel, int key, icekeys_key_id *id);

/* Later releases may add types: ignore those that you do not know. */
typedef enum icekeys_event_type {
    ICEKEYS_EVENT_DOWN = 1,
    ICEKEYS_EVENT_UP = 2,
    /*
     * Events were lost, because over 1,024 and four a key went unread. It is followed by
     * a DOWN or UP for each key whose state is not what the events so far have said, and then
     * by the same for each board that is lost or back.
     */
    ICEKEYS_EVENT_OVERFLOW = 3,
    /* The board's held keys get an UP first. Its clock may have restarted when it is back. */
    ICEKEYS_EVENT_BOARD_LOST = 4,
    ICEKEYS_EVENT_BOARD_BACK = 5,
    /* Only from icekeys_media_next_event(). */
    ICEKEYS_EVENT_HOLD = 6,
    ICEKEYS_EVENT_SLEEP = 7,
    ICEKEYS_EVENT_WAKE = 8
} icekeys_event_type;

typedef struct icekeys_event {
    icekeys_event_type type;
    int key; /* -1 if it concerns none. */
    int board;
    uint64_t time_us; /* On that board's own clock, which starts when it powers up. */
    uint64_t reserved[4];
} icekeys_event;

/*
 * Takes the oldest event. Returns 1, or 0 if none came within `timeout_ms`, or an error.
 * Each press and each release is one event. A key that was held when the panel was opened
 * has no DOWN, but icekeys_is_down() knows it.
 */
ICEKEYS_API int icekeys_next_event(icekeys *panel, icekeys_event *event, int timeout_ms);

/* 1 if the key is down now, whatever events are unread; else 0, or an error. Does not block. */
ICEKEYS_API int icekeys_is_down(icekeys *panel, int key);

/*
 * A file descriptor that poll() finds readable while icekeys_next_event() would not block,
 * or an error. Do not read or close it. On virtual boards, once this has been called,
 * simulated time also passes whenever no event is waiting.
 */
ICEKEYS_API int icekeys_event_fd(icekeys *panel);

/* ---- Time ---- */

/*
 * Microseconds on the panel's clock, which never steps back. For real boards this is the
 * time since the panel was opened. On virtual boards it is simulated time, which passes
 * only while a call blocks, so a program that paces itself by these two calls runs the
 * same on both. A time-out of 0 lets up to 125 us pass there, so that polling gets on.
 */
ICEKEYS_API uint64_t icekeys_time_us(icekeys *panel);

/* Blocks until icekeys_time_us() has reached `time_us`. */
ICEKEYS_API icekeys_status icekeys_sleep_until(icekeys *panel, uint64_t time_us);

typedef struct icekeys_stats {
    size_t size;
    uint64_t commits;       /* Those that changed something. */
    uint64_t commits_shown; /* Of those. */
    uint64_t key_pictures;  /* Pictures that changed a key. */
    uint64_t link_bytes;    /* Sent to the boards, with framing and polls. */
    uint64_t recoveries;    /* Times that the link was resynchronised after damage. */
    uint64_t resent_bytes;  /* Of pictures and commands that had to be sent again for that. */
    uint64_t boards_lost;   /* As many as there were BOARD_LOST events. */
    uint64_t link_cpu_us;   /* Used by the library's thread that feeds the boards. */
} icekeys_stats;

/* Counts since the panel was opened. Does not block. */
ICEKEYS_API icekeys_status icekeys_get_stats(icekeys *panel, icekeys_stats *stats);

/*
 * When the library learnt that a commit's last bit had left the pins: at most a USB round
 * trip after it did. Commits count from 1, as in icekeys_stats; the last 256 are kept.
 * TIMEOUT if it is not shown yet. Does not block.
 */
ICEKEYS_API icekeys_status icekeys_get_shown_time(icekeys *panel, uint64_t commit,
                                                  uint64_t *time_us);

typedef struct icekeys_link_quality {
    size_t size;
    uint32_t round_trip_us, longest_round_trip_us; /* Without load: the mean, and the longest. */
    double bytes_a_second;                         /* That the board took under load. */
    /* In the first half of the load: the bytes, and how often they were damaged. */
    uint64_t bytes, errors;
} icekeys_link_quality;

/*
 * Times some round trips to a board, and then loads its link for `milliseconds`, from 1 to
 * 60000, with commands that have no effect. Nothing reaches the keys.
 */
ICEKEYS_API icekeys_status icekeys_measure_link(icekeys *panel, int board, int milliseconds,
                                                icekeys_link_quality *quality);

/* ---- Virtual boards ---- */

typedef struct icekeys_sim_view {
    size_t size;
    int width, height;
    uint8_t dark[ICEKEYS_MAX_KEY_HEIGHT][ICEKEYS_MAX_KEY_WIDTH]; /* [y][x], before rotation. */
    uint8_t upper_color[3], lower_color[3]; /* The backlight's halves: red, green, blue. */
    bool blanked;                           /* The display is off, and shows no pixel. */
    bool negative;                          /* Dark and light are exchanged on the glass. */
    uint32_t clock_hz;                      /* As last measured at the key's terminals. */

    uint64_t pictures;                          /* Received, changed or not. */
    uint64_t first_picture_ns, last_picture_ns; /* When they were complete. */
    /* 64-bit FNV-1a over the `dark` values of each picture that differed from the last. */
    uint64_t picture_digest;
    uint64_t color_changes;
    char violation[256]; /* The first rule that was broken on its board, or empty. */
} icekeys_sim_view;

/*
 * What the model of a key has made of the signals at its terminals, by now. Call
 * icekeys_wait_shown() first to see the last commit. NOT_SUPPORTED on a real board.
 */
ICEKEYS_API icekeys_status icekeys_sim_get_view(icekeys *panel, int key, icekeys_sim_view *view);

/* The same for all keys, and quicker. `views` has room for all, and the first has its `size` set.
 */
ICEKEYS_API icekeys_status icekeys_sim_get_views(icekeys *panel, icekeys_sim_view *views);

/* Closes or opens a virtual key's contact now, with bounce. */
ICEKEYS_API icekeys_status icekeys_sim_set_contact(icekeys *panel, int key, bool closed);

/* One more of `sim_presses`. A start in the past means now. */
ICEKEYS_API icekeys_status icekeys_sim_add_press(icekeys *panel, const icekeys_sim_press *press);

/* Pulls out a board that keeps real time or has been shared, or plugs it in again. */
ICEKEYS_API icekeys_status icekeys_sim_set_plugged(icekeys *panel, int board, bool is_in);

/*
 * Waits until all commits are shown, and hands the board over to other programs of this
 * user, which open it through `sim_socket` as a real board. From then on, this
 * panel can only look, set contacts and unplug, and closing it ends the board.
 */
ICEKEYS_API icekeys_status icekeys_sim_share(icekeys *panel);

#ifdef __cplusplus
}
#endif

#endif
