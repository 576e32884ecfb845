#include "media/text/fonts.h"

#include "base/embed.h"
#include "base/text.h"
#include "base/util.h"

#include FT_BDF_H
#include <hb-ft.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utf8proc.h>

enum { H = 1 << IK_HELVETICA, T = 1 << IK_TERMINUS, F = 1 << IK_FIXED };

enum { TIGHT = 1, WIDENED = 2 };

enum { LARGEST_FONT_BYTES = 256 << 20 };

// Each font has the name by which host/rules.mk finds it, its typefaces, its size and its flags.
// Bold letters fill in below 8 pixels, so all typefaces share the same regular fonts for their
// smallest sizes.
#define EACH_BUILT_IN(FONT)                  \
    FONT(helvB24_100dpi, H, 34, WIDENED)     \
    FONT(helvB24_75dpi, H, 25, WIDENED)      \
    FONT(helvB14_100dpi, H, 20, 0)           \
    FONT(helvB12_100dpi, H, 17, WIDENED)     \
    FONT(helvB14_75dpi, H, 14, 0)            \
    FONT(helvB12_75dpi, H, 12, TIGHT)        \
    FONT(helvB10_75dpi, H, 10, TIGHT)        \
    FONT(helvB08_75dpi, H, 8, TIGHT)         \
    FONT(terminus32, T, 27, TIGHT | WIDENED) \
    FONT(terminus24, T, 20, TIGHT | WIDENED) \
    FONT(terminus20, T, 17, TIGHT)           \
    FONT(terminus16, T, 14, TIGHT)           \
    FONT(terminus14, T, 13, TIGHT)           \
    FONT(6x13B, T, 12, TIGHT)                \
    FONT(10x20, F, 17, TIGHT)                \
    FONT(9x15, F, 14, TIGHT)                 \
    FONT(7x13, F, 12, TIGHT)                 \
    FONT(6x13, F, 11, TIGHT)                 \
    FONT(6x10, T | F, 10, TIGHT)             \
    FONT(6x9, T | F, 9, TIGHT)               \
    FONT(5x8, T | F, 8, TIGHT)               \
    FONT(5x7, H | T | F, 7, TIGHT)           \
    FONT(4x6, H | T | F, 6, TIGHT)

#define EMBED(name, typefaces, size, manner) IK_EMBED(ik_font_##name, "build/fonts/" #name ".pcf");
EACH_BUILT_IN(EMBED)

