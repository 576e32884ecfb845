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
 * Terms. A panel is all the keys that a program opens together, on one board or several. A
 * board is one FPGA that drives keys. A port is those keys of a board that share a clock line,
 * and so belong to one family, such as sb6432. A virtual board is a simulated one, and a live
 * panel is a set of virtual boards that "icekeys sim" keeps running. A user's shared virtual board
 * is the one that listens on that user's default socket, as a live panel normally does.
 *
 * Tiles. A large console has heads on USB, each with up to 16 tiles of 4x4 keys on its ribbons.
 * Each tile counts as a board with one port, and a head does not. Tiles are numbered head by head,
 * in the order of their ribbons. A panel has either heads or other boards.
 *
 * Staging. The icekeys_set calls only stage a change: they record it, and send nothing to the
 * keys. icekeys_commit() makes all staged changes appear together. Keys that were not set
 * keep what they show, even if another program put it there.
 *
 * Errors. Calls return ICEKEYS_OK or a negative icekeys_status, and icekeys_error()
 * then gives one line that says what went wrong and what to do about it. A call that is
 * refused changes nothing. Below, the errors are named without their ICEKEYS_ERROR_ prefix.
 *
 * Time-outs. No call waits for ever on a dead board: a board that is silent for
 * ICEKEYS_SILENCE_MS counts as lost.
 *
 * Lost boards. A board on USB that is unplugged, silent or reset gives a BOARD_LOST event,
 * and the other boards go on. Calls that need it return ICEKEYS_ERROR_LINK, but staging
 * works. The library keeps looking for the board by its serial number or USB socket. When the board
 * is back, its keys get all that has been set through this panel, committed or not, and a
 * BOARD_BACK event follows. Pictures that another program drew are then blank. The boards of a live
 * panel come back in the same way. A board that runs in simulated time never comes back: once it
 * has failed, every call that waits returns its error.
 *
 * A tile counts as lost within some milliseconds of failing, and can come back in simulated time
 * too. A panel opens without some of its tiles, and its first events then name those. If a head is
 * lost, so are all its tiles.
 *
 * Threads. Any thread may make any call on a panel at any time, except that
 * icekeys_close() must come last. To end threads that are blocked, call icekeys_shut_down(),
 * join them, and then close. The library's own threads block all signals. A panel does not
 * survive fork().
 *
 * Ownership. The library copies what it is given before it returns. Strings that it
 * hands out live until icekeys_close(), unless the call says otherwise.
 *
 * Compatibility. A struct that begins with `size` may gain members at its end in a later release.
 * Before you pass one, set `size` to its sizeof, and all members that you do not use to zero, which
 * always means the default. A struct that the library fills in needs its `size` too.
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

/* The version of this header. icekeys_version() returns that of the library in use. */
#define ICEKEYS_VERSION "1.2.0"
ICEKEYS_API const char *icekeys_version(void);

/* Pass this as a key's number to mean every key, where a call allows it. */
#define ICEKEYS_ALL_KEYS (-1)
/* Pass this as a time-out to wait for as long as the board answers. */
#define ICEKEYS_NO_TIMEOUT (-1)
/* What one high-speed USB bus is taken to carry, in both directions together. */
#define ICEKEYS_USB_BYTES_A_SECOND 40000000

#define ICEKEYS_SILENCE_MS 2000

/* The largest size of any key, in pixels and before rotation. */
#define ICEKEYS_MAX_KEY_WIDTH 64
#define ICEKEYS_MAX_KEY_HEIGHT 32

typedef struct icekeys icekeys;

