#include "media/text/type.h"

#include "base/util.h"

#include <math.h>
#include <stdlib.h>
#include <utf8proc.h>

enum { SMALLEST_OUTLINE = 7 };

struct ladder {
    struct ik_type pattern, *types;
    size_t count;
};

// Returns false once the sizes are too large. The first size is always accepted.
static bool add_type(struct ladder *ladder, struct ik_sized_font own, int size, int cap_height)
{
    if (ladder->count == IK_MAX_TYPES || (cap_height > ladder->pattern.room && ladder->count > 0))
        return false;
    struct ik_type *type = &ladder->types[ladder->count++];
    *type = ladder->pattern;
    type->own = own;
    type->size = size;
    type->cap_height = cap_height;
    return true;
}

static int cap_height_of(struct ik_font *font, int width, int height, int size)
{
    ik_font_set_size(font, width, height);
    unsigned capital = ik_font_find(font, 'H');
    FT_GlyphSlot glyph = capital ? ik_font_render(font, capital) : NULL;
    int above = glyph ? ik_ink_of(glyph).above : 0;
    return above > 0 ? above : IK_MAX(1, size * 3 / 4);
}

// The steps grow with the size, because a large panel has far more sizes than are worth trying.
static void add_outline_sizes(struct ladder *ladder, struct ik_font *font, double widening)
{
    for (int size = SMALLEST_OUTLINE; size <= IK_MAX(2 * ladder->pattern.room, SMALLEST_OUTLINE);
         size += 1 + size / 40) {
        int width = (int)lround(size * widening);
        if (!add_type(ladder, (struct ik_sized_font){font, width, size, 1, 1, 0}, size,
                      cap_height_of(font, width, size, size)))
            return;
    }
}

static void add_multiples(struct ladder *ladder, struct ik_sized_font own, int size, int cap_height,
                          int first)
{
    for (own.across = own.down = first;
         add_type(ladder, own, size * own.down, cap_height * own.down);)
        own.across = own.down += 1 + own.down / 8;
}

static void add_custom_sizes(struct ladder *ladder, struct ik_font *font)
{
    if (FT_IS_SCALABLE(font->face)) {
        add_outline_sizes(ladder, font, ladder->pattern.pixel_shape);
        return;
    }
    for (int strike = 0; strike < font->face->num_fixed_sizes; strike++) {
        int size = IK_MAX(1, font->face->available_sizes[strike].height);
        add_multiples(ladder, (struct ik_sized_font){font, 1, strike, 1, 1, 0}, size,
                      cap_height_of(font, 1, strike, size), 1);
    }
}

// Sizes beyond the largest font are whole multiples of the two largest fonts.
static void add_built_in_sizes(struct ladder *ladder, enum ik_typeface typeface)
{
    struct ik_font *fonts = ladder->pattern.fonts->built_in, *largest[2] = {NULL, NULL};
    for (size_t i = IK_BUILT_IN_FONTS; i-- > 0;) {
        struct ik_font *font = &fonts[i];
        if (!(font->typefaces >> typeface & 1))
            continue;
        add_type(ladder, (struct ik_sized_font){font, 1, 0, 1, 1, 0}, font->size, font->cap_height);
        largest[1] = largest[0];
        largest[0] = font;
    }
    for (size_t i = 0; i < IK_COUNT(largest) && largest[i]; i++)
        add_multiples(ladder, (struct ik_sized_font){largest[i], 1, 0, 1, 1, 0}, largest[i]->size,
                      largest[i]->cap_height, 2);
}

static size_t count_letters_in(const struct ik_font *font, const struct ik_text *text)
{
    size_t count = 0;
    for (size_t i = 0; i < text->length; i++) {
        utf8proc_category_t category = utf8proc_category(text->codes[i]);
        count += category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ME &&
                 ik_font_find(font, text->codes[i]);
    }
    return count;
}

// Returns the font that decides which letters a typeface has. It is a small one, so that the
// letters exist at small sizes too. IK_FIXED, the last resort, is judged by its largest font.
static const struct ik_font *sample_of(const struct ik_fonts *fonts, enum ik_typeface typeface)
{
    enum { SMALL = 10 };
    const struct ik_font *font = fonts->built_in;
    if (typeface == IK_DEJAVU)
        return &fonts->dejavu;
    while (!(font->typefaces >> typeface & 1) || (font->size > SMALL && typeface != IK_FIXED))
        font++;
    return font;
}

