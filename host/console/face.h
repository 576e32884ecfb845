// A button as screens have it, with ink on a ground, on a key that has one light and dark pixels.
// The rule that keeps it legible is here, for every front.
#ifndef IK_CONSOLE_FACE_H
#define IK_CONSOLE_FACE_H

#include "console/console.h"

struct face {
    const char *text;
    uint8_t ground[3], ink[3];
    bool is_pressed;
};

struct lighting {
    uint8_t light[3];
    bool is_inverted; // Only the text is lit.
    bool shows_text;
};

struct lighting lighting_of(const struct face *face, const icekeys_key_info *key);

// A label that is cut short is no news here: a log would fill with it.
icekeys_status stage_face(struct console *console, int key, const struct face *face);

#endif