/* Later releases may add errors: treat any negative value as one. */
typedef enum icekeys_status {
    ICEKEYS_OK = 0,
    ICEKEYS_ERROR_ARGUMENT = -1,       /* An argument is wrong, or the call is out of turn. */
    ICEKEYS_ERROR_SYSTEM = -2,         /* Out of memory, threads or the like. */
    ICEKEYS_ERROR_NOT_FOUND = -3,      /* No such board is plugged in. */
    ICEKEYS_ERROR_PERMISSION = -4,     /* The user may not open the board. */
    ICEKEYS_ERROR_IN_USE = -5,         /* Another program has the board open. */
    ICEKEYS_ERROR_NO_GATEWARE = -6,    /* The board runs no icekeys bitstream. */
    ICEKEYS_ERROR_VERSION = -7,        /* The bitstream uses another protocol version. */
    ICEKEYS_ERROR_LINK = -8,           /* USB failed, or the board fell silent. */
    ICEKEYS_ERROR_TIMEOUT = -9,        /* The caller's time-out ran out. Nothing is lost. */
    ICEKEYS_ERROR_NOT_SUPPORTED = -10, /* These keys, or this board, cannot do that. */
    ICEKEYS_ERROR_FILE = -11,          /* A file cannot be read or written. */
    ICEKEYS_ERROR_VIOLATION = -12,     /* A virtual key's datasheet was violated. */
    ICEKEYS_ERROR_SHUT_DOWN = -13,     /* icekeys_shut_down() has been called. */
    ICEKEYS_ERROR_NOT_READY = -14      /* The call would have to wait. Make it again later. */
} icekeys_status;

/*
 * Returns the text of the panel's latest error. Straight after a failed call, a thread gets the
 * text of that call, whatever has failed on other threads since. If `panel` is NULL, returns that
 * of the calling thread's latest failed call that has no panel: listing, building a layout, opening
 * or closing. The string is never NULL, and lives until the same thread calls this again.
 */
ICEKEYS_API const char *icekeys_error(icekeys *panel);

/* ---- Finding and opening boards ---- */

typedef struct icekeys_device {
    size_t size;         /* Set by the library. */
    const char *name;    /* What icekeys_open() takes: the serial number, or "usb:BUS.ADDRESS". */
    const char *product; /* From the USB descriptor. Empty if the user may not read it. */
    bool recognised;     /* The descriptor names one of our boards. */
    bool accessible;     /* This user may open it. */
    /* Its USB socket, as in "port:1-2.3", which also works as a name. May be empty. */
    const char *socket;
    const char *chip; /* "FT2232H" or "FT232H". Empty for a virtual board. */
    int bus, address;
} icekeys_device;

/*
 * Calls `found` for each FTDI chip on USB that could be a board, and for this user's shared virtual
 * board. Returns how many there are, or an error. It only reads USB descriptors, so it disturbs no
 * board, even one in use. `found` may be NULL. Its `device` argument is valid only until it
 * returns.
 */
ICEKEYS_API int icekeys_list(void (*found)(const icekeys_device *device, void *context),
                             void *context);

/*
 * A layout describes a panel that is not simply one grid of one family. Add the ports in ascending
 * order of board and port number. After each port, add its keys in the order of their data lines.
 * Keys are numbered in the order in which they are added. To get the text of an error, call
 * icekeys_error(NULL).
 */
typedef struct icekeys_layout icekeys_layout;

/* Returns an empty layout, or NULL if memory ran out. */
ICEKEYS_API icekeys_layout *icekeys_layout_new(void);
ICEKEYS_API void icekeys_layout_free(icekeys_layout *layout);

/*
 * Adds a port. `family` and `settings` are as in icekeys_options, with one exception: for an
 * SD3624-Legacy, a clock from 50 kHz up to that part's minimum of 128 kHz is raised to 128 kHz
 * instead of being refused.
 */
ICEKEYS_API icekeys_status icekeys_layout_add_port(icekeys_layout *layout, int board, int port,
                                                   const char *family, const char *settings);

/*
 * Adds a key to the latest port. `rotation` is the clockwise angle at which the key is mounted: 0,
 * 90, 180 or 270. All other calls then use the key as the operator sees it. `name` may be NULL. A
 * name has at most 63 bytes and no comma, does not begin with a digit, and must differ from all
 * others in more than letter case.
 */
ICEKEYS_API icekeys_status icekeys_layout_add_key(icekeys_layout *layout, int column, int row,
                                                  int rotation, const char *name);

/*
 * Adds a tile on a ribbon, from 0 to 15, of a head. Heads count from 0 in the order of `device`.
 * `family` and `settings` are as for a port. Tiles may be added in any order, but a layout cannot
 * have both tiles and ports.
 */
ICEKEYS_API icekeys_status icekeys_layout_add_tile(icekeys_layout *layout, int head, int ribbon,
                                                   const char *family, const char *settings);

/*
 * Adds a key of a tile that has been added. `position` counts the tile's keys from 0 to 15, in
 * reading order while the tile is upright. The other arguments are as for icekeys_layout_add_key().
 * Keys are numbered in the order in which they are added, whatever their tiles. A key that is not
 * added stays blank, and gives no events.
 */
