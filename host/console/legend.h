// A button as screens have it, with ink on a ground, on a key that has one light and dark pixels.
// The rule that keeps it legible is here, for every front.
#ifndef IK_CONSOLE_LEGEND_H
#define IK_CONSOLE_LEGEND_H

#include "console/console.h"
#include "console/figure.h"

extern const uint8_t BLACK[3], WHITE[3];

struct legend {
    const char *text;
    uint8_t background[3], ink[3];
    bool is_pressed;
    const struct figure *figure; // In place of the text, or NULL. Its pixels may be painted on.
    int rotation;                // Clockwise.
};

struct lighting {
    uint8_t light[3];
    bool is_inverted; // Only the ink is lit.
    bool shows_ink;
};

bool has_visible_text(const struct legend *legend);
struct lighting lighting_of(const struct legend *legend, const icekeys_key_info *key);

// A label that is cut short is no news here: a log would fill with it.
icekeys_status stage_legend(struct console *console, int key, const struct legend *legend);
// For a front that sets lamp and display apart. The one backlight is both, so a display gets enough
// of it to be read, even if the lamp is off or dim.
icekeys_status stage_lamp(struct console *console, int key, const uint8_t lamp[3],
                          bool has_display);

// Words of our own.
icekeys_status stage_notice(struct console *console, int key, const char *text,
                            const uint8_t background[3], const uint8_t ink[3], int rotation);

#endif
