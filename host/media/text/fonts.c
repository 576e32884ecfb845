#include "media/text/fonts.h"

#include "base/embed.h"
#include "base/util.h"

#include <stdlib.h>
#include <string.h>

IK_EMBED(ik_font_10x20, "build/fonts/10x20.pcf");
IK_EMBED(ik_font_9x15, "build/fonts/9x15.pcf");
IK_EMBED(ik_font_7x13, "build/fonts/7x13.pcf");
IK_EMBED(ik_font_6x13, "build/fonts/6x13.pcf");
IK_EMBED(ik_font_6x10, "build/fonts/6x10.pcf");
IK_EMBED(ik_font_5x8, "build/fonts/5x8.pcf");
IK_EMBED(ik_font_5x7, "build/fonts/5x7.pcf");
IK_EMBED(ik_font_4x6, "build/fonts/4x6.pcf");

enum { UNIFONT_HEIGHT = 16, SMALLEST_OUTLINE = 7, REPLACEMENT = 0xFFFD };

static icekeys_status load_built_in(struct ik_fonts *fonts, struct ik_error *error)
{
    static const unsigned char *const files[IK_BUILT_IN_FONTS][2] = {
        {ik_font_10x20, ik_font_10x20_end}, {ik_font_9x15, ik_font_9x15_end},
        {ik_font_7x13, ik_font_7x13_end},   {ik_font_6x13, ik_font_6x13_end},
        {ik_font_6x10, ik_font_6x10_end},   {ik_font_5x8, ik_font_5x8_end},
        {ik_font_5x7, ik_font_5x7_end},     {ik_font_4x6, ik_font_4x6_end},
    };
    static const char *const unifonts[] = {"/usr/share/fonts/opentype/unifont/unifont.otf",
                                           "/usr/share/fonts/truetype/unifont/unifont.ttf"};
    if (!fonts->library && FT_Init_FreeType(&fonts->library) != 0)
        return ik_fail_memory(error);
    for (size_t i = 0; i < IK_BUILT_IN_FONTS; i++) {
        FT_Long size = (FT_Long)((uintptr_t)files[i][1] - (uintptr_t)files[i][0]);
        if (!fonts->built_in[i] &&
            FT_New_Memory_Face(fonts->library, files[i][0], size, 0, &fonts->built_in[i]) != 0)
            return ik_fail_memory(error);
    }
    for (size_t i = 0; i < IK_COUNT(unifonts) && !fonts->unifont; i++)
        FT_New_Face(fonts->library, unifonts[i], 0, &fonts->unifont);
    return ICEKEYS_OK;
}

static icekeys_status load_custom(struct ik_fonts *fonts, const char *path, struct ik_error *error)
{
    if (fonts->custom_path && strcmp(path, fonts->custom_path) == 0)
        return ICEKEYS_OK;
    FT_Face face = NULL;
    FT_Error result = FT_New_Face(fonts->library, path, 0, &face);
    if (result != 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s %s: give a TTF, OTF, PCF or BDF file",
                       result == FT_Err_Cannot_Open_Resource ? "cannot read the font"
                                                             : "there is no font in",
                       path);
    if (!face->charmap && face->num_charmaps > 0)
        FT_Set_Charmap(face, face->charmaps[0]);
    FT_Done_Face(fonts->custom);
    free(fonts->custom_path);
    fonts->custom = face;
    fonts->custom_path = strdup(path);
    return ICEKEYS_OK;
}

void ik_fonts_release(struct ik_fonts *fonts)
{
    FT_Done_FreeType(fonts->library);
    free(fonts->custom_path);
    *fonts = (struct ik_fonts){0};
}

static void select_size(FT_Face face, int pixels)
{
    if (FT_IS_SCALABLE(face))
        FT_Set_Pixel_Sizes(face, 0, (FT_UInt)pixels);
    else
        FT_Select_Size(face, pixels);
}

static struct ik_type type_of(FT_Face face, int pixels, int scale)
{
    select_size(face, pixels);
    int ascent = (int)(face->size->metrics.ascender / 64),
        descent = (int)(-face->size->metrics.descender / 64);
    return (struct ik_type){face, pixels, scale, scale * ascent,
                            scale * IK_MAX(1, ascent + descent)};
}

