// Draws text on a canvas, and warns if the text had to be shortened, shrunk or broken.
#ifndef IK_MEDIA_TEXT_LABEL_H
#define IK_MEDIA_TEXT_LABEL_H

#include "base/warnings.h"
#include "media/text/layout.h"

struct ik_label {
    struct ik_fonts *fonts;
    const char *font_path; // NULL for the built-in typefaces.
    const char *utf8;
    icekeys_align align;
    icekeys_valign valign;
    int size;        // 0 for the largest that fits.
    bool holds_size; // If this is false, `size` is only an upper limit.
    bool never_wraps;
    bool has_margin;              // Keep a margin, if the text does not suffer for it.
    struct ik_warnings *warnings; // May be NULL.
};

// The canvas must be light.
icekeys_status ik_label_draw(const struct ik_label *label, const struct ik_canvas *canvas,
                             struct ik_error *error);

// Gives the font size in which the label would be drawn on this canvas.
icekeys_status ik_label_measure(const struct ik_label *label, const struct ik_canvas *canvas,
                                int *size, struct ik_error *error);

// Draws the label as one line on a new canvas, `strip`, which is as tall as `band` and as wide as
// the text needs. Release `strip` even on failure.
icekeys_status ik_label_draw_strip(const struct ik_label *label, const struct ik_canvas *band,
                                   struct ik_canvas *strip, bool *begins_at_the_right,
                                   struct ik_error *error);

#endif
