// Sets text on a canvas, and says what it had to give up.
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
    bool holds_size; // Or else `size` is only a limit.
    bool never_wraps;
    bool has_margin;              // Where it can be afforded.
    struct ik_warnings *warnings; // May be NULL.
};

// The canvas must be light.
icekeys_status ik_label_draw(const struct ik_label *label, const struct ik_canvas *canvas,
                             struct ik_error *error);

// The size in which it would be drawn there.
icekeys_status ik_label_measure(const struct ik_label *label, const struct ik_canvas *canvas,
                                int *size, struct ik_error *error);

// As one line on a new canvas like `band`, but as wide as it needs. Release that even on failure.
icekeys_status ik_label_draw_strip(const struct ik_label *label, const struct ik_canvas *band,
                                   struct ik_canvas *strip, bool *begins_at_the_right,
                                   struct ik_error *error);

#endif
