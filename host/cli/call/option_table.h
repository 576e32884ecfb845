// The options of the command line. option_table.c describes each one once, for both the parser and
// the help.
#ifndef IK_CLI_CALL_OPTION_TABLE_H
#define IK_CLI_CALL_OPTION_TABLE_H

// The help lists options in this order. Those before OPTION_KEY choose the panel, and are not
// passed on to a service.
enum option_id {
    OPTION_SIM,
    OPTION_DEVICE,
    OPTION_KEYS,
    OPTION_PANEL,
    OPTION_GAP,
    OPTION_SET,
    OPTION_SNAPSHOT,
    OPTION_TRACE,
    OPTION_PRESS,
    OPTION_USB_DELAY,
    OPTION_USB_JITTER,
    OPTION_USB_BUSES,
    OPTION_KEY,
    OPTION_COLOR,
    OPTION_SIZE,
    OPTION_SIZE_OF,
    OPTION_ALIGN,
    OPTION_VALIGN,
    OPTION_MARGIN,
    OPTION_TITLE,
    OPTION_TITLE_STYLE,
    OPTION_BAR,
    OPTION_BAR_STYLE,
    OPTION_FONT,
    OPTION_ICON,
    OPTION_REGION,
    OPTION_TURN,
    OPTION_FIT,
    OPTION_AS,
    OPTION_DITHER,
    OPTION_THRESHOLD,
    OPTION_BACKGROUND,
    OPTION_INVERT,
    OPTION_LIGHT_KEYS,
    OPTION_SCROLL,
    OPTION_SPEED,
    OPTION_LIVE,
    OPTION_NO_LIVE,
    OPTION_RAW,
    OPTION_FPS,
    OPTION_LOOP,
    OPTION_LOOPS,
    OPTION_LOWER,
    OPTION_GROUP,
    OPTION_DISPLAY,
    OPTION_BACKLIGHT,
    OPTION_POSITIVE,
    OPTION_PERIOD,
    OPTION_BRIGHTNESS,
    OPTION_CLIPS,
    OPTION_JSON,
    OPTION_FOR,
    OPTION_WORKLOAD,
    OPTION_CLIP,
    OPTION_COMPARE,
    OPTION_PLOT,
    OPTION_HTTP_PORT,
    OPTION_SOCKET,
    OPTION_GATEWARE,
    OPTION_COMPANION,
    OPTION_COMPANION_KEYS,
    OPTION_BITMAPS,
    OPTION_ID,
    OPTION_RAW_PANEL,
    OPTION_RAW_PANEL_KEYS,
    OPTION_OSC,
    OPTION_OSC_KEYS,
    OPTION_LISTEN,
    OPTION_OSC_TO,
    OPTION_OSC_FOLDER,
    OPTION_VERSION,
    OPTION_HELP,
    OPTION_COUNT
};

struct option_help {
    const char *text;          // Full sentences.
    const char *default_value; // Completes "The default is". NULL for a flag.
};

struct option_spec {
    const char *name;
    const char *value; // The help's name for the option's value, or NULL for a flag.
    struct option_help help;
};

extern const struct option_spec OPTIONS[OPTION_COUNT];

#endif