ICEKEYS_API icekeys_status icekeys_layout_add_tile_key(icekeys_layout *layout, int head, int ribbon,
                                                       int position, int column, int row,
                                                       int rotation, const char *name);

/* A press of a virtual key, in simulated time. */
typedef struct icekeys_sim_press {
    int key;
    /*
     * How long the contact bounces after closing and after opening. Presses under 1 ms do not
     * bounce.
     */
    uint32_t bounce_us;
    uint64_t start_us, length_us;
} icekeys_sim_press;

typedef struct icekeys_options {
    size_t size;

    /*
     * The board to open, which is one of:
     * - A name from icekeys_list(). A chip without a serial number is best named by its `socket`,
     *   which, unlike its address, survives unplugging.
     * - "sim:BOARD", a new virtual icebreaker, icebreaker-wall, hx8k or head that lives until
     *   icekeys_close(). A virtual head has as many tiles as the keys need.
     * - "unix:PATH", a virtual board that is already running. "unix:" alone is this user's shared
     *   one.
     * - NULL, which takes $ICEKEYS_DEVICE, or else the only recognised board, or else this user's
     *   shared virtual board. A chip that is not recognised is never driven unless it is named.
     *
     * Up to 16 boards or heads make one panel: "ib0,ib1", "sim:hx8k,icebreaker", or for several of
     * a kind "sim:head:4". They get their uploads in parallel, and start each commit together.
     */
    const char *device;

    /*
     * "FAMILY:COLSxROWS", with family sb6432, sd3624, nkk64x32, rgb16, lc24 or a part
     * number, in any letter case. Keys fill the ports in order, and are numbered from 0 in
     * reading order. On heads, tiles fill the grid in reading order, so key 4 is on the second
     * tile. NULL opens the board with no keys, for icekeys_get_board_info().
     */
    const char *keys;

    /*
     * "NAME=VALUE,NAME=VALUE", for all keys. A setting that the family lacks gives NOT_SUPPORTED.
     *
     *   clock=500k        The key clock in Hz, k or M. Default: the family's top clock.
     *   shift=12M         The clock of a wall's shift registers: 48M (default), 24M, 12M or 6M.
     *                     The key clock is lowered as far as that needs.
     *   lanes=1           Uses one SPI lane, and leaves port B of an iCEBreaker's USB chip
     *                     alone. Default: 2, if the second lane works.
     *   ribbon=12M        Halves the clock of all ribbons of a head. Default: 24M.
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
     *   edge=both         sd3624, rgb16, lc24: keep data valid on "both" clock edges, or only
     *                     on the "falling" one.
     *   gap=16            nkk64x32: milliseconds of pause after a picture: 0 to 100.
     *   contrast=25       rgb16, lc24: the frequency register, in percent of the clock: 25 to 100.
     */
    const char *settings;

    /* A layout to use instead of `keys` and `settings`, which must then be NULL. */
    const icekeys_layout *layout;
    /*
     * How many pixels of a panel-wide picture are hidden between neighbouring keys, so that lines
     * across the panel stay straight.
     */
    int gap_x, gap_y;

    /*
     * Virtual boards: records the signals at the keys' terminals in this VCD file. Board 1 uses
     * FILE.1, and so on.
     */
    const char *sim_trace;
    /* Virtual boards: lets icekeys_sleep_until() skip idle time, unless there is a trace. */
    bool sim_skip_idle;
    /* Virtual boards: an array of presses to simulate. */
    const icekeys_sim_press *sim_presses;
    size_t sim_press_count;
    /*
     * Virtual boards: the path of the socket through which other programs open the board after
     * icekeys_sim_share(). Further boards use PATH.1 and so on. "" means this user's shared socket,
     * which a `device` of NULL finds. A `device` that names the first socket opens all the boards.
     */
    const char *sim_socket;
    /*
     * Virtual boards: simulates a slow host. USB takes this much longer in each direction, plus a
     * random time of up to the jitter. Each is 0 to 5000 microseconds.
     */
    int sim_usb_delay_us, sim_usb_jitter_us;
    /*
     * Virtual boards: runs a behavioural model in place of the gateware, which is fast enough to
     * keep real time. It checks the bytes that the keys get, but not the timing of their edges.
     */
    bool sim_real_time;
    /*
     * Virtual boards in simulated time: how many USB buses there are, up to 16. The default is 1.
     * The boards are dealt out to the buses in turn, and those on one bus share its 40 MB/s.
     */
    size_t sim_usb_buses;
    /*
     * Virtual boards: for measuring the host by itself. The boards run in real time, and report
     * every commit as shown at once. Their keys receive nothing.
     */
    bool sim_instant;
} icekeys_options;

