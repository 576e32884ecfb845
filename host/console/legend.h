// A legend is what a button shows: text or a figure in one colour (the ink) on a background of
// another. A key has only one backlight colour and dark pixels, so this module chooses a backlight
// and a polarity that keep the legend legible. The Companion and Raw Panel front ends both use it.
#ifndef IK_CONSOLE_LEGEND_H
#define IK_CONSOLE_LEGEND_H

#include "console/console.h"
#include "console/figure.h"

extern const uint8_t BLACK[3], WHITE[3];

struct legend {
    const char *text;
    uint8_t background[3], ink[3];
    bool is_pressed;
    // Shown in place of the text, or NULL. Staging may overwrite its pixels.
    const struct figure *figure;
    int rotation; // In degrees, clockwise.
};

struct lighting {
    uint8_t light[3];
    bool is_inverted; // The ink is lit, and the background is dark.
    bool shows_ink;
};

bool has_visible_text(const struct legend *legend);
struct lighting lighting_of(const struct legend *legend, const icekeys_key_info *key);

// Stages the legend's picture and backlight. Warnings about shortened labels are dropped, because
// they would flood the log.
icekeys_status stage_legend(struct console *console, int key, const struct legend *legend);
// Stages a backlight for a protocol that controls a lamp and a display separately. A key's
// backlight serves as both, so a key that displays something always gets enough light to be read,
// even if its lamp is off or dim.
icekeys_status stage_lamp(struct console *console, int key, const uint8_t lamp[3],
                          bool has_display);

// Stages a message that comes from icekeys itself, such as "Offline".
icekeys_status stage_notice(struct console *console, int key, const char *text,
                            const uint8_t background[3], const uint8_t ink[3], int rotation);

#endif
