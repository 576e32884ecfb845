#include "media/play/label_content.h"

#include "base/util.h"
#include "media/text/label.h"

#include <math.h>

// Rows that the smallest type needs, and that a bar needs for an outline.
enum { FEWEST_TEXT_ROWS = 6, FEWEST_OUTLINED_ROWS = 5, MARKER_WIDTH = 3 };

struct bands {
    struct ik_canvas title, icon, text, bar; // Of no height where there is none.
    int text_top;
    icekeys_title_style title_style;
};

static struct bands divide(const struct ik_label_content *content, const struct ik_canvas *canvas)
{
    const icekeys_label_options *options = &content->options;
    int side = IK_MIN(canvas->height, canvas->width), spacing = 1 + side / 64;
    // An underline or a bar behind the title takes one more row. The smallest keys cannot spare it
    // if they also show a level.
    icekeys_title_style style =
        options->has_level && side <= 16 ? ICEKEYS_TITLE_PLAIN : options->title_style;
    int fewest = FEWEST_TEXT_ROWS + (style != ICEKEYS_TITLE_PLAIN);
    int title = options->title && options->title[0] ? IK_MAX(side * 5 / 16, fewest) : 0;
    int bar = options->has_level ? IK_MAX((side + 2) / 5, 3) : 0;
    // On the smallest keys, the level bar shrinks so that the text keeps its minimum height.
    bar = IK_MIN(bar, canvas->height - title - FEWEST_TEXT_ROWS - 2 * spacing);
    int top = title > 0 ? title + spacing : 0,
        rest = canvas->height - top - (bar > 0 ? bar + spacing : 0);

    // The title's margin is taken from the space under it, so that the text keeps its size.
    int title_top = options->has_margin && style != ICEKEYS_TITLE_ON_A_BAR;

    int text = rest;
    if (options->icon && !content->text[0])
        text = 0;
    else if (options->icon)
        text = IK_MIN(IK_MAX(options->type_size ? options->type_size : rest / 3, FEWEST_TEXT_ROWS),
                      rest * 2 / 3);
    int icon = options->icon ? IK_MAX(rest - text - (text > 0 ? spacing : 0), 1) : 0;
    return (struct bands){ik_canvas_band(canvas, title_top, title),
                          ik_canvas_band(canvas, top, icon),
                          ik_canvas_band(canvas, top + rest - text, text),
                          ik_canvas_band(canvas, canvas->height - bar, bar),
                          top + rest - text,
                          style};
}

static icekeys_status describe_text(const struct ik_label_content *content,
                                    const struct ik_canvas *band,
                                    const struct ik_renderer *renderer, struct ik_label *label)
{
    const icekeys_label_options *options = &content->options;
    *label = (struct ik_label){.fonts = renderer->fonts,
                               .font_path = options->font,
                               .align = options->align,
                               .valign = options->valign,
                               .size = options->type_size,
                               .holds_size = options->type_size > 0 || options->size_of};
    if (options->size_of) {
        struct ik_label sample = *label;
        sample.utf8 = options->size_of;
        sample.never_wraps = true;
        IK_TRY(ik_label_measure(&sample, band, &label->size, renderer->error));
    }
    // At the largest size, too few letters of a scrolling line would be visible at once.
    if (options->scroll && label->size == 0 && band->height > 16)
        label->size = band->height * 4 / 5;
    label->utf8 = content->text;
    label->has_margin = options->has_margin && !options->scroll;
    return ICEKEYS_OK;
}

icekeys_status ik_label_content_measure(const struct ik_label_content *content,
                                        const struct ik_render_buffer *buffer,
                                        const struct ik_renderer *renderer, int *size)
{
    struct bands bands = divide(content, &buffer->canvas);
    struct ik_label label;
    IK_TRY(describe_text(content, &bands.text, renderer, &label));
    return ik_label_measure(&label, &bands.text, size, renderer->error);
}

