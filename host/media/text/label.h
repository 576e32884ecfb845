// Sets text on a canvas.
#ifndef IK_MEDIA_TEXT_LABEL_H
#define IK_MEDIA_TEXT_LABEL_H

#include "media/picture/canvas.h"
#include "media/text/fonts.h"

struct ik_label {
    struct ik_fonts *fonts;
    const char *font_path;
    int32_t *codes; // Composed, with runs of blanks as one space.
    size_t length;

    // What setting it has found.
    bool shortened;
    int32_t missing; // A character that no font has, or 0.
};

// Release it even on failure.
icekeys_status ik_label_init(struct ik_label *label, struct ik_fonts *fonts, const char *font_path,
                             const char *text, struct ik_error *error);
void ik_label_release(struct ik_label *label);

// In the rows from `top` down, which must be light.
icekeys_status ik_label_draw(struct ik_label *label, struct ik_canvas *canvas, int top,
                             struct ik_error *error);

// As one line on a new canvas of this height, as wide as it needs. Release that even on failure.
icekeys_status ik_label_draw_strip(struct ik_label *label, struct ik_canvas *strip, int height,
                                   struct ik_error *error);

#endif
