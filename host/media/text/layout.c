#include "media/text/layout.h"

#include "base/util.h"

#include <limits.h>

// A line is positioned by the height of its capitals, so that neighbouring labels share a baseline
// whatever their letters.
static int rise_of(const struct ik_layout *layout, const struct ik_line *line)
{
    return line->has_own_glyphs ? layout->type.cap_height : line->ink.above;
}

// Returns the smallest distance between baselines that leaves an empty row between any two lines.
static int least_pitch(const struct ik_layout *layout, int line_count)
{
    int pitch = 0;
    for (const struct ik_line *line = layout->lines + 1; line < layout->lines + line_count; line++)
        pitch = IK_MAX(pitch, IK_MAX(line[-1].ink.below, 0) + 1 +
                                  IK_MAX(line->ink.above, rise_of(layout, line)));
    return pitch;
}

static int height_of(const struct ik_layout *layout, int line_count, int pitch)
{
    return layout->lines[0].ink.above + (line_count - 1) * pitch +
           layout->lines[line_count - 1].ink.below;
}

static bool is_too_tall(const struct ik_layout *layout, int height)
{
    return height_of(layout, layout->line_count, least_pitch(layout, layout->line_count)) > height;
}

static bool fits(const struct ik_setter *setter, struct ik_line *line, size_t end, int width)
{
    line->end = end;
    ik_line_measure(setter, line);
    return ik_line_width(line) <= width;
}

// Given that `end` does not fit, returns the furthest end that does. Returns the line's start if
// none does.
static size_t furthest_end(const struct ik_setter *setter, struct ik_line *line, size_t end,
                           int width)
{
    size_t good = line->start;
    while (end - good > 1) {
        size_t middle = (good + end) / 2;
        *(fits(setter, line, middle, width) ? &good : &end) = middle;
    }
    return good;
}

// Breaks a line that is too wide at the best place. Returns the kind of break, or IK_NO_BREAK if
// not even one letter fits.
static enum ik_break break_line(const struct ik_setter *setter, struct ik_line *line, size_t end,
                                int width)
{
    enum ik_break best = IK_NO_BREAK;
    size_t best_end = line->start + 1;
    for (size_t at = furthest_end(setter, line, end, width); at > line->start; at--) {
        enum ik_break here = ik_text_break_at(setter->text, at);
        best_end = here < best ? at : best_end;
        best = IK_MIN(best, here);
    }
    fits(setter, line, best_end, width);
    return best;
}

// Sets as many lines as there is room for, and at least one. True if that is all of the text.
static bool wrap(struct ik_layout *layout, struct ik_setter *setter, const struct ik_type *type,
                 const struct ik_layout_rules *rules)
{
    const struct ik_text *text = setter->text;
    layout->type = *type;
    layout->line_count = 0;
    layout->wraps = false;
    layout->worst_break = IK_BETWEEN_WORDS;
    setter->type = &layout->type;
    for (size_t start = 0; start < text->length;) {
        // Bound the search: a line cannot hold more letters than it has pixels. The factor of two
        // allows for combining accents.
        size_t end = start, longest = rules->is_one_line ? SIZE_MAX : 2 * (size_t)rules->width;
        while (end < text->length && end - start < longest &&
               (text->codes[end] != '\n' || rules->is_one_line))
            end++;
        struct ik_line *line = &layout->lines[layout->line_count++];
        *line = (struct ik_line){.start = start};
        if (!fits(setter, line, end, rules->is_one_line ? INT_MAX : rules->width)) {
            enum ik_break taken = break_line(setter, line, end, rules->width);
            layout->worst_break = IK_MAX(layout->worst_break, taken);
            layout->wraps = true;
        }
        if (is_too_tall(layout, rules->height)) {
            layout->line_count = IK_MAX(layout->line_count - 1, 1);
            return false;
        }
        start = line->end + (line->end < text->length && text->codes[line->end] <= ' ');
        if (start < text->length &&
            (layout->line_count == IK_MOST_LINES || (layout->wraps && rules->never_wraps)))
            return false;
    }
    return layout->worst_break != IK_NO_BREAK;
}

// Scores a layout by its font size. Wrapping lowers the score, so it is chosen only if it allows a
// much larger size. The worse the break, the larger the gain must be.
static int merit_of(const struct ik_layout *layout, const struct ik_layout_rules *rules)
{
    static const int percent[] = {[IK_BETWEEN_WORDS] = 78, [IK_AT_A_SEAM] = 55};
    if (layout->worst_break == IK_INSIDE_A_WORD)
        return layout->type.size;
    bool is_free = !layout->wraps || (rules->holds_size && layout->worst_break == IK_BETWEEN_WORDS);
    return 1000 * layout->type.size * (is_free ? 100 : percent[layout->worst_break]);
}