/*
 * Opens a panel, and sets `*panel` to it, or to NULL on failure. Opening sends nothing to the keys,
 * so a running board keeps what it shows. If the board has not been used since its reset, or was
 * driving another family, the first commit starts the keys up, blank and lit white. Blocks for some
 * milliseconds, or for ICEKEYS_SILENCE_MS if the board does not answer.
 *
 * Errors: ARGUMENT, NOT_FOUND, PERMISSION, IN_USE, NO_GATEWARE, VERSION, LINK, FILE, NOT_SUPPORTED.
 */
ICEKEYS_API icekeys_status icekeys_open_with(icekeys **panel, const icekeys_options *options);

/* icekeys_open_with(), with only `device` and `keys`. */
ICEKEYS_API icekeys_status icekeys_open(icekeys **panel, const char *device, const char *keys);

/*
 * Waits until all commits are shown, and frees the panel, even if it returns an error. The keys
 * stay as they are. Changes that were staged but not committed are dropped. `panel` may be NULL.
 * Closing a stalled board can take another ICEKEYS_SILENCE_MS.
 */
ICEKEYS_API icekeys_status icekeys_close(icekeys *panel);

/*
 * Makes every call that waits, now or later, return SHUT_DOWN. Commits that have not been shown yet
 * may never be, but each key keeps a whole picture. Does not block.
 */
ICEKEYS_API icekeys_status icekeys_shut_down(icekeys *panel);

/* ---- Information about the panel. None of these calls blocks. ---- */

typedef struct icekeys_info {
    size_t size;
    int boards, keys;
    int columns, rows;
    int width, height; /* The size of a panel-wide picture, in pixels. */
    bool simulated;    /* The panel's clock is simulated time: see icekeys_time_us(). */
} icekeys_info;

ICEKEYS_API icekeys_status icekeys_get_info(icekeys *panel, icekeys_info *info);

typedef struct icekeys_board_info {
    size_t size;
    const char *type;   /* Such as "icebreaker". */
    const char *device; /* What icekeys_open() takes. */
    int protocol_version, gateware_version;
    int ports, keys_a_port;
    uint32_t link_bytes_a_second; /* The link's capacity, with all its lanes. */
    /*
     * Totals since the board was opened: the bytes of commands queued for it, and an estimate of
     * the time that it needs to execute them. `editing_us` is 0 for an hx8k.
     */
    uint64_t command_bytes, editing_us;
    unsigned clock_jumpers, read_jumpers; /* A bit for each port: see icekeys_key_info. */
    int lanes; /* 2 while uploads also use port B of an iCEBreaker's FT2232H. */
    /*
     * Why the second lane is not used, as in "is turned off". NULL if it is used or still being
     * tested, and for an hx8k.
     */
    const char *second_lane_hindrance;
    bool is_lost;
    bool is_virtual;     /* It was opened as "sim:", or belongs to a live panel. */
    bool is_behavioural; /* It is virtual, and a model stands in for the gateware. */
    /*
     * The board's own clock now, estimated from its latest report. An event's age is this, less the
     * event's `time_us`. It means nothing while the board is lost.
     */
    uint64_t time_us;
    /*
     * Boards with the same number share one USB bus: real ones were behind the same hub when they
     * were opened. It is 0 for virtual boards in real time, which have no bus.
     */
    unsigned usb_bus;
    /* A tile: its head's number, and its ribbon on that head. Its `device` is that of the head. */
    bool is_tile;
    int head, ribbon;
} icekeys_board_info;

ICEKEYS_API icekeys_status icekeys_get_board_info(icekeys *panel, int board,
                                                  icekeys_board_info *info);

/* The cost of sending a key one picture, or one colour. */
typedef struct icekeys_cost {
    uint32_t link_bytes, wire_bits;
    double most_a_second; /* The top rate on the key's wires at its clock, pauses included. */
} icekeys_cost;

