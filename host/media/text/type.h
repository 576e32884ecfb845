// Lists the sizes in which a text can be set, and chooses the font that supplies each character. An
// ik_type is one such size, with its main font.
#ifndef IK_MEDIA_TEXT_TYPE_H
#define IK_MEDIA_TEXT_TYPE_H

#include "media/text/fonts.h"
#include "media/text/text.h"

enum { IK_MAX_TYPES = 256 };

// A font at a size. Bitmap fonts grow by whole factors.
struct ik_sized_font {
    struct ik_font *font;
    int width, height; // For ik_font_set_size().
    int across, down;  // The factors of enlargement.
    int rise;          // How far the glyphs are raised above the baseline.
};

struct ik_type {
    struct ik_fonts *fonts;
    struct ik_sized_font own;
    int size, cap_height;
    double pixel_shape;
    int room; // The number of rows available for the text.
};

// Lists the sizes of the custom font, or else of the built-in typeface that suits the text, and
// returns their number. The list descends from the largest size whose capitals fit in `room`. It
// always includes the smallest size, unless the font has none at all.
size_t ik_types_for(struct ik_fonts *fonts, bool is_custom, const struct ik_text *text, int room,
                    double pixel_shape, struct ik_type types[IK_MAX_TYPES]);

// Returns the font that supplies a character. Its `font` is NULL if no font has the character.
struct ik_sized_font ik_type_font_for(const struct ik_type *type, int32_t code);

#endif
