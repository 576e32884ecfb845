#include "media/text/label.h"

#include "base/util.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { MOST_BYTES = 65536, MOST_LINES = 256, WIDEST_STRIP = 1 << 20, ELLIPSIS = 0x2026 };

// Keeps line ends, and otherwise leaves single spaces between words alone.
static size_t tidy(int32_t *codes, size_t length)
{
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        int32_t code = codes[i] != '\n' && codes[i] <= ' ' ? ' ' : codes[i];
        if (code == '\n' && kept > 0 && codes[kept - 1] == ' ')
            kept--;
        if (code != ' ' || (kept > 0 && codes[kept - 1] > ' '))
            codes[kept++] = code;
    }
    while (kept > 0 && codes[kept - 1] <= ' ')
        kept--;
    return kept;
}

icekeys_status ik_label_init(struct ik_label *label, struct ik_fonts *fonts, const char *font_path,
                             const char *text, struct ik_error *error)
{
    const utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_IGNORE;
    *label = (struct ik_label){.fonts = fonts, .font_path = font_path};
    size_t bytes = strlen(text), room = 4 * bytes + 1;
    if (bytes > MOST_BYTES)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "the label is over 64 KiB: shorten it");
    label->codes = calloc(room, sizeof label->codes[0]);
    if (!label->codes)
        return ik_fail_memory(error);

    utf8proc_ssize_t length = utf8proc_decompose((const uint8_t *)text, (utf8proc_ssize_t)bytes,
                                                 label->codes, (utf8proc_ssize_t)room, options);
    if (length >= 0)
        length = utf8proc_normalize_utf32(label->codes, length, options);
    if (length < 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "the label is not valid UTF-8: convert it");
    label->length = tidy(label->codes, (size_t)length);
    return ICEKEYS_OK;
}

void ik_label_release(struct ik_label *label)
{
    free(label->codes);
    label->codes = NULL;
}

// A line as it is being set, and how far its ink reaches.
struct pen {
    struct ik_label *label;
    const struct ik_type *type;
    struct ik_canvas *canvas; // NULL to measure only.
    int x, baseline, last_advance;
    int ink_left, ink_right;
    bool shrunk;
};

static struct pen new_pen(struct ik_label *label, const struct ik_type *type)
{
    return (struct pen){.label = label, .type = type, .ink_left = INT_MAX, .ink_right = INT_MIN};
}

static int ink_width(const struct pen *pen)
{
    return pen->ink_right > pen->ink_left ? pen->ink_right - pen->ink_left : 0;
}

static void put_dot(struct pen *pen, int left, int top, int size)
{
    const struct ik_canvas *canvas = pen->canvas;
    pen->ink_left = IK_MIN(pen->ink_left, left);
    pen->ink_right = IK_MAX(pen->ink_right, left + size);
    for (int y = IK_MAX(top, 0); canvas && y < IK_MIN(top + size, canvas->height); y++)
        for (int x = IK_MAX(left, 0); x < IK_MIN(left + size, canvas->width); x++)
            ik_canvas_row(canvas, y)[x] = 0;
}

static void put_character(struct pen *pen, int32_t code)
{
    struct ik_glyph glyph = ik_fonts_glyph(pen->label->fonts, pen->type, code == '\n' ? ' ' : code);
    pen->shrunk |= glyph.source == IK_SHRUNK_GLYPH;
    if (glyph.source == IK_MISSING_GLYPH && pen->canvas)
        pen->label->missing = code;
    // In fonts of fixed width, an accent that could not be composed has a cell of its own.
    if (utf8proc_category(code) == UTF8PROC_CATEGORY_MN && glyph.advance > 0)
        pen->x -= pen->last_advance;

    for (unsigned y = 0; y < glyph.bitmap->rows; y++)
        for (unsigned x = 0; x < glyph.bitmap->width; x++)
            if (ik_glyph_is_dark(&glyph, x, y))
                put_dot(pen, pen->x + glyph.left + (int)x * glyph.scale,
                        pen->baseline - glyph.top + (int)y * glyph.scale, glyph.scale);
    pen->x += pen->last_advance = glyph.advance;
}

struct line {
    size_t start, end;
    bool has_ellipsis;
};

static void put_line(struct pen *pen, const struct line *line)
{
    for (size_t i = line->start; i < line->end; i++)
        put_character(pen, pen->label->codes[i]);
    if (line->has_ellipsis && FT_Get_Char_Index(pen->type->face, ELLIPSIS))
        put_character(pen, ELLIPSIS);
    else
        for (int dot = 0; dot < 3 * line->has_ellipsis; dot++)
            put_character(pen, '.');
}

struct layout {
    const struct ik_type *type;
    struct line lines[MOST_LINES];
    int line_count;
    bool whole, breaks_words, shrunk;
};