#define DESCRIBE(name, typefaces, size, manner) \
    {ik_font_##name, ik_font_##name##_end, typefaces, size, manner},
static const struct {
    const unsigned char *start, *end;
    unsigned typefaces;
    int size;
    unsigned manner;
} BUILT_IN[IK_BUILT_IN_FONTS] = {EACH_BUILT_IN(DESCRIBE)};

static void close_font(struct ik_font *font)
{
    hb_font_destroy(font->shaper);
    FT_Done_Face(font->face);
    free(font->legacy_codes);
    *font = (struct ik_font){.face = NULL};
}

void ik_fonts_release(struct ik_fonts *fonts)
{
    for (size_t i = 0; i < IK_BUILT_IN_FONTS; i++)
        close_font(&fonts->built_in[i]);
    for (size_t i = 0; i < IK_UNIFONTS; i++)
        close_font(&fonts->unifonts[i]);
    close_font(&fonts->dejavu);
    close_font(&fonts->custom);
    hb_buffer_destroy(fonts->buffer);
    FT_Done_FreeType(fonts->library);
    free(fonts->custom_path);
    free(fonts->custom_bytes);
    *fonts = (struct ik_fonts){0};
}

static void load_unifonts(struct ik_fonts *fonts)
{
    static const char *const names[IK_UNIFONTS] = {"unifont", "unifont_upper"};
    static const char *const kinds[][2] = {{"opentype", "otf"}, {"truetype", "ttf"}};
    for (size_t i = 0; i < IK_UNIFONTS; i++) {
        for (size_t kind = 0; kind < IK_COUNT(kinds) && !fonts->unifonts[i].face; kind++) {
            char path[128];
            snprintf(path, sizeof path, "/usr/share/fonts/%s/unifont/%s.%s", kinds[kind][0],
                     names[i], kinds[kind][1]);
            FT_New_Face(fonts->library, path, 0, &fonts->unifonts[i].face);
        }
    }
}

static bool load_built_in(struct ik_fonts *fonts)
{
    if (FT_Init_FreeType(&fonts->library) != 0)
        return false;
    fonts->buffer = hb_buffer_create();
    for (size_t i = 0; i < IK_BUILT_IN_FONTS; i++) {
        struct ik_font *font = &fonts->built_in[i];
        *font = (struct ik_font){.typefaces = BUILT_IN[i].typefaces,
                                 .size = BUILT_IN[i].size,
                                 .is_tight = BUILT_IN[i].manner & TIGHT,
                                 .widening = (BUILT_IN[i].manner & WIDENED) != 0};
        FT_Long size = (FT_Long)((uintptr_t)BUILT_IN[i].end - (uintptr_t)BUILT_IN[i].start);
        if (FT_New_Memory_Face(fonts->library, BUILT_IN[i].start, size, 0, &font->face) != 0)
            return false;
        ik_font_set_size(font, 1, 0);
        FT_GlyphSlot capital = ik_font_render(font, ik_font_find(font, 'H'));
        if (!capital)
            return false;
        font->cap_height = ik_ink_of(capital).above;
    }
    load_unifonts(fonts);
    FT_New_Face(fonts->library, "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf", 0,
                &fonts->dejavu.face);
    return true;
}

static int32_t character_at(uint8_t place, const char *encoding)
{
    int32_t code = 0;
    char *text = place > 0 ? ik_convert_to_utf8((const char *)&place, 1, encoding) : NULL;
    if (text)
        utf8proc_iterate((const uint8_t *)text, -1, &code);
    free(text);
    return code;
}

// X11 names an encoding in two parts, as in ISO8859-2, KOI8-R and microsoft-cp1251.
static int32_t *legacy_codes_of(FT_Face face)
{
    const char *variant = NULL, *registry = NULL;
    char whole[64];
    if (FT_Get_BDF_Charset_ID(face, &variant, &registry) != 0 || !variant || !registry)
        return NULL;
    snprintf(whole, sizeof whole, "%s-%s", registry, variant);
    const char *encoding = character_at('A', whole) == 'A' ? whole : variant;
    int32_t *codes = character_at('A', encoding) == 'A' ? calloc(256, sizeof codes[0]) : NULL;
    for (int place = 0; place < 256 && codes; place++)
        codes[place] = character_at((uint8_t)place, encoding);
    return codes;
}

// Returns NULL unless the descriptor is a regular file that can be read whole.
static uint8_t *read_whole(int descriptor, size_t *size)
{
    struct stat file;
    if (fstat(descriptor, &file) != 0 || !S_ISREG(file.st_mode) ||
        file.st_size > LARGEST_FONT_BYTES)
        return NULL;
    *size = (size_t)file.st_size;
    uint8_t *bytes = malloc(*size + 1);
    if (bytes && pread(descriptor, bytes, *size, 0) == (ssize_t)*size)
        return bytes;
    free(bytes);
    return NULL;
}

// The font is copied into memory. Given a path, FreeType would map the file, and crash once someone
// overwrites it.
static icekeys_status open_custom(FT_Library library, const char *path, FT_Face *face,
                                  uint8_t **bytes, struct ik_error *error)
{
    char name[IK_FILE_NAME_BYTES];
    size_t size = 0;
    int descriptor = ik_open_file(path, true, name);
    if (descriptor < 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE,
                       "cannot read the font %s: %s; give a TTF, OTF, PCF or BDF file", name,
                       ik_why_not_opened());
    *bytes = read_whole(descriptor, &size);
    close(descriptor);
    if (*bytes && FT_New_Memory_Face(library, *bytes, (FT_Long)size, 0, face) == 0)
        return ICEKEYS_OK;
    free(*bytes);
    return ik_fail(error, ICEKEYS_ERROR_FILE,
                   "there is no font in %s: give a TTF, OTF, PCF or BDF file of at most %d MiB",
                   name, LARGEST_FONT_BYTES >> 20);
}

static icekeys_status load_custom(struct ik_fonts *fonts, const char *path, struct ik_error *error)
{
    struct ik_file_version version;
    bool is_reusable = ik_file_version_of(path, &version);
    if (fonts->is_custom_reusable && strcmp(path, fonts->custom_path) == 0 &&
        memcmp(&version, &fonts->custom_version, sizeof version) == 0)
        return ICEKEYS_OK;
    FT_Face face = NULL;
    uint8_t *bytes = NULL;
    IK_TRY(open_custom(fonts->library, path, &face, &bytes, error));
    close_font(&fonts->custom);
    free(fonts->custom_path);
    free(fonts->custom_bytes);
    fonts->custom.face = face;
    fonts->custom_bytes = bytes;
    fonts->custom_version = version;
    fonts->custom_path = strdup(path);
    fonts->is_custom_reusable = is_reusable && fonts->custom_path;
    if (!face->charmap && face->num_charmaps > 0) {
        FT_Set_Charmap(face, face->charmaps[0]);
        fonts->custom.legacy_codes = legacy_codes_of(face);
    }
    return ICEKEYS_OK;
}

icekeys_status ik_fonts_load(struct ik_fonts *fonts, const char *custom_path,
                             struct ik_error *error)
{
    if (!fonts->library && !load_built_in(fonts)) {
        ik_fonts_release(fonts);
        return ik_fail_memory(error);
    }
    return custom_path ? load_custom(fonts, custom_path, error) : ICEKEYS_OK;
}

unsigned ik_font_find(const struct ik_font *font, int32_t code)
{
    if (!font->legacy_codes)
        return font->face ? FT_Get_Char_Index(font->face, (FT_ULong)code) : 0;
    for (FT_ULong place = 0; place < 256; place++)
        if (font->legacy_codes[place] == code)
            return FT_Get_Char_Index(font->face, place);
    return 0;
}

void ik_font_set_size(struct ik_font *font, int width, int height)
{
    if (font->width == width && font->height == height)
        return;
    font->width = width;
    font->height = height;
    if (FT_IS_SCALABLE(font->face))
        FT_Set_Pixel_Sizes(font->face, (FT_UInt)width, (FT_UInt)height);
    else
        FT_Select_Size(font->face, height);
    if (font->shaper)
        hb_ft_font_changed(font->shaper);
}

hb_font_t *ik_font_shaper(struct ik_font *font)
{
    if (!font->shaper) {
        font->shaper = hb_ft_font_create_referenced(font->face);
        hb_ft_font_set_load_flags(font->shaper, FT_LOAD_TARGET_MONO);
    }
    return font->shaper;
}

FT_GlyphSlot ik_font_render(const struct ik_font *font, unsigned glyph)
{
    FT_Error result = FT_Load_Glyph(font->face, glyph, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO);
    return result == 0 ? font->face->glyph : NULL;
}

bool ik_bitmap_is_dark(const FT_Bitmap *bitmap, int x, int y)
{
    const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;
    if (bitmap->pixel_mode == FT_PIXEL_MODE_GRAY)
        return row[x] > UINT8_MAX / 2;
    return bitmap->pixel_mode == FT_PIXEL_MODE_MONO && row[x / 8] >> (7 - x % 8) & 1;
}

struct ik_ink ik_ink_of(const FT_GlyphSlotRec *glyph)
{
    const FT_Bitmap *bitmap = &glyph->bitmap;
    int width = (int)bitmap->width, left = width, right = 0, top = INT_MAX, bottom = 0;
    for (int y = 0; y < (int)bitmap->rows; y++) {
        int first = 0, end = width;
        while (first < width && !ik_bitmap_is_dark(bitmap, first, y))
            first++;
        if (first == width)
            continue;
        while (end > right && !ik_bitmap_is_dark(bitmap, end - 1, y))
            end--;
        left = IK_MIN(left, first);
        right = IK_MAX(right, end);
        top = IK_MIN(top, y);
        bottom = y + 1;
    }
    if (left >= right)
        return (struct ik_ink){0, 0, 0, 0};
    return (struct ik_ink){glyph->bitmap_left + left, glyph->bitmap_left + right,
                           glyph->bitmap_top - top, bottom - glyph->bitmap_top};
}
