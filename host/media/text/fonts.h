// The font files that labels are set in: built in, installed, and the user's own.
#ifndef IK_MEDIA_TEXT_FONTS_H
#define IK_MEDIA_TEXT_FONTS_H

#include "base/error.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

// A label is set in the first of these that has its letters.
enum ik_typeface { IK_HELVETICA, IK_TERMINUS, IK_DEJAVU, IK_FIXED, IK_TYPEFACES };

enum { IK_BUILT_IN_FONTS = 23, IK_UNIFONTS = 2, IK_UNIFONT_SIZE = 16 };

struct ik_font {
    FT_Face face;
    hb_font_t *shaper;
    int32_t *legacy_codes; // For a font of 8 bits, the character at each of its 256 places.
    int width, height;     // To which it is set now.

    // Built-in fonts.
    unsigned typefaces; // A bit for each that it is a size of.
    int size, cap_height;
    bool is_tight; // Its letters are spaced by their ink, and not by their cells.
    int widening;  // Pixels added to its stems, to match the weight of the other sizes.
};

// Starts zeroed.
struct ik_fonts {
    FT_Library library;
    hb_buffer_t *buffer;
    struct ik_font built_in[IK_BUILT_IN_FONTS];   // Of each typeface, the largest comes first.
    struct ik_font dejavu, unifonts[IK_UNIFONTS]; // Without a face if they are not installed.
    struct ik_font custom;
    char *custom_path;
    uint64_t custom_inode;
};

// `custom_path` may be NULL.
icekeys_status ik_fonts_load(struct ik_fonts *fonts, const char *custom_path,
                             struct ik_error *error);
void ik_fonts_release(struct ik_fonts *fonts);

// The number of a character's glyph, or 0.
unsigned ik_font_find(const struct ik_font *font, int32_t code);

// In pixels for an outline font. For another, `height` is the number of a strike.
void ik_font_set_size(struct ik_font *font, int width, int height);
hb_font_t *ik_font_shaper(struct ik_font *font);

// In black and white. It lasts until the font's next one. NULL if the font is faulty.
FT_GlyphSlot ik_font_render(const struct ik_font *font, unsigned glyph);

bool ik_bitmap_is_dark(const FT_Bitmap *bitmap, int x, int y);

// In a glyph's own pixels, from the pen on the baseline. Empty if `left` is not below `right`.
struct ik_ink {
    int left, right, above, below;
};
struct ik_ink ik_ink_of(const FT_GlyphSlotRec *glyph);

#endif
