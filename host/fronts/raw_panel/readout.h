// Turns the fields of an HWCt request into a label: a title, up to two lines with values, and a
// bar.
#ifndef IK_FRONTS_RAW_PANEL_READOUT_H
#define IK_FRONTS_RAW_PANEL_READOUT_H

#include "icekeys_media.h"

// In bytes. This is generous: the protocol allows 64 for all fields together.
enum { LONGEST_FIELD = 128 };

struct readout {
    // A byte may grow to three in UTF-8.
    char title[3 * LONGEST_FIELD + 1], text[2 * (3 * LONGEST_FIELD + 32)];
    icekeys_label_options options; // The caller must point `options.title` at `title`.
};

// Splits the value in place. Parsing never fails.
void readout_parse(struct readout *readout, char *value);

static inline bool readout_is_blank(const struct readout *readout)
{
    return !readout->title[0] && !readout->text[0] && !readout->options.has_level;
}

#endif
