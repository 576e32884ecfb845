#include "media/text/line.h"

#include "base/util.h"
#include "media/text/symbols.h"

#include <hb-ot.h>
#include <limits.h>

enum { NO_BREAK_SPACE = 0xA0, ELLIPSIS = 0x2026, REPLACEMENT = 0xFFFD };

struct pen {
    const struct ik_setter *setter;
    struct ik_line *line;
    const struct ik_canvas *canvas; // NULL to measure only.
    int x, baseline, last_advance;
};

static void put_block(const struct pen *pen, int left, int top, int width, int height)
{
    const struct ik_canvas *canvas = pen->canvas;
    for (int y = IK_MAX(top, 0); y < IK_MIN(top + height, canvas->height); y++)
        for (int x = IK_MAX(left, 0); x < IK_MIN(left + width, canvas->width); x++)
            ik_canvas_row(canvas, y)[x] = 0;
}

static void extend_ink(const struct pen *pen, struct ik_ink ink)
{
    struct ik_ink *all = &pen->line->ink;
    if (ink.left < ink.right)
        *all = (struct ik_ink){IK_MIN(all->left, ink.left), IK_MAX(all->right, ink.right),
                               IK_MAX(all->above, ink.above), IK_MAX(all->below, ink.below)};
}

static int letter_spacing(int cap_height)
{
    return 1 + cap_height / 12;
}

static void put_symbol(struct pen *pen, const struct ik_symbol *symbol)
{
    int width = ik_symbol_width(symbol), spacing = letter_spacing(symbol->height);
    pen->x += spacing / 2;
    for (int y = 0; y < symbol->height && pen->canvas; y++)
        for (int x = 0; x < width; x++)
            if (ik_symbol_is_dark(symbol, x, y))
                put_block(pen, pen->x + x, pen->baseline - symbol->height + y, 1, 1);
    extend_ink(pen, (struct ik_ink){pen->x, pen->x + width, symbol->height, 0});
    pen->line->has_own_glyphs = true;
    pen->x += width + spacing;
}

struct glyph {
    unsigned number;
    int32_t code; // The character that the glyph stands for, or the first of several.
    bool is_shaped, runs_backwards;
    int right, up, advance; // From HarfBuzz if `is_shaped`, in the font's own pixels.
};

static void put_bitmap(const struct pen *pen, const struct ik_sized_font *sized,
                       const FT_GlyphSlotRec *slot, int left, int rise)
{
    for (int y = 0; y < (int)slot->bitmap.rows; y++)
        for (int x = 0; x < (int)slot->bitmap.width; x++)
            if (ik_bitmap_is_dark(&slot->bitmap, x, y))
                put_block(pen, left + (slot->bitmap_left + x) * sized->across,
                          pen->baseline - rise + (y - slot->bitmap_top) * sized->down,
                          (1 + sized->font->widening) * sized->across, sized->down);
}

static bool has_digit_cell(const struct pen *pen, int32_t code)
{
    bool stands_alone = pen->line->end - pen->line->start == 1 && !pen->setter->text->is_padded;
    return code == IK_FIGURE_SPACE || (code >= '0' && code <= '9' && !stands_alone);
}

static hb_script_t script_of(int32_t code)
{
    return hb_unicode_script(hb_unicode_funcs_get_default(), (hb_codepoint_t)code);
}

// A bitmap font has no kerning or positions for accents, so its glyphs are spaced here.
static void space_bitmap(const struct pen *pen, const struct ik_sized_font *sized,
                         const FT_GlyphSlotRec *slot, struct ik_ink ink, struct glyph *glyph)
{
    const struct ik_font *font = sized->font;
    bool joins = script_of(glyph->code) == HB_SCRIPT_ARABIC;
    glyph->right = glyph->up = 0;
    glyph->advance =
        (int)((slot->advance.x + 32) / 64) + (slot->advance.x > 0 ? font->widening : 0);
    if (ik_is_combining(glyph->code) && glyph->advance > 0) {
        int base = glyph->runs_backwards ? 0 : pen->last_advance / sized->across;
        glyph->right = glyph->runs_backwards ? 0 : -(base + ink.left + ink.right) / 2;
        glyph->advance = 0;
    } else if (font->is_tight && glyph->code == ' ') {
        glyph->advance = (font->cap_height + 1) / 3;
    } else if (font->is_tight && !joins && !has_digit_cell(pen, glyph->code) &&
               ink.left < ink.right) {
        glyph->right = -ink.left;
        glyph->advance = ink.right - ink.left + letter_spacing(font->cap_height);
    }
}

