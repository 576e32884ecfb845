// Chooses a text's size and breaks it into lines, so that it fits a box.
#ifndef IK_MEDIA_TEXT_LAYOUT_H
#define IK_MEDIA_TEXT_LAYOUT_H

#include "icekeys_media.h"
#include "media/text/line.h"

enum { IK_MOST_LINES = 256 };

struct ik_layout_rules {
    int width, height;
    int largest_size; // 0 for any.
    bool holds_size;  // That one is taken if it fits at all, however it must wrap.
    bool never_wraps; // Lines end only where the text says.
    bool is_one_line; // And not even there. Any width will do.
    bool has_margin;  // Of a pixel, if the text can afford it.
};

struct ik_layout {
    struct ik_type type;
    struct ik_line lines[IK_MOST_LINES];
    int line_count;
    bool wraps;
    enum ik_break worst_break;
    bool is_shortened;
    bool is_smaller; // Than the size that it was to hold.
    int margin;
};

// `setter` is left with the chosen type.
void ik_lay_out(struct ik_layout *layout, struct ik_setter *setter, const struct ik_type *types,
                size_t count, const struct ik_layout_rules *rules);

void ik_layout_draw(const struct ik_layout *layout, const struct ik_setter *setter,
                    const struct ik_canvas *canvas, icekeys_align align, icekeys_valign valign);

#endif
