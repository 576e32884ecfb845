// The sizes in which a label can be set, and their glyphs.
#ifndef IK_MEDIA_TEXT_FONTS_H
#define IK_MEDIA_TEXT_FONTS_H

#include "base/error.h"

#include <ft2build.h>
#include FT_FREETYPE_H

enum { IK_BUILT_IN_FONTS = 8, IK_MAX_TYPE_SIZES = 256 };

// Starts zeroed.
struct ik_fonts {
    FT_Library library;
    FT_Face built_in[IK_BUILT_IN_FONTS];
    FT_Face unifont; // NULL if it is not installed.
    FT_Face custom;
    char *custom_path;
};

// A font at a size. Bitmap fonts grow by whole factors.
struct ik_type {
    FT_Face face;
    int pixels; // To ask of a scalable face. For another, the number of its strike.
    int scale, ascent, height;
};

enum ik_glyph_source { IK_OWN_GLYPH, IK_BORROWED_GLYPH, IK_SHRUNK_GLYPH, IK_MISSING_GLYPH };

// In the canvas's pixels, from the pen on the baseline. `bitmap` lasts until the next glyph.
struct ik_glyph {
    const FT_Bitmap *bitmap;
    int scale, left, top, advance;
    enum ik_glyph_source source;
};

void ik_fonts_release(struct ik_fonts *fonts);

// The sizes of the font at `path`, or of the built-in ones for NULL, from the largest that
// is no taller than `height`. The smallest is always among them.
icekeys_status ik_fonts_sizes(struct ik_fonts *fonts, const char *path, int height,
                              struct ik_type types[IK_MAX_TYPE_SIZES], size_t *count,
                              struct ik_error *error);

struct ik_glyph ik_fonts_glyph(const struct ik_fonts *fonts, const struct ik_type *type,
                               int32_t code);

static inline bool ik_glyph_is_dark(const struct ik_glyph *glyph, unsigned x, unsigned y)
{
    const uint8_t *row = glyph->bitmap->buffer + (ptrdiff_t)y * glyph->bitmap->pitch;
    return glyph->bitmap->pixel_mode == FT_PIXEL_MODE_MONO && row[x / 8] >> (7 - x % 8) & 1;
}

#endif
