// Chooses a text's size and breaks it into lines, so that it fits a box.
#ifndef IK_MEDIA_TEXT_LAYOUT_H
#define IK_MEDIA_TEXT_LAYOUT_H

#include "icekeys_media.h"
#include "media/text/line.h"

enum { IK_MOST_LINES = 256 };

struct ik_layout_rules {
    int width, height;
    int largest_size; // 0 for any.
    bool holds_size;  // Use `largest_size` if it fits, even if the text must wrap between words.
    bool never_wraps; // Lines end only at the text's own newlines.
    bool is_one_line; // Newlines are ignored too, and the width is unlimited.
    bool has_margin;  // Keep a margin of one pixel, if the text does not suffer for it.
};

struct ik_layout {
    struct ik_type type;
    struct ik_line lines[IK_MOST_LINES];
    int line_count;
    bool wraps;
    enum ik_break worst_break;
    bool is_shortened;
    bool is_smaller; // The text did not fit in the size that `holds_size` asked for.
    int margin;
};

// `setter` is left with the chosen type.
void ik_lay_out(struct ik_layout *layout, struct ik_setter *setter, const struct ik_type *types,
                size_t count, const struct ik_layout_rules *rules);

void ik_layout_draw(const struct ik_layout *layout, const struct ik_setter *setter,
                    const struct ik_canvas *canvas, icekeys_align align, icekeys_valign valign);

#endif