typedef struct icekeys_key_info {
    size_t size;
    const char *family;
    const char *name; /* Empty if it has none. */
    int board, port;
    int column, row, rotation;
    int x, y, width, height; /* Its part of a panel-wide picture, in pixels. */
    uint32_t clock_hz;       /* The key clock in use. */
    /* The clock asked for. `clock_hz` is lower if the port has too many keys for it. */
    uint32_t wanted_clock_hz;
    icekeys_cost picture, color;
    bool fresh; /* Its port has not been started up yet, so it shows nothing worth keeping. */
    bool has_switch, has_id;
    bool needs_clock_jumper; /* Its family needs `clock_jumper` to be fitted. */
    bool clock_jumper;       /* Its port's clock runs from power-up, as ScreenKeys need. */
    bool read_jumper;        /* Its port is wired so that a key can answer icekeys_read_id(). */
    bool has_modes;          /* It supports modes, groups and NOOP. */
    bool has_positive_mode, has_split_color, has_display_param, has_reset;
    /* A pixel's size, as the key is mounted. Pixels are not square. */
    double pixel_width_mm, pixel_height_mm;
} icekeys_key_info;

ICEKEYS_API icekeys_status icekeys_get_key_info(icekeys *panel, int key, icekeys_key_info *info);

/* Returns the number of the key with this name, in any letter case, or an error. */
ICEKEYS_API int icekeys_find_key(icekeys *panel, const char *name);

/* ---- Drawing ---- */

/*
 * Stages a picture for a key, or the same picture for ICEKEYS_ALL_KEYS. The picture has the key's
 * width and height, and one bit for each pixel, as in a PBM file. Rows run from the top, and are
 * `stride` bytes apart. The leftmost pixel is the top bit of a row's first byte, and 1 is dark.
 */
ICEKEYS_API icekeys_status icekeys_set_picture(icekeys *panel, int key, const uint8_t *bits,
                                               size_t stride);

/* Stages one picture across the whole panel, in the same format. icekeys_info gives its size. */
ICEKEYS_API icekeys_status icekeys_set_panel_picture(icekeys *panel, const uint8_t *bits,
                                                     size_t stride);

/*
 * Stages new pixels for a rectangle of one key. `bits` holds just that rectangle. If a commit
 * changes only regions, sb6432 and sd3624 keys are sent only the columns concerned, which is
 * quicker. If another program drew the rest of the key, this call blocks for a USB round trip to
 * read that picture back.
 */
ICEKEYS_API icekeys_status icekeys_set_region(icekeys *panel, int key, int x, int y, int width,
                                              int height, const uint8_t *bits, size_t stride);

/* Stages the nearest backlight colour that the key, or each of ICEKEYS_ALL_KEYS, can show. */
ICEKEYS_API icekeys_status icekeys_set_color(icekeys *panel, int key, uint8_t red, uint8_t green,
                                             uint8_t blue);

/* Stages a colour for each half of the key, each as red, green, blue. sd3624 only. */
ICEKEYS_API icekeys_status icekeys_set_split_color(icekeys *panel, int key, const uint8_t upper[3],
                                                   const uint8_t lower[3]);

/*
 * Stages the brightness of all backlights, from 0 to 100. Colours are kept, and only 0 makes a lit
 * key dark. sb6432 and sd3624 keys scale their colours, nkk64x32 keys have 8 steps, and rgb16 and
 * lc24 keys have two. The default is 100, but 67 for nkk64x32 keys, which must not run at 100 above
 * 35 degrees Celsius.
 */
ICEKEYS_API icekeys_status icekeys_set_brightness(icekeys *panel, int percent);

/* Modes of sb6432 and sd3624 keys. All are on at first, and none loses a picture or colour. */
enum {
    ICEKEYS_MODE_DISPLAY = 1,
    ICEKEYS_MODE_BACKLIGHT = 2,
    ICEKEYS_MODE_POSITIVE = 4 /* sd3624 only. Off is Standard Mode: light pixels on black. */
};

/*
 * Turns the modes in `which`, a set of ICEKEYS_MODE bits, on or off at the next commit. `key` can
 * be ICEKEYS_ALL_KEYS.
 */
ICEKEYS_API icekeys_status icekeys_set_mode(icekeys *panel, int key, unsigned which, bool on);

