#include "fronts/web/state.h"

#include "console/appearance.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PIXEL_BYTES = ICEKEYS_MAX_KEY_WIDTH * ICEKEYS_MAX_KEY_HEIGHT / 8, HEAD_BYTES = 7 };

static void add_color(json_object *key, const char *name, const struct look *look, double depth)
{
    uint8_t rgb[3];
    char text[8];
    glass_color(look, depth, false, rgb);
    snprintf(text, sizeof text, "#%02x%02x%02x", rgb[0], rgb[1], rgb[2]);
    json_add_text(key, name, text);
}

static void add_pixels(json_object *key, const struct look *look)
{
    uint8_t bytes[MOST_PIXEL_BYTES];
    char digits[2 * MOST_PIXEL_BYTES + 1] = "";
    size_t count = pack_look(look, bytes);
    for (size_t i = 0; i < 2 * count; i++)
        digits[i] = "0123456789abcdef"[i % 2 ? bytes[i / 2] & 15 : bytes[i / 2] >> 4];
    json_add_text(key, "pixels", digits);
}

bool controls_cables(struct console *console)
{
    return strncmp(console_board_info(console, 0).device, "sim:", strlen("sim:")) == 0;
}

static void add_boards(json_object *panel, struct console *console, const bool *is_unplugged)
{
    json_object *boards = json_object_new_array();
    for (int number = 0; number < console->info.boards; number++) {
        json_object *board = json_object_new_object();
        json_add_flag(board, "plugged",
                      controls_cables(console) ? !is_unplugged[number]
                                               : !console_board_info(console, number).is_lost);
        json_add_tile(board, console_board_info(console, number));
        json_object_array_add(boards, board);
    }
    json_object_object_add(panel, "boards", boards);
    json_add_text(panel, "source",
                  !console->is_virtual                            ? "hardware"
                  : console_board_info(console, 0).is_behavioural ? "model"
                                                                  : "gateware");
}

json_object *describe_panel(struct console *console, const bool *is_unplugged, bool has_pixels)
{
    struct look *looks = look_at_keys(console);
    if (!looks)
        return NULL;
    json_object *panel = json_object_new_object(), *keys = json_object_new_array();
    json_add_integer(panel, "columns", console->info.columns);
    json_add_integer(panel, "rows", console->info.rows);
    json_object_object_add(panel, "keys", keys);
    json_add_text(panel, "violation", NULL);
    add_boards(panel, console, is_unplugged);
    for (int number = 0; number < console->info.keys; number++) {
        const struct look *look = &looks[number];
        json_object *key = json_describe_key(number, console_key_info(console, number));
        if (has_pixels)
            add_pixels(key, look);
        add_color(key, "upper", look, 0);
        add_color(key, "lower", look, 1);
        json_add_integer(key, "pictures", (int64_t)look->view.pictures);
        json_add_integer(key, "last_picture_us", (int64_t)(look->view.last_picture_ns / 1000));
        json_object_array_add(keys, key);
        if (look->view.violation[0])
            json_add_text(panel, "violation", look->view.violation);
    }
    free(looks);
    return panel;
}

uint8_t *pack_panel(struct console *console, size_t *size)
{
    struct look *looks = look_at_keys(console);
    uint8_t *bytes =
        looks ? malloc((size_t)console->info.keys * (HEAD_BYTES + MOST_PIXEL_BYTES) + 1) : NULL;
    if (looks && !bytes)
        (void)ik_fail_memory(&console->error);
    *size = 0;
    for (int key = 0; key < console->info.keys && bytes; key++) {
        uint8_t *head = bytes + *size;
        glass_color(&looks[key], 0, false, head);
        glass_color(&looks[key], 1, false, head + 3);
        head[6] = !console->is_shared && icekeys_is_down(console->panel, key) > 0;
        *size += HEAD_BYTES + pack_look(&looks[key], head + HEAD_BYTES);
    }
    free(looks);
    return bytes;
}