static icekeys_status draw_text(const struct ik_label_content *content, const struct bands *bands,
                                struct ik_render_buffer *buffer, const struct ik_renderer *renderer)
{
    struct ik_label label;
    IK_TRY(describe_text(content, &bands->text, renderer, &label));
    label.warnings = renderer->warnings;
    if (!content->options.scroll)
        return ik_label_draw(&label, &bands->text, renderer->error);
    buffer->strip.top = bands->text_top;
    return ik_label_draw_strip(&label, &bands->text, &buffer->strip.line,
                               &buffer->strip.moves_right, renderer->error);
}

static icekeys_status draw_title(const struct ik_label_content *content, const struct bands *bands,
                                 const struct ik_renderer *renderer)
{
    const struct ik_canvas *band = &bands->title;
    icekeys_title_style style = bands->title_style;
    bool is_plain = style == ICEKEYS_TITLE_PLAIN, is_on_a_bar = style == ICEKEYS_TITLE_ON_A_BAR;
    const struct ik_canvas room = ik_canvas_band(band, is_on_a_bar, band->height - !is_plain);
    const struct ik_label label = {.fonts = renderer->fonts,
                                   .font_path = content->options.font,
                                   .utf8 = content->options.title,
                                   .align = content->options.align,
                                   .valign = is_plain ? ICEKEYS_VALIGN_TOP : ICEKEYS_VALIGN_MIDDLE,
                                   .size = room.height,
                                   .warnings = renderer->warnings};
    ik_canvas_fill(band, UINT8_MAX);
    IK_TRY(ik_label_draw(&label, &room, renderer->error));
    if (is_on_a_bar)
        ik_canvas_invert(band);
    else if (style == ICEKEYS_TITLE_UNDERLINED)
        memset(ik_canvas_row(band, band->height - 1), 0, (size_t)band->width);
    return ICEKEYS_OK;
}

// Any level above 0 shows at least one column, and only a level of 1 fills the bar. A bar that is
// too low for an outline has just a line under it.
static void draw_bar(const struct ik_canvas *band, double level, icekeys_level_style style)
{
    bool is_outlined = band->height >= FEWEST_OUTLINED_ROWS;
    int inset = is_outlined ? 1 + band->height / 16 : 0, room = band->width - 2 * inset;
    int filled = level > 0 && level < 1 ? IK_MIN(IK_MAX((int)lround(level * room), 1), room - 1)
                                        : (int)level * room;
    int from = 0, to = filled;
    if (style == ICEKEYS_LEVEL_FROM_THE_MIDDLE) {
        from = IK_MIN(filled, room / 2 - 1);
        to = IK_MAX(filled, room / 2 + 1);
    } else if (style == ICEKEYS_LEVEL_MARKER) {
        from = (int)lround(level * (room - MARKER_WIDTH));
        to = from + MARKER_WIDTH;
    }
    ik_canvas_fill(band, 0);
    for (int y = inset; y < band->height - IK_MAX(inset, 1); y++) {
        memset(ik_canvas_row(band, y) + inset, UINT8_MAX, (size_t)from);
        memset(ik_canvas_row(band, y) + inset + to, UINT8_MAX, (size_t)(room - to));
    }
}

icekeys_status ik_label_content_draw(struct ik_label_content *content,
                                     struct ik_render_buffer *buffer,
                                     const struct ik_renderer *renderer)
{
    struct bands bands = divide(content, &buffer->canvas);
    bool has_dark_background = false;
    if (bands.title.height > 0)
        IK_TRY(draw_title(content, &bands, renderer));
    if (content->icon.path)
        IK_TRY(ik_icon_draw(&content->icon, &bands.icon, renderer, &has_dark_background));
    if (content->text[0])
        IK_TRY(draw_text(content, &bands, buffer, renderer));
    if (bands.bar.height > 0)
        draw_bar(&bands.bar, content->options.level, content->options.level_style);
    buffer->strip.is_inverted = content->options.invert != has_dark_background;
    if (buffer->strip.is_inverted)
        ik_canvas_invert(&buffer->canvas);
    return ICEKEYS_OK;
}
