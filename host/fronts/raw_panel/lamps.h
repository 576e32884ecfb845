// Turns the components' states and colours into backlight colours, including blinking.
#ifndef IK_FRONTS_RAW_PANEL_LAMPS_H
#define IK_FRONTS_RAW_PANEL_LAMPS_H

#include "console/loop.h"
#include "console/share.h"

struct lamp {
    uint16_t state;   // As in HWC#.
    uint8_t color;    // As in HWCc#.
    bool has_display; // The key shows something, which needs some light to be seen.
    bool is_stale;
};

struct lamps {
    const struct share *share;
    struct lamp *of; // Indexed by key number.
    int dimmed_gain; // Out of 64, or 0 for the default.
    unsigned beat;   // The blink counter, as last staged.
};

// Returns true if a blinking lamp must change now, and asks the loop to wake for the next change.
bool lamps_blink(struct lamps *lamps, struct wait *wait);
// Stages the lamps that are stale.
icekeys_status lamps_stage(const struct lamps *lamps);

#endif