// Each step is a twelfth or so, as large panels have far more sizes than are worth trying.
static void add_sizes(FT_Face face, int height, bool may_grow, struct ik_type *types, size_t *count)
{
    for (int pixels = SMALLEST_OUTLINE; FT_IS_SCALABLE(face) && *count < IK_MAX_TYPE_SIZES;
         pixels += 1 + pixels / 24) {
        types[*count] = type_of(face, pixels, 1);
        if (pixels > SMALLEST_OUTLINE && (types[*count].height > height || pixels > 2 * height))
            return;
        ++*count;
    }
    for (int strike = 0; strike < face->num_fixed_sizes && !FT_IS_SCALABLE(face); strike++) {
        for (int scale = 1; *count < IK_MAX_TYPE_SIZES; scale += 1 + scale / 6) {
            types[*count] = type_of(face, strike, scale);
            if (scale > 1 && (!may_grow || types[*count].height > height))
                break;
            ++*count;
        }
    }
}

// Of two that are as tall, the one with finer pixels, and then the wider.
static int largest_first(const void *a, const void *b)
{
    const struct ik_type *first = a, *second = b;
    if (first->height != second->height)
        return second->height - first->height;
    if (first->scale != second->scale)
        return first->scale - second->scale;
    if (FT_IS_SCALABLE(first->face))
        return second->pixels - first->pixels;
    return second->face->available_sizes[0].width - first->face->available_sizes[0].width;
}

icekeys_status ik_fonts_sizes(struct ik_fonts *fonts, const char *path, int height,
                              struct ik_type types[IK_MAX_TYPE_SIZES], size_t *count,
                              struct ik_error *error)
{
    IK_TRY(load_built_in(fonts, error));
    *count = 0;
    if (path) {
        IK_TRY(load_custom(fonts, path, error));
        add_sizes(fonts->custom, height, true, types, count);
    }
    // Enlarged, the smallest fonts would win over finer ones of nearly their size.
    for (size_t i = 0; i < IK_BUILT_IN_FONTS && !path; i++)
        add_sizes(fonts->built_in[i], height, fonts->built_in[i]->available_sizes[0].height >= 13,
                  types, count);
    if (*count == 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "the font %s has no size: give another", path);

    qsort(types, *count, sizeof types[0], largest_first);
    size_t too_tall = 0;
    while (too_tall + 1 < *count && types[too_tall].height > height)
        too_tall++;
    *count -= too_tall;
    memmove(types, types + too_tall, *count * sizeof types[0]);
    return ICEKEYS_OK;
}

static struct ik_glyph render(FT_Face face, int pixels, int scale, int32_t code,
                              enum ik_glyph_source source)
{
    static const FT_Bitmap nothing;
    select_size(face, pixels);
    if (FT_Load_Char(face, (FT_ULong)code, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO) != 0)
        return (struct ik_glyph){&nothing, 1, 0, 0, 0, IK_MISSING_GLYPH};
    FT_GlyphSlot slot = face->glyph;
    return (struct ik_glyph){&slot->bitmap,
                             scale,
                             scale * slot->bitmap_left,
                             scale * slot->bitmap_top,
                             scale * (int)((slot->advance.x + 32) / 64),
                             source};
}

struct ik_glyph ik_fonts_glyph(const struct ik_fonts *fonts, const struct ik_type *type,
                               int32_t code)
{
    if (FT_Get_Char_Index(type->face, (FT_ULong)code) != 0)
        return render(type->face, type->pixels, type->scale, code, IK_OWN_GLYPH);
    if (!fonts->unifont || FT_Get_Char_Index(fonts->unifont, (FT_ULong)code) == 0)
        return render(type->face, type->pixels, type->scale, REPLACEMENT, IK_MISSING_GLYPH);

    // Unifont is sharp only at its own size, and may overhang a line by one pixel for that.
    int scale = (type->height + 1) / UNIFONT_HEIGHT;
    struct ik_glyph glyph =
        scale > 0 ? render(fonts->unifont, UNIFONT_HEIGHT, scale, code, IK_BORROWED_GLYPH)
                  : render(fonts->unifont, type->height, 1, code, IK_SHRUNK_GLYPH);
    glyph.top = IK_MIN(glyph.top, type->ascent);
    return glyph;
}
