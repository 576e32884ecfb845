// The components' states and colours, as backlights.
#ifndef IK_FRONTS_RAW_PANEL_LAMPS_H
#define IK_FRONTS_RAW_PANEL_LAMPS_H

#include "console/loop.h"
#include "console/share.h"

struct lamp {
    uint16_t state;   // As in HWC#.
    uint8_t color;    // As in HWCc#.
    bool has_display; // Something is drawn, which needs a light to be seen.
    bool is_stale;
};

struct lamps {
    const struct share *share;
    struct lamp *of; // For each key.
    int dimmed_gain; // Of 64, or 0 for the default.
    unsigned beat;   // The blink counter, as last staged.
};

// Has the loop wake for the next change of a blinking lamp. True if one is due now.
bool lamps_blink(struct lamps *lamps, struct wait *wait);
// Those that are stale.
icekeys_status lamps_stage(struct lamps *lamps);

#endif
