// Parses a client's line in the ASCII form of SKAARHOJ's Raw Panel protocol.
#ifndef IK_FRONTS_RAW_PANEL_REQUEST_H
#define IK_FRONTS_RAW_PANEL_REQUEST_H

#include <stdbool.h>
#include <stdint.h>

enum request_type {
    REQUEST_UNKNOWN,
    REQUEST_NOTHING, // A valid request that has no effect here.
    REQUEST_HTTP,    // A browser's request, which a web page may have aimed at our port.
    REQUEST_PING,
    REQUEST_LIST,
    REQUEST_MAP,
    REQUEST_TOPOLOGY,
    REQUEST_CLEAR,
    REQUEST_CLEAR_LIGHTS,
    REQUEST_CLEAR_DISPLAYS,
    REQUEST_ASK_SLEEP_TIMER,
    REQUEST_WAKE,
    // These have a number.
    REQUEST_BRIGHTNESS,
    REQUEST_DIMMED_GAIN,
    REQUEST_HEARTBEAT,
    REQUEST_SLEEP_TIMER,
    // These have a list of components. The first two also have a number.
    REQUEST_STATE,
    REQUEST_COLOR,
    REQUEST_TEXT,
    REQUEST_MONO_PICTURE,
    REQUEST_GREY_PICTURE,
    REQUEST_RGB_PICTURE
};

struct request {
    enum request_type type;
    const char *components; // A comma-separated list.
    char *value;
    int32_t number;
};

// Splits the line in place. A line that cannot be parsed gives REQUEST_UNKNOWN.
struct request request_parse(char *line);

// Reads the next component of a list as a key number, and advances the list. Returns false at its
// end. `*key` is -1 if the item is not a component's number.
bool next_key_of(const char **components, long *key);

// Reads a whole number at the start of `*text`, and advances `*text`. Returns false, without
// advancing, if there is none.
bool take_number(char **text, int32_t *number);

#endif
