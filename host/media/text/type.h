// The sizes in which a text can be set, and where each gets a character's glyph.
#ifndef IK_MEDIA_TEXT_TYPE_H
#define IK_MEDIA_TEXT_TYPE_H

#include "media/text/fonts.h"
#include "media/text/text.h"

enum { IK_MAX_TYPES = 256 };

// A font at a size. Bitmap fonts grow by whole factors.
struct ik_sized_font {
    struct ik_font *font;
    int width, height; // For ik_font_set_size().
    int across, down;  // The factors.
    int rise;          // Above the baseline.
};

struct ik_type {
    struct ik_fonts *fonts;
    struct ik_sized_font own;
    int size, cap_height;
    double pixel_shape;
    int room; // The rows that there are for it.
};

// The sizes of the custom font, or else of the built-in typeface that suits the text, from the
// largest whose capitals fit `room`. The smallest is always among them, unless the font has none.
size_t ik_types_for(struct ik_fonts *fonts, bool is_custom, const struct ik_text *text, int room,
                    double pixel_shape, struct ik_type types[IK_MAX_TYPES]);

// Has no font if none has the character.
struct ik_sized_font ik_type_font_for(const struct ik_type *type, int32_t code);

#endif
