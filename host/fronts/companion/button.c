#include "fronts/companion/button.h"

#include "base/text.h"
#include "base/turn.h"
#include "base/util.h"
#include "console/legend.h"
#include "fronts/companion/bitmap.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_TEXT = 4096, LARGEST_BITMAP = 48 << 10, FEWEST_USEFUL_ROWS = 8 };
// With the top bar cropped off, this still leaves as many rows as any key has.
enum { ASKED_ROWS = 48 };

struct pixels bitmap_size_for(const icekeys_key_info *key, bool is_always_shown)
{
    double shape = key->width * key->pixel_width_mm / (key->height * key->pixel_height_mm);
    if (is_always_shown)
        return (struct pixels){.width = key->width, .height = key->height};
    return (struct pixels){.width = (int)lround(ASKED_ROWS * fmax(shape, 1)),
                           .height = (int)lround(ASKED_ROWS / fmin(shape, 1))};
}

// The message does not state the bitmap's size, so it is inferred from the number of bytes.
static struct pixels read_bitmap(const struct message *state, const icekeys_key_info *key,
                                 bool prefers_bitmap)
{
    const struct pixels sizes[] = {
        bitmap_size_for(key, prefers_bitmap),
        bitmap_size_for(key, true),
        {.width = SQUARE_BITMAP, .height = SQUARE_BITMAP},
        {.width = ICEKEYS_MAX_KEY_WIDTH, .height = ICEKEYS_MAX_KEY_HEIGHT}};
    uint8_t bytes[LARGEST_BITMAP];
    int length = message_bytes(state, "BITMAP", bytes, sizeof bytes);
    for (const struct pixels *size = sizes; size < sizes + IK_COUNT(sizes); size++) {
        uint8_t *rgb = length == 3 * size->width * size->height ? malloc((size_t)length) : NULL;
        if (rgb)
            return (struct pixels){memcpy(rgb, bytes, (size_t)length), size->width, size->height,
                                   3 * (size_t)size->width};
    }
    return (struct pixels){.rgb = NULL};
}

// Turns "\n" into a newline. Companion has no other escape, so two backslashes stay two.
static char *read_text(const struct message *state)
{
    char bytes[LONGEST_TEXT] = "";
    int length = message_field(state, "TEXT")
                     ? message_bytes(state, "TEXT", (uint8_t *)bytes, sizeof bytes)
                     : 0;
    char *text = length < 0 ? NULL : ik_to_utf8(bytes, strnlen(bytes, (size_t)length), NULL);
    for (char *escape = text; escape && (escape = strstr(escape, "\\n"));) {
        *escape++ = '\n';
        memmove(escape, escape + 1, strlen(escape));
    }
    return text;
}

static bool read_color(const struct message *state, const char *name, uint8_t rgb[3])
{
    const char *text = message_field(state, name);
    return text && icekeys_parse_color(text, rgb) == ICEKEYS_OK;
}

static enum button_type read_type(const struct message *state)
{
    static const char *const names[] = {
        [PAGE_UP] = "PAGEUP", [PAGE_DOWN] = "PAGEDOWN", [PAGE_NUMBER] = "PAGENUM"};
    const char *name = message_field(state, "TYPE");
    for (enum button_type type = PAGE_UP; name && type <= PAGE_NUMBER; type++)
        if (strcmp(name, names[type]) == 0)
            return type;
    return PLAIN_BUTTON;
}

static bool read_location(struct button *button, const char *text)
{
    int *const parts[] = {&button->page, &button->row, &button->column};
    for (size_t i = 0; i < IK_COUNT(parts); i++) {
        char *end = NULL;
        long number = text ? strtol(text, &end, 10) : 0;
        if (!text || end == text || number < INT16_MIN || number > INT16_MAX)
            return false;
        *parts[i] = (int)number;
        text = *end == '/' ? end + 1 : NULL;
    }
    return true;
}

bool button_read(struct button *button, const struct message *state, const icekeys_key_info *key,
                 bool prefers_bitmap)
{
    char *text = read_text(state);
    if (!text)
        return false;
    button_clear(button);
    *button =
        (struct button){read_type(state), text, .bitmap = read_bitmap(state, key, prefers_bitmap),
                        .is_pressed = message_number(state, "PRESSED", 1) == 1};
    button->has_location = read_location(button, message_field(state, "LOCATION"));
    read_color(state, "COLOR", button->background);
    // Companion sends a page button as black on black, and an old server sends no text colour at
    // all.
    if (!read_color(state, "TEXTCOLOR", button->ink) || (button->type != PLAIN_BUTTON && !text[0]))
        memcpy(button->ink, memcmp(button->background, WHITE, 3) == 0 ? BLACK : WHITE, 3);
    return true;
}