static void put_glyph(struct pen *pen, const struct ik_sized_font *sized, struct glyph glyph)
{
    FT_GlyphSlot slot = ik_font_render(sized->font, glyph.number);
    if (!slot) {
        pen->line->missing = glyph.code;
        return;
    }
    struct ik_ink ink = ik_ink_of(slot);
    ink.right += ink.left < ink.right ? sized->font->widening : 0;
    if (!glyph.is_shaped)
        space_bitmap(pen, sized, slot, ink, &glyph);
    int left = pen->x + glyph.right * sized->across, rise = sized->rise + glyph.up * sized->down;
    if (pen->canvas && glyph.code != IK_FIGURE_SPACE)
        put_bitmap(pen, sized, slot, left, rise);
    if (has_digit_cell(pen, glyph.code)) {
        ink.left = 0;
        ink.right = glyph.advance - 1;
    }
    extend_ink(pen,
               (struct ik_ink){left + ink.left * sized->across, left + ink.right * sized->across,
                               rise + ink.above * sized->down, ink.below * sized->down - rise});
    pen->line->has_own_glyphs |= sized->font == pen->setter->type->own.font && ink.left < ink.right;
    pen->line->has_shrunk_glyphs |= sized->font != pen->setter->type->own.font &&
                                    sized->height > 0 && sized->height < IK_UNIFONT_SIZE;
    pen->last_advance = glyph.advance > 0 ? glyph.advance * sized->across : pen->last_advance;
    pen->x += glyph.advance * sized->across;
}

static void put_character(struct pen *pen, struct ik_sized_font sized, int32_t code,
                          bool runs_backwards)
{
    if (!sized.font) {
        pen->line->missing = code;
        code = REPLACEMENT;
        sized = ik_type_font_for(pen->setter->type, code);
    }
    if (!sized.font)
        return;
    ik_font_set_size(sized.font, sized.width, sized.height);
    unsigned number = ik_font_find(sized.font, code == IK_FIGURE_SPACE ? '0' : code);
    put_glyph(pen, &sized,
              (struct glyph){.number = number, .code = code, .runs_backwards = runs_backwards});
}

static int whole_pixels(hb_position_t position)
{
    return (position + 32) >> 6;
}

