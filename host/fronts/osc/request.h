// Works out what an OSC message asks for, from its address and its arguments. docs/osc.md lists the
// addresses.
#ifndef IK_FRONTS_OSC_REQUEST_H
#define IK_FRONTS_OSC_REQUEST_H

#include "base/error.h"
#include "fronts/osc/packet.h"
#include "fronts/osc/pattern.h"

enum { OSC_LONGEST_TEXT = 1024 };

enum osc_property {
    OSC_TEXT,
    OSC_TITLE,
    OSC_BAR,
    OSC_COLOR,
    OSC_BLINK,
    OSC_PICTURE,
    OSC_CLIP,
    OSC_BRIGHTNESS
};

struct osc_request {
    enum osc_property property;
    char keys[OSC_LONGEST_PATTERN + 1]; // A number, a name or a pattern. Brightness has none.
    // A text, a title, or the name of a file or a colour. For a colour, see also `is_color_named`.
    char text[OSC_LONGEST_TEXT + 1];
    bool is_on;          // For a bar, and for blinking.
    double level;        // From 0 to 1, for a bar and for brightness.
    bool is_color_named; // The colour, or the colour to blink to, is in `text` and not in `color`.
    uint8_t color[3];
    int plays; // How often to play a clip. 0 means for ever, and -1 that the message does not say.
};

icekeys_status osc_request_parse(struct osc_request *request, const struct osc_message *message,
                                 struct ik_error *error);

#endif