void button_clear(struct button *button)
{
    free(button->text);
    free(button->bitmap.rgb);
    *button = (struct button){.text = NULL};
}

// Undoes Companion's rotation. On entry, `upright` only supplies the memory for the copy.
static struct pixels upright_copy(const struct pixels *turned, int rotation, struct pixels upright)
{
    int width = rotation % 180 ? turned->height : turned->width,
        height = rotation % 180 ? turned->width : turned->height;
    upright = (struct pixels){upright.rgb, width, height, 3 * (size_t)width};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            struct ik_point from = ik_turn((struct ik_point){x, y}, width, height, rotation);
            memcpy(pixel_at(&upright, x, y), pixel_at(turned, from.x, from.y), 3);
        }
    return upright;
}

// On a key, the smallest capitals that can be read have five rows.
static bool is_too_small_to_read(const struct figure *figure, icekeys_key_info key, int rotation)
{
    enum { FEWEST_ROWS = 5 };
    double rows_a_width = rotation % 180 ? key.height * key.pixel_height_mm / key.pixel_width_mm
                                         : key.width * key.pixel_width_mm / key.pixel_height_mm;
    return (figure->bottom - figure->top) * rows_a_width <
           FEWEST_ROWS * (figure->right - figure->left);
}

// Our fonts are more legible on a key than Companion's bitmap, so a label is used whenever the text
// is all that the button shows.
static bool needs_figure(const struct button *button, const struct legend *legend,
                         const struct figure *figure, icekeys_key_info key)
{
    if (button->type == PAGE_NUMBER)
        return !button->has_location || !is_too_small_to_read(figure, key, legend->rotation);
    return button->type == PLAIN_BUTTON &&
           (!has_visible_text(legend) || figure_has_more_than(figure, legend->text));
}

static void take_from_bitmap(struct legend *legend, struct figure *figure,
                             const struct button *button, struct pixels bitmap,
                             icekeys_key_info key, bool prefers_bitmap)
{
    bool had_bar = bitmap_undecorate(&bitmap, button->background, button->ink, button->is_pressed);
    if (bitmap.height < FEWEST_USEFUL_ROWS)
        return;
    *figure = figure_in(&bitmap);
    if (figure->is_blank)
        return;
    bool shows_figure = prefers_bitmap || needs_figure(button, legend, figure, key);
    if (shows_figure && (!has_visible_text(legend) || button->type != PLAIN_BUTTON))
        memcpy(legend->ink, figure->ink, 3);
    // COLOR does not tell whether the background is transparent, so the bitmap's background
    // overrides it. The faint grey of a page button is ignored.
    if (figure->has_background && !figure->is_black_and_white && button->type == PLAIN_BUTTON &&
        !are_alike(figure->background, legend->background))
        memcpy(legend->background, figure->background, 3);
    if (had_bar || !prefers_bitmap)
        figure_trim(figure);
    legend->figure = shows_figure ? figure : NULL;
}

icekeys_status button_stage(const struct button *button, struct console *console, int key,
                            int rotation, bool prefers_bitmap)
{
    struct legend legend = {button->text ? button->text : "", .is_pressed = button->is_pressed,
                            .rotation = rotation};
    memcpy(legend.background, button->background, 3);
    memcpy(legend.ink, button->ink, 3);

    char page[32] = "Page";
    if (button->has_location)
        snprintf(page, sizeof page, "Page %d", button->page);
    const char *const names[] = {
        "", [PAGE_UP] = "Page\nup", [PAGE_DOWN] = "Page\ndown", [PAGE_NUMBER] = page};
    if (!legend.text[0])
        legend.text = names[button->type];

    uint8_t room[LARGEST_BITMAP];
    struct figure figure;
    if (button->bitmap.rgb)
        take_from_bitmap(&legend, &figure, button,
                         upright_copy(&button->bitmap, rotation, (struct pixels){.rgb = room}),
                         console_key_info(console, key), prefers_bitmap);
    return stage_legend(console, key, &legend);
}
