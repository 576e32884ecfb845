// Sets one line of a text: orders it, shapes it, and measures or draws its glyphs.
#ifndef IK_MEDIA_TEXT_LINE_H
#define IK_MEDIA_TEXT_LINE_H

#include "media/picture/canvas.h"
#include "media/text/type.h"

struct ik_line {
    size_t start, end;
    bool has_ellipsis;

    // ik_line_measure() fills in the rest. A digit counts with its whole cell, so that a changing
    // number does not shift.
    struct ik_ink ink;
    // The line has glyphs from the type's own font, or symbols as tall as its capitals.
    bool has_own_glyphs;
    bool has_shrunk_glyphs;
    int32_t missing; // A character that no font has, or 0.
};

struct ik_setter {
    const struct ik_text *text;
    const struct ik_type *type;
    FriBidiStrIndex *order; // Room for the whole text.
};

void ik_line_measure(const struct ik_setter *setter, struct ik_line *line);
// Draws the line with its leftmost dark pixel at `left`.
void ik_line_draw(const struct ik_setter *setter, const struct ik_line *line,
                  const struct ik_canvas *canvas, int left, int baseline);

static inline int ik_line_width(const struct ik_line *line)
{
    return line->ink.right - line->ink.left;
}

#endif