static enum ik_typeface choose_typeface(const struct ik_fonts *fonts, const struct ik_text *text)
{
    enum ik_typeface best = IK_HELVETICA;
    size_t most = 0;
    for (enum ik_typeface typeface = IK_HELVETICA; typeface < IK_TYPEFACES; typeface++) {
        size_t count = count_letters_in(sample_of(fonts, typeface), text);
        best = count > most ? typeface : best;
        most = IK_MAX(most, count);
    }
    return best;
}

// Of two types of the same size, the one that is enlarged less comes first.
static int largest_first(const void *a, const void *b)
{
    const struct ik_type *first = a, *second = b;
    return first->size != second->size ? second->size - first->size
                                       : first->own.down - second->own.down;
}

size_t ik_types_for(struct ik_fonts *fonts, bool is_custom, const struct ik_text *text, int room,
                    double pixel_shape, struct ik_type types[IK_MAX_TYPES])
{
    struct ladder ladder = {{.fonts = fonts, .pixel_shape = pixel_shape, .room = room}, types, 0};
    enum ik_typeface typeface = is_custom ? IK_TYPEFACES : choose_typeface(fonts, text);
    if (is_custom)
        add_custom_sizes(&ladder, &fonts->custom);
    else if (typeface == IK_DEJAVU) // It is left as narrow on the glass as the bitmap fonts are.
        add_outline_sizes(&ladder, &fonts->dejavu, 1);
    else
        add_built_in_sizes(&ladder, typeface);
    qsort(types, ladder.count, sizeof types[0], largest_first);
    return ladder.count;
}

// Finds the largest built-in font that has the character and is about as tall as the type, or
// shorter.
static struct ik_sized_font borrow_built_in(const struct ik_type *type, int32_t code)
{
    struct ik_sized_font best = {.font = NULL};
    int tallest = 0;
    for (size_t i = 0; i < IK_BUILT_IN_FONTS; i++) {
        struct ik_font *font = &type->fonts->built_in[i];
        int times = (type->cap_height + 1) / font->cap_height;
        // An enlarged font looks coarse, so it scores a little lower.
        int height = times * font->cap_height - 2 * (times - 1);
        if (times > 0 && height > tallest && ik_font_find(font, code)) {
            best = (struct ik_sized_font){font, 1, 0, times, times, 0};
            tallest = height;
        }
    }
    return best;
}

// Unifont is sharp only at its own size, so it is shrunk only where that does not fit. Its square
// glyphs are centred on the capitals. Emoji are widened by a whole factor, to keep them as round as
// possible.
static struct ik_sized_font borrow_unifont(const struct ik_type *type, int32_t code)
{
    enum { MIDDLE = 6, ROUNDING = 6 };
    struct ik_font *font = &type->fonts->unifonts[code > 0xFFFF];
    if (!ik_font_find(font, code))
        return (struct ik_sized_font){.font = NULL};
    int size = type->room >= IK_UNIFONT_SIZE - 1 ? IK_UNIFONT_SIZE : type->room;
    int times = IK_MAX(1, (type->size + ROUNDING) / IK_UNIFONT_SIZE);
    bool is_picture = utf8proc_category(code) == UTF8PROC_CATEGORY_SO;
    int across = is_picture ? IK_MAX(1, (int)lround(times * type->pixel_shape)) : times;
    int rise = type->cap_height / 2 - times * MIDDLE * size / IK_UNIFONT_SIZE;
    return (struct ik_sized_font){
        font, size, size, across, times, is_picture || utf8proc_charwidth(code) == 2 ? rise : 0};
}

struct ik_sized_font ik_type_font_for(const struct ik_type *type, int32_t code)
{
    if (ik_font_find(type->own.font, code))
        return type->own;
    struct ik_sized_font sized = borrow_built_in(type, code);
    return sized.font ? sized : borrow_unifont(type, code);
}