// Where the line that begins at `start` must end. A word too long for any line is broken.
static size_t end_of_line(struct ik_label *label, struct layout *layout, size_t start, int width)
{
    const int32_t *codes = label->codes;
    struct pen pen = new_pen(label, layout->type);
    size_t last_break = start, at = start;
    for (; at < label->length && codes[at] != '\n'; at++) {
        if (codes[at] == ' ' || (at > start && codes[at - 1] == '-'))
            last_break = at;
        put_character(&pen, codes[at]);
        layout->shrunk |= pen.shrunk;
        if (ink_width(&pen) <= width)
            continue;
        layout->breaks_words |= last_break == start;
        layout->whole &= at > start;
        return last_break > start ? last_break : IK_MAX(at, start + 1);
    }
    return at;
}

static void wrap(struct ik_label *label, const struct ik_type *type, int width, int height,
                 struct layout *layout)
{
    int most_lines = IK_MAX(1, IK_MIN(height / type->height, MOST_LINES));
    *layout = (struct layout){.type = type, .whole = true};
    size_t start = 0;
    while (start < label->length && layout->line_count < most_lines) {
        size_t end = end_of_line(label, layout, start, width);
        layout->lines[layout->line_count++] = (struct line){start, end, false};
        start = end + (end < label->length && label->codes[end] <= ' ');
    }
    layout->whole &= start >= label->length;
}

// The largest size at which no word is broken; else the largest at which all is there; else
// the smallest.
static void choose_layout(struct ik_label *label, const struct ik_type *types, size_t count,
                          int width, int height, struct layout *layout)
{
    for (int compromise = 0; compromise < 3; compromise++) {
        for (size_t i = 0; i < count; i++) {
            wrap(label, &types[i], width, height, layout);
            if (layout->whole && (compromise > 0 || !layout->breaks_words) &&
                (compromise > 1 || !layout->shrunk))
                return;
        }
    }
}

static struct pen measure(struct ik_label *label, const struct ik_type *type,
                          const struct line *line)
{
    struct pen pen = new_pen(label, type);
    put_line(&pen, line);
    return pen;
}

static void end_in_ellipsis(struct ik_label *label, struct layout *layout, int width)
{
    struct line *last = &layout->lines[layout->line_count - 1];
    last->has_ellipsis = label->shortened = true;
    for (; last->end > last->start; last->end--) {
        struct pen pen = measure(label, layout->type, last);
        if (ink_width(&pen) <= width && label->codes[last->end - 1] != ' ')
            return;
    }
}

static void draw_centred(struct ik_label *label, const struct ik_type *type,
                         const struct line *line, struct ik_canvas *canvas, int top)
{
    struct pen measured = measure(label, type, line), pen = new_pen(label, type);
    if (ink_width(&measured) == 0)
        return;
    pen.canvas = canvas;
    pen.x = (canvas->width - ink_width(&measured)) / 2 - measured.ink_left;
    pen.baseline = top + type->ascent;
    put_line(&pen, line);
}

icekeys_status ik_label_draw(struct ik_label *label, struct ik_canvas *canvas, int top,
                             struct ik_error *error)
{
    struct ik_type types[IK_MAX_TYPE_SIZES];
    struct layout layout = {.whole = true};
    size_t count = 0;
    int height = canvas->height - top;
    IK_TRY(ik_fonts_sizes(label->fonts, label->font_path, height, types, &count, error));
    choose_layout(label, types, count, canvas->width, height, &layout);
    if (!layout.whole)
        end_in_ellipsis(label, &layout, canvas->width);

    for (int i = 0; i < layout.line_count; i++)
        draw_centred(label, layout.type, &layout.lines[i], canvas,
                     top + (height - layout.line_count * layout.type->height) / 2 +
                         i * layout.type->height);
    return ICEKEYS_OK;
}

icekeys_status ik_label_draw_strip(struct ik_label *label, struct ik_canvas *strip, int height,
                                   struct ik_error *error)
{
    struct ik_type types[IK_MAX_TYPE_SIZES];
    size_t count = 0;
    IK_TRY(ik_fonts_sizes(label->fonts, label->font_path, height, types, &count, error));
    const struct line all = {0, label->length, false};
    struct pen pen = measure(label, &types[0], &all);
    if (ink_width(&pen) > WIDEST_STRIP ||
        (int64_t)ink_width(&pen) * height > INT64_C(64) * WIDEST_STRIP)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the label is too long to scroll: shorten it");

    IK_TRY(ik_canvas_init(strip, ink_width(&pen) + 1, height, error));
    draw_centred(label, &types[0], &all, strip, (height - types[0].height) / 2);
    return ICEKEYS_OK;
}
