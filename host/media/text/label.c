#include "media/text/label.h"

#include <stdlib.h>
#include <string.h>

enum { WIDEST_STRIP = 1 << 20, QUOTED_BYTES = 40 };

struct setting {
    struct ik_text text;
    struct ik_setter setter;
    struct ik_type types[IK_MAX_TYPES];
    struct ik_layout layout;
};

static void warn(const struct ik_label *label, const char *trouble)
{
    size_t length = strnlen(label->utf8, QUOTED_BYTES);
    while (length > 0 && (label->utf8[length] & 0xC0) == 0x80)
        length--;
    char beginning[QUOTED_BYTES + 1] = "";
    for (size_t i = 0; i < length; i++)
        beginning[i] = (char)(label->utf8[i] == '\n' ? ' ' : label->utf8[i]);
    ik_warn(label->warnings, "the label \"%s%s\" %s", beginning, label->utf8[length] ? "..." : "",
            trouble);
}

static void warn_about(const struct ik_label *label, const struct ik_layout *layout)
{
    int32_t missing = 0;
    bool is_blotted = false;
    for (const struct ik_line *line = layout->lines; line < layout->lines + layout->line_count;
         line++) {
        missing = missing ? missing : line->missing;
        is_blotted |= line->has_shrunk_glyphs;
    }
    if (missing)
        ik_warn(label->warnings, "no font has U+%04X: %schoose one with --font", (unsigned)missing,
                label->fonts->unifonts[0].face ? "" : "install fonts-unifont, or ");
    if (layout->is_shortened)
        warn(label, "does not fit, and ends in an ellipsis: shorten it, or add --scroll");
    else if (is_blotted)
        warn(label, "has characters that need 15 rows to be legible: give it more room");
    else if (layout->worst_break == IK_INSIDE_A_WORD)
        warn(label, "is broken inside a word: shorten it, or say where with \\n");
    else if (layout->is_smaller)
        warn(label, "does not fit in its size, and is set smaller");
}

static icekeys_status lay_out(struct setting *setting, const struct ik_label *label,
                              const struct ik_canvas *canvas, bool is_one_line,
                              struct ik_error *error)
{
    if (!setting)
        return ik_fail_memory(error);
    setting->setter = (struct ik_setter){.text = &setting->text};
    IK_TRY(ik_text_init(&setting->text, label->utf8, label->holds_size, error));
    IK_TRY(ik_fonts_load(label->fonts, label->font_path, error));
    setting->setter.order = calloc(setting->text.length + 1, sizeof setting->setter.order[0]);
    if (!setting->setter.order)
        return ik_fail_memory(error);
    size_t count = ik_types_for(label->fonts, label->font_path != NULL, &setting->text,
                                canvas->height, canvas->pixel_shape, setting->types);
    if (count == 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "the font %s has no size: give another",
                       label->font_path);
    const struct ik_layout_rules rules = {canvas->width,     canvas->height,     label->size,
                                          label->holds_size, label->never_wraps, is_one_line,
                                          label->has_margin};
    ik_lay_out(&setting->layout, &setting->setter, setting->types, count, &rules);
    warn_about(label, &setting->layout);
    return ICEKEYS_OK;
}

static icekeys_status finish(struct setting *setting, icekeys_status status)
{
    if (setting) {
        ik_text_release(&setting->text);
        free(setting->setter.order);
    }
    free(setting);
    return status;
}

icekeys_status ik_label_draw(const struct ik_label *label, const struct ik_canvas *canvas,
                             struct ik_error *error)
{
    struct setting *setting = malloc(sizeof *setting);
    icekeys_status status = lay_out(setting, label, canvas, false, error);
    if (status == ICEKEYS_OK)
        ik_layout_draw(&setting->layout, &setting->setter, canvas, label->align, label->valign);
    return finish(setting, status);
}

icekeys_status ik_label_measure(const struct ik_label *label, const struct ik_canvas *canvas,
                                int *size, struct ik_error *error)
{
    struct setting *setting = malloc(sizeof *setting);
    icekeys_status status = lay_out(setting, label, canvas, false, error);
    if (status == ICEKEYS_OK)
        *size = setting->layout.type.size;
    return finish(setting, status);
}

static icekeys_status draw_strip(const struct setting *setting, const struct ik_label *label,
                                 const struct ik_canvas *band, struct ik_canvas *strip,
                                 struct ik_error *error)
{
    int width = setting->layout.line_count > 0 ? ik_line_width(&setting->layout.lines[0]) : 0;
    if (width > WIDEST_STRIP || (int64_t)width * band->height > INT64_C(64) * WIDEST_STRIP)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the label is too long to scroll: shorten it");
    IK_TRY(ik_canvas_init(strip, width + 1, band->height, error));
    ik_layout_draw(&setting->layout, &setting->setter, strip, ICEKEYS_ALIGN_LEFT, label->valign);
    return ICEKEYS_OK;
}

icekeys_status ik_label_draw_strip(const struct ik_label *label, const struct ik_canvas *band,
                                   struct ik_canvas *strip, bool *begins_at_the_right,
                                   struct ik_error *error)
{
    struct setting *setting = malloc(sizeof *setting);
    icekeys_status status = lay_out(setting, label, band, true, error);
    if (status == ICEKEYS_OK) {
        *begins_at_the_right = setting->text.begins_at_the_right;
        status = draw_strip(setting, label, band, strip, error);
    }
    return finish(setting, status);
}