/* Stages a key's group, from 0 to 15. All keys begin in group 0. */
ICEKEYS_API icekeys_status icekeys_set_group(icekeys *panel, int key, int group);

/*
 * As icekeys_set_mode(), for all keys of a group. One command on the wire switches the whole group,
 * which suits flashing.
 */
ICEKEYS_API icekeys_status icekeys_set_group_mode(icekeys *panel, int group, unsigned which,
                                                  bool on);

/*
 * Copies the picture that a key will show after the next commit into `bits`, in the format of
 * icekeys_set_picture(). Blocks as icekeys_set_region() does.
 */
ICEKEYS_API icekeys_status icekeys_get_picture(icekeys *panel, int key, uint8_t *bits,
                                               size_t stride);

typedef struct icekeys_light {
    size_t size;
    uint8_t upper[3], lower[3]; /* Red, green and blue as they were set, before dimming. */
    int brightness;
    unsigned modes; /* The ICEKEYS_MODE bits that are on. */
} icekeys_light;

/* Gives the backlight and modes that a key will have after the next commit. Does not block. */
ICEKEYS_API icekeys_status icekeys_get_light(icekeys *panel, int key, icekeys_light *light);

/*
 * icekeys_begin() opens a batch: a set of changes that take effect together or not at all.
 * icekeys_commit() ends the batch and shows it. icekeys_discard() ends it and takes back all that
 * any thread has staged since icekeys_begin(). While a batch is open, no other can begin, and a
 * lost board is not restored. Neither of these two calls blocks.
 */
ICEKEYS_API icekeys_status icekeys_begin(icekeys *panel);
ICEKEYS_API icekeys_status icekeys_discard(icekeys *panel);

/*
 * Sends all that is staged, to be shown on all keys at once. Only keys that have changed cost time
 * on USB. Every commit is shown, whole and in order.
 *
 * The call returns before the keys have the commit, so that you can draw the next frame meanwhile.
 * It blocks only while two or more earlier commits are in flight that together take over 5 ms. Lost
 * boards make it fail only if no board is left, whereas icekeys_wait_shown() fails if any is lost.
 */
ICEKEYS_API icekeys_status icekeys_commit(icekeys *panel);

/*
 * Commits without blocking, for a program that cares more for latency than for the rate. While two
 * commits are in flight, or a board has no room, it returns NOT_READY, and what is staged goes out
 * with the next commit that succeeds. Either way, it ends an open batch.
 */
ICEKEYS_API icekeys_status icekeys_try_commit(icekeys *panel);

/*
 * Blocks until icekeys_commit() would not, or returns TIMEOUT after `timeout_ms`. A time-out of 0
 * only checks. With a short one, a single thread can commit at the full rate and still read events.
 */
ICEKEYS_API icekeys_status icekeys_wait_for_room(icekeys *panel, int timeout_ms);

/*
 * Commits, and also restores keys that have lost power, been replaced, or lost their place in a
 * command. All keys get their start-up, modes, colour and picture again, even a picture that
 * another program drew. Keys that were working do not flicker. It takes up to 17 ms at the keys'
 * top clock.
 */
ICEKEYS_API icekeys_status icekeys_resync(icekeys *panel);

/*
 * Blocks until the last bit of every commit made so far has left the board's pins. Returns TIMEOUT
 * if that takes longer than `timeout_ms`. A time-out of 0 only checks, and ICEKEYS_NO_TIMEOUT sets
 * no limit.
 */
ICEKEYS_API icekeys_status icekeys_wait_shown(icekeys *panel, int timeout_ms);

/*
 * ---- Commands ----
 *
 * These are not staged. They follow the commits made so far, block as icekeys_commit()
 * does, and count as commits for icekeys_wait_shown(). `key` can be ICEKEYS_ALL_KEYS. If some
 * boards are lost, the others then still get the command, and the call returns LINK.
 */

/* sb6432 and sd3624: sends NOOP, the command that does nothing. */
ICEKEYS_API icekeys_status icekeys_send_noop(icekeys *panel, int key);

/*
 * sb6432: sends SetDisplayParam. In `value`, bit 4 is the bias, bits 3 and 2 are the LCD's refresh
 * rate, and bits 1 and 0 are the current.
 */
ICEKEYS_API icekeys_status icekeys_send_display_param(icekeys *panel, int key, uint8_t value);