static void end_in_ellipsis(struct ik_layout *layout, const struct ik_setter *setter, int width)
{
    struct ik_line *last = &layout->lines[layout->line_count - 1];
    size_t end = last->end;
    last->has_ellipsis = layout->is_shortened = true;
    if (!fits(setter, last, end, width))
        end = furthest_end(setter, last, end, width);
    while (end > last->start && setter->text->codes[end - 1] == ' ')
        end--;
    fits(setter, last, end, width);
}

static void fill_box(struct ik_layout *layout, struct ik_setter *setter,
                     const struct ik_type *types, size_t count, const struct ik_layout_rules *rules)
{
    const struct ik_type *smallest = &types[count - 1], *best = NULL;
    while (types < smallest && rules->largest_size > 0 && types->size > rules->largest_size)
        types++;
    int best_merit = 0;
    for (const struct ik_type *type = types;
         type <= smallest && 1000 * 100 * type->size > best_merit; type++) {
        if (wrap(layout, setter, type, rules) && merit_of(layout, rules) > best_merit) {
            best = type;
            best_merit = merit_of(layout, rules);
        }
    }
    if (!best || best->size != layout->type.size || best->own.font != layout->type.own.font)
        wrap(layout, setter, best ? best : smallest, rules);
    layout->is_smaller = rules->holds_size && layout->type.size < types->size;
    layout->is_shortened = false;
    if (!best)
        end_in_ellipsis(layout, setter, rules->is_one_line ? INT_MAX : rules->width);
}

// Below this size, type is not bold.
enum { SMALLEST_BOLD = 8 };

static int loss_of(const struct ik_layout *layout)
{
    return layout->is_smaller + (int)layout->worst_break + (layout->type.size < SMALLEST_BOLD);
}

void ik_lay_out(struct ik_layout *layout, struct ik_setter *setter, const struct ik_type *types,
                size_t count, const struct ik_layout_rules *rules)
{
    layout->margin = 0;
    fill_box(layout, setter, types, count, rules);
    if (!rules->has_margin || layout->is_shortened || IK_MIN(rules->width, rules->height) <= 2)
        return;
    int loss = loss_of(layout);
    struct ik_layout_rules inner = *rules;
    inner.width -= 2;
    inner.height -= 2;
    fill_box(layout, setter, types, count, &inner);
    if (!layout->is_shortened && loss_of(layout) <= loss)
        layout->margin = 1;
    else
        fill_box(layout, setter, types, count, rules);
}

static int first_baseline(const struct ik_layout *layout, int pitch, int height,
                          icekeys_valign valign)
{
    const struct ik_line *first = layout->lines, *last = &layout->lines[layout->line_count - 1];
    int rise = rise_of(layout, first), span = (layout->line_count - 1) * pitch;
    int drop = last->has_own_glyphs ? 0 : last->ink.below;
    int baseline = rise + (height - rise - span - drop) / 2;
    if (valign == ICEKEYS_VALIGN_TOP)
        baseline = rise;
    else if (valign == ICEKEYS_VALIGN_BOTTOM)
        baseline = height - span - (last->has_own_glyphs ? (rise_of(layout, last) + 1) / 4 : drop);
    return IK_MAX(IK_MIN(baseline, height - span - last->ink.below), first->ink.above);
}

void ik_layout_draw(const struct ik_layout *layout, const struct ik_setter *setter,
                    const struct ik_canvas *canvas, icekeys_align align, icekeys_valign valign)
{
    int count = layout->line_count;
    if (count == 0)
        return;
    int pitch = least_pitch(layout, count), roomy = layout->type.cap_height * 4 / 3 + 1;
    int margin = layout->margin, height = canvas->height - 2 * margin;
    while (pitch < roomy && height_of(layout, count, pitch + 1) <= height)
        pitch++;
    int baseline = margin + first_baseline(layout, pitch, height, valign);
    for (const struct ik_line *line = layout->lines; line < layout->lines + count; line++) {
        int spare = canvas->width - 2 * margin - ik_line_width(line);
        int left = align == ICEKEYS_ALIGN_LEFT ? 0 : spare / (align == ICEKEYS_ALIGN_RIGHT ? 1 : 2);
        ik_line_draw(setter, line, canvas, margin + left, baseline);
        baseline += pitch;
    }
}
