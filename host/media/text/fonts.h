// Loads the fonts for labels: the built-in ones, those installed on the system, and the user's own.
#ifndef IK_MEDIA_TEXT_FONTS_H
#define IK_MEDIA_TEXT_FONTS_H

#include "base/error.h"
#include "media/decode/file.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

// A label is set in the first of these that has its letters.
enum ik_typeface { IK_HELVETICA, IK_TERMINUS, IK_DEJAVU, IK_FIXED, IK_TYPEFACES };

enum { IK_BUILT_IN_FONTS = 23, IK_UNIFONTS = 2, IK_UNIFONT_SIZE = 16 };

struct ik_font {
    FT_Face face;
    hb_font_t *shaper;
    // For a font with an 8-bit encoding, the Unicode character of each of its 256 codes.
    int32_t *legacy_codes;
    int width, height; // The current size, from ik_font_set_size().

    // Only built-in fonts use these.
    unsigned typefaces; // A bit for each ik_typeface that uses this font as one of its sizes.
    int size, cap_height;
    bool is_tight; // Its letters are spaced by their ink, and not by their cells.
    int widening;  // Pixels added to its stems, to match the weight of the other sizes.
};

// Starts zeroed.
struct ik_fonts {
    FT_Library library;
    hb_buffer_t *buffer;
    struct ik_font built_in[IK_BUILT_IN_FONTS];   // Within a typeface, the largest comes first.
    struct ik_font dejavu, unifonts[IK_UNIFONTS]; // `face` is NULL if a font is not installed.
    struct ik_font custom;
    char *custom_path;
    uint8_t *custom_bytes; // The file's contents, which FreeType reads for as long as it is open.
    struct ik_file_version custom_version;
    bool is_custom_reusable; // It need not be read again while its file has `custom_version`.
};

// `custom_path` may be NULL.
icekeys_status ik_fonts_load(struct ik_fonts *fonts, const char *custom_path,
                             struct ik_error *error);
void ik_fonts_release(struct ik_fonts *fonts);

// Returns the index of a character's glyph, or 0 if the font lacks it.
unsigned ik_font_find(const struct ik_font *font, int32_t code);

// For an outline font, the size is in pixels. For a bitmap font, `height` is the index of a strike
// (one of its fixed sizes).
void ik_font_set_size(struct ik_font *font, int width, int height);
hb_font_t *ik_font_shaper(struct ik_font *font);

// Renders a glyph in black and white. The result is valid until the font renders another. Returns
// NULL if the font is faulty.
FT_GlyphSlot ik_font_render(const struct ik_font *font, unsigned glyph);

bool ik_bitmap_is_dark(const FT_Bitmap *bitmap, int x, int y);

// The bounding box of a glyph's dark pixels, relative to the pen on the baseline. It is empty if
// `left` is not less than `right`.
struct ik_ink {
    int left, right, above, below;
};
struct ik_ink ik_ink_of(const FT_GlyphSlotRec *glyph);

#endif