/* nkk64x32: resets the key to its dark power-up state. The next commit restores it. */
ICEKEYS_API icekeys_status icekeys_send_reset(icekeys *panel, int key);

#define ICEKEYS_MAX_RAW_BYTES 512

/*
 * Sends a key up to ICEKEYS_MAX_RAW_BYTES of commands from its datasheet. The library adds the
 * select signal, the pauses, and the closing 0x43 of sb6432 and sd3624 keys. For rgb16 and lc24
 * keys, give one command and its data: the start byte, the end byte and parity are added. Bytes
 * that could start a read, or that the datasheet forbids, are refused. The library does not track
 * the effect, so it lasts until the port next gets a picture, a colour or a refresh.
 */
ICEKEYS_API icekeys_status icekeys_send_raw(icekeys *panel, int key, const uint8_t *bytes,
                                            size_t count);

/* ---- Key IDs and events ---- */

typedef struct icekeys_key_id {
    size_t size;
    char id[32], serial[32]; /* Each is empty if the key gave no valid answer. */
    bool wrong_family;       /* The key's ID is not that of the family that it is driven as. */
} icekeys_key_id;

/*
 * Asks an sb6432 or sd3624 for its ID and serial number. Pictures stay as they are. Blocks until
 * earlier commits are shown, and then for the two replies. A missing key takes one reply-timeout.
 * Returns NOT_SUPPORTED, and sends nothing, for other families and on a port without the read
 * jumper, where an answer could damage the key.
 */
ICEKEYS_API icekeys_status icekeys_read_id(icekeys *panel, int key, icekeys_key_id *id);

/* Later releases may add types: ignore those that you do not know. */
typedef enum icekeys_event_type {
    ICEKEYS_EVENT_DOWN = 1,
    ICEKEYS_EVENT_UP = 2,
    /*
     * Events were lost, because the queue was full. It holds 1,024 events, plus four for each key.
     * Events follow that bring you up to date: a DOWN or UP for each key whose state differs from
     * what you have read so far, and then a BOARD_LOST or BOARD_BACK for each such board.
     */
    ICEKEYS_EVENT_OVERFLOW = 3,
    /*
     * The board's held keys get an UP event first. When the board is back, the clock behind
     * `time_us` may have restarted.
     */
    ICEKEYS_EVENT_BOARD_LOST = 4,
    ICEKEYS_EVENT_BOARD_BACK = 5,
    /* These three come only from icekeys_media_next_event(). */
    ICEKEYS_EVENT_HOLD = 6,
    ICEKEYS_EVENT_SLEEP = 7,
    ICEKEYS_EVENT_WAKE = 8
} icekeys_event_type;

typedef struct icekeys_event {
    icekeys_event_type type;
    int key; /* -1 if the event is not about a key. */
    int board;
    /*
     * On that board's own clock, which starts when it powers up. A board keeps presses while the
     * program is stopped. Their times are exact if each comes within 3 s of the stop or of the
     * press or release before it. Otherwise they may be early by a multiple of 4.194304 s.
     */
    uint64_t time_us;
    uint64_t reserved[4];
} icekeys_event;

/*
 * Takes the oldest event. Returns 1, or 0 if none came within `timeout_ms`, or an error.
 * Each press and each release is one event. A key that was held when the panel was opened
 * has no DOWN, but icekeys_is_down() knows it.
 */
ICEKEYS_API int icekeys_next_event(icekeys *panel, icekeys_event *event, int timeout_ms);

/*
 * Returns 1 if the key is down now, 0 if it is up, or an error. Unread events make no difference.
 * Does not block.
 */
ICEKEYS_API int icekeys_is_down(icekeys *panel, int key);

/*
 * Returns a file descriptor, or an error. poll() finds it readable whenever icekeys_next_event()
 * would not block. Do not read or close it. On virtual boards, once this has been called, simulated
 * time also passes whenever no event is waiting.
 */
ICEKEYS_API int icekeys_event_fd(icekeys *panel);

/*
 * Says whether the panel is on standby, as when it sleeps. Idle boards are then polled half as
 * often, which saves CPU time, and delays a press on a real board by up to 4 ms more. The keys,
 * commits and simulated time are not affected. Takes effect without a commit, and does not block.
 */
ICEKEYS_API icekeys_status icekeys_set_standby(icekeys *panel, bool on);

/* ---- Time ---- */

