// A line to the panel, in the ASCII form of SKAARHOJ's Raw Panel protocol.
#ifndef IK_FRONTS_RAW_PANEL_REQUEST_H
#define IK_FRONTS_RAW_PANEL_REQUEST_H

#include <stdbool.h>
#include <stdint.h>

enum request_type {
    REQUEST_UNKNOWN,
    REQUEST_NOTHING, // Is understood, and has no effect here.
    REQUEST_HTTP,    // A web page has been sent to our port.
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
    // These have components, and the first two a number.
    REQUEST_STATE,
    REQUEST_COLOR,
    REQUEST_TEXT,
    REQUEST_MONO_PICTURE,
    REQUEST_GREY_PICTURE,
    REQUEST_RGB_PICTURE
};

struct request {
    enum request_type type;
    const char *components; // With commas between them.
    char *value;
    int32_t number;
};

// Splits the line in place. Any line is some request.
struct request request_parse(char *line);

// Takes the next of a list. False at its end. `*key` is -1 for what is no component's number.
bool next_key_of(const char **components, long *key);

// Takes a whole number from the front of `*text`, and leaves that alone if there is none.
bool take_number(char **text, int32_t *number);

#endif
