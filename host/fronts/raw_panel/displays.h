// Keeps the text or picture that each key's display has been sent, until it has been drawn.
#ifndef IK_FRONTS_RAW_PANEL_DISPLAYS_H
#define IK_FRONTS_RAW_PANEL_DISPLAYS_H

#include "console/share.h"
#include "fronts/raw_panel/parts.h"
#include "fronts/raw_panel/readout.h"

// One request's text or picture. The keys that the request names share it.
struct display_content {
    int users;
    struct readout readout; // Used if there is no picture.
    struct pixels picture;  // It owns the pixels.
    int32_t x, y;           // The picture's offset, or CENTRED.
};

struct displays {
    const struct share *share;
    struct display_content **of; // For each key, what is yet to be drawn, or NULL.
};

// Gives the keys a copy of the content, and takes its pixels over.
icekeys_status displays_set(struct displays *displays, const int *keys, size_t count,
                            const struct display_content *content);
void displays_stage(const struct displays *displays);
// Forgets all that was to be drawn.
void displays_clear(struct displays *displays);

#endif