/*
 * Returns the microseconds on the panel's clock, which never goes back. For real boards this is the
 * time since the panel was opened. On virtual boards it is simulated time, which passes only while
 * a call blocks. A program that paces itself with this call and icekeys_sleep_until() therefore
 * runs the same on both. In simulated time, a time-out of 0 lets up to 125 us pass, so that a
 * program that only polls still makes progress.
 */
ICEKEYS_API uint64_t icekeys_time_us(icekeys *panel);

/* Blocks until icekeys_time_us() has reached `time_us`. */
ICEKEYS_API icekeys_status icekeys_sleep_until(icekeys *panel, uint64_t time_us);

typedef struct icekeys_stats {
    size_t size;
    uint64_t commits;       /* Commits that changed something. */
    uint64_t commits_shown; /* How many of those have been shown. */
    uint64_t key_pictures;  /* Pictures that changed a key. */
    uint64_t link_bytes;    /* Sent to the boards, with framing and polls. */
    uint64_t recoveries;    /* Times that the link was resynchronised after damage. */
    uint64_t resent_bytes;  /* Bytes that had to be sent again after such damage. */
    uint64_t boards_lost;   /* The number of BOARD_LOST events. */
    uint64_t link_cpu_us;   /* CPU time of the library's thread that feeds the boards. */
} icekeys_stats;

/* Gives the totals since the panel was opened. Does not block. */
ICEKEYS_API icekeys_status icekeys_get_stats(icekeys *panel, icekeys_stats *stats);

/*
 * Gives the time on the panel's clock at which the library learnt that a commit's last bit had left
 * the pins. That is at most a USB round trip after it did. Commits count from 1, as in
 * icekeys_stats, and the last 256 are kept. Returns TIMEOUT if the commit has not been shown yet.
 * Does not block.
 */
ICEKEYS_API icekeys_status icekeys_get_shown_time(icekeys *panel, uint64_t commit,
                                                  uint64_t *time_us);

typedef struct icekeys_link_quality {
    size_t size;
    uint32_t round_trip_us, longest_round_trip_us; /* Without load: the mean, and the longest. */
    double bytes_a_second;                         /* The throughput under load. */
    /* The bytes sent in the first half of the load, and how often the link damaged them. */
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

    uint64_t pictures;                          /* Pictures received, changed or not. */
    uint64_t first_picture_ns, last_picture_ns; /* When the first and the last were complete. */
    /* 64-bit FNV-1a over the `dark` values of each picture that differed from the last. */
    uint64_t picture_digest;
    uint64_t color_changes;
    char violation[256]; /* The first rule that was broken on its board, or empty. */
} icekeys_sim_view;

/*
 * Gives what the model of a virtual key shows now, as decoded from the signals at its terminals.
 * Call icekeys_wait_shown() first to see the last commit. Returns NOT_SUPPORTED on a real board.
 * If a live board's process is stopped, this returns LINK: after ICEKEYS_SILENCE_MS the first time,
 * and at once from then on.
 */
ICEKEYS_API icekeys_status icekeys_sim_get_view(icekeys *panel, int key, icekeys_sim_view *view);

/*
 * Gives the views of all keys, more quickly than one call for each. `views` must have an element
 * for every key, and the first must have its `size` set.
 */
ICEKEYS_API icekeys_status icekeys_sim_get_views(icekeys *panel, icekeys_sim_view *views);

/* Closes or opens a virtual key's contact now, with bounce. */
ICEKEYS_API icekeys_status icekeys_sim_set_contact(icekeys *panel, int key, bool closed);

/* Schedules a press, as `sim_presses` does when opening. A start in the past means now. */
ICEKEYS_API icekeys_status icekeys_sim_add_press(icekeys *panel, const icekeys_sim_press *press);

/*
 * Unplugs a virtual board, or plugs it in again. Unless it is a tile, it must keep real time, or
 * have been shared.
 */
ICEKEYS_API icekeys_status icekeys_sim_set_plugged(icekeys *panel, int board, bool is_in);

/*
 * Waits until all commits are shown, and hands the virtual boards over to other programs of this
 * user. They open them through `sim_socket`, and use them like real boards. From then on, this
 * panel can only get views and information, press keys and unplug boards. Closing it ends the
 * boards.
 */
ICEKEYS_API icekeys_status icekeys_sim_share(icekeys *panel);

#ifdef __cplusplus
}
#endif

#endif