static void put_shaped(struct pen *pen, const struct ik_sized_font *sized, size_t start, size_t end,
                       bool runs_backwards)
{
    const hb_feature_t even_digits = {HB_TAG('t', 'n', 'u', 'm'), 1, 0, UINT_MAX};
    const int32_t *codes = pen->setter->text->codes;
    hb_buffer_t *buffer = pen->setter->type->fonts->buffer;
    ik_font_set_size(sized->font, sized->width, sized->height);
    hb_buffer_clear_contents(buffer);
    hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
    hb_buffer_set_cluster_level(buffer, HB_BUFFER_CLUSTER_LEVEL_MONOTONE_CHARACTERS);
    hb_buffer_add_utf32(buffer, (const uint32_t *)codes, (int)pen->line->end, (unsigned)start,
                        (int)(end - start));
    hb_buffer_set_direction(buffer, runs_backwards ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_language(buffer, hb_language_from_string("und", -1));
    hb_buffer_guess_segment_properties(buffer);
    hb_shape(ik_font_shaper(sized->font), buffer, &even_digits, 1);

    unsigned count = 0;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(buffer, NULL);
    for (unsigned i = 0; i < count; i++)
        put_glyph(pen, sized,
                  (struct glyph){glyphs[i].codepoint, codes[glyphs[i].cluster], true,
                                 runs_backwards, whole_pixels(places[i].x_offset),
                                 whole_pixels(places[i].y_offset),
                                 whole_pixels(places[i].x_advance)});
}

// Chooses the font for a character. A combining accent uses the font of its letter, if that font
// has it.
static struct ik_sized_font font_at(const struct pen *pen, size_t at)
{
    const struct ik_type *type = pen->setter->type;
    const int32_t *codes = pen->setter->text->codes;
    size_t base = at;
    while (base > pen->line->start && at - base < 8 &&
           (ik_is_combining(codes[base]) || ik_is_invisible(codes[base])))
        base--;
    if (codes[base] == IK_FIGURE_SPACE || codes[base] == '\n' || ik_is_invisible(codes[base]))
        return ik_type_font_for(type, '0');
    struct ik_sized_font sized = ik_type_font_for(type, codes[base]);
    bool serves = base == at || ik_is_invisible(codes[at]) ||
                  (sized.font && ik_font_find(sized.font, codes[at]));
    return serves ? sized : ik_type_font_for(type, codes[at]);
}

// A symbol is drawn from geometry only if the user's own font lacks it.
static struct ik_symbol symbol_at(const struct pen *pen, size_t at)
{
    const struct ik_type *type = pen->setter->type;
    int32_t code = pen->setter->text->codes[at];
    struct ik_symbol symbol = ik_symbol_for(code, type->cap_height, type->pixel_shape);
    if (symbol.parts && type->own.font == &type->fonts->custom &&
        ik_font_find(type->own.font, code))
        symbol.parts = NULL;
    return symbol;
}

static int level_at(const struct pen *pen, size_t at)
{
    return pen->setter->text->levels ? pen->setter->text->levels[at] : 0;
}

// For a font that cannot join Arabic by itself, HarfBuzz 6 picks wrong glyphs.
static bool can_be_shaped(const struct pen *pen, const struct ik_sized_font *sized, size_t at)
{
    int32_t code = pen->setter->text->codes[at];
    return sized->font && FT_IS_SCALABLE(sized->font->face) && code != IK_FIGURE_SPACE &&
           code != '\n' && !symbol_at(pen, at).parts &&
           (script_of(code) != HB_SCRIPT_ARABIC ||
            hb_ot_layout_has_substitution(hb_font_get_face(ik_font_shaper(sized->font))));
}

static bool joins_script(hb_script_t *script, int32_t code)
{
    hb_script_t own = script_of(code);
    if (own == HB_SCRIPT_COMMON || own == HB_SCRIPT_INHERITED)
        return true;
    *script = *script == HB_SCRIPT_COMMON ? own : *script;
    return *script == own;
}

// Sets the run of characters from this place on that share a font, a direction and a script.
// Returns its length.
static size_t put_run(struct pen *pen, const struct ik_sized_font *sized, size_t place)
{
    const FriBidiStrIndex *order = pen->setter->order;
    size_t first = (size_t)order[place], count = 0;
    int level = level_at(pen, first);
    for (hb_script_t script = HB_SCRIPT_COMMON; place + count < pen->line->end; count++) {
        size_t at = (size_t)order[place + count];
        struct ik_sized_font other = font_at(pen, at);
        if (at != (level % 2 ? first - count : first + count) || level_at(pen, at) != level ||
            !can_be_shaped(pen, sized, at) || other.font != sized->font ||
            other.across != sized->across || other.rise != sized->rise ||
            !joins_script(&script, pen->setter->text->codes[at]))
            break;
    }
    size_t start = level % 2 ? first + 1 - count : first;
    put_shaped(pen, sized, start, start + count, level % 2);
    return count;
}

static void put_unshaped(struct pen *pen, struct ik_sized_font sized, size_t at)
{
    const struct ik_text *text = pen->setter->text;
    int32_t code = text->codes[at], form = text->forms ? (int32_t)text->forms[at] : code;
    if (ik_is_invisible(code) || form == FRIBIDI_CHAR_FILL)
        return;
    if (form != code && sized.font && ik_font_find(sized.font, form))
        code = form;
    put_character(pen, sized, code == '\n' || code == NO_BREAK_SPACE ? ' ' : code,
                  level_at(pen, at) % 2);
}

static void put_ellipsis(struct pen *pen)
{
    const struct ik_type *type = pen->setter->type;
    // In the smallest fonts, the dots of the ellipsis touch, so three full stops are used.
    bool has_one = type->cap_height > 8 && ik_font_find(type->own.font, ELLIPSIS);
    for (int dots = has_one ? 1 : 3; dots > 0; dots--)
        put_character(pen, ik_type_font_for(type, has_one ? ELLIPSIS : '.'),
                      has_one ? ELLIPSIS : '.', false);
}

static void put_line(struct pen *pen)
{
    const struct ik_text *text = pen->setter->text;
    struct ik_line *line = pen->line;
    *line = (struct ik_line){line->start, line->end, line->has_ellipsis,
                             .ink = {INT_MAX, INT_MIN, INT_MIN, INT_MIN}};
    ik_text_reorder(text, line->start, line->end, pen->setter->order);
    if (line->has_ellipsis && text->begins_at_the_right)
        put_ellipsis(pen);
    for (size_t place = line->start, count = 0; place < line->end; place += count) {
        size_t at = (size_t)pen->setter->order[place];
        struct ik_symbol symbol = symbol_at(pen, at);
        struct ik_sized_font sized = font_at(pen, at);
        count = 1;
        if (symbol.parts)
            put_symbol(pen, &symbol);
        else if (can_be_shaped(pen, &sized, at))
            count = put_run(pen, &sized, place);
        else
            put_unshaped(pen, sized, at);
    }
    if (line->has_ellipsis && !text->begins_at_the_right)
        put_ellipsis(pen);
    if (line->ink.left >= line->ink.right) {
        line->ink = (struct ik_ink){0, 0, 0, 0};
        line->has_own_glyphs = true;
    }
}

void ik_line_measure(const struct ik_setter *setter, struct ik_line *line)
{
    put_line(&(struct pen){.setter = setter, .line = line});
}

void ik_line_draw(const struct ik_setter *setter, const struct ik_line *line,
                  const struct ik_canvas *canvas, int left, int baseline)
{
    struct ik_line drawn = *line;
    put_line(&(struct pen){setter, &drawn, canvas, left - line->ink.left, baseline, 0});
}
