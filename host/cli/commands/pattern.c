// The pattern command, a test card for a new panel. A wrong number means crossed data lines, and a
// triangle in any corner but the top left means a mirrored or turned picture. On a tile, each key
// also shows the tile's number, light on dark.
#include "base/rectangle.h"
#include "base/util.h"
#include "cli/commands/commands.h"
#include "console/signals.h"

#include <stdio.h>

enum { STEP_US = 700000, DIGIT_WIDTH = 3, DIGIT_HEIGHT = 5 };

struct card {
    unsigned width, height;
    uint8_t bits[ICEKEYS_MAX_KEY_WIDTH][ICEKEYS_MAX_KEY_WIDTH / 8];
};

static void paint(struct card *card, struct ik_rectangle area, bool is_dark)
{
    for (unsigned y = area.y; y < area.y + area.height; y++) {
        for (unsigned x = area.x; x < area.x + area.width; x++) {
            card->bits[y][x / 8] &= (uint8_t) ~(0x80 >> x % 8);
            card->bits[y][x / 8] |= (uint8_t)(is_dark ? 0x80 >> x % 8 : 0);
        }
    }
}

static unsigned width_of(int number)
{
    return (unsigned)snprintf(NULL, 0, "%d", number) * (DIGIT_WIDTH + 1) - 1;
}

// `dot` is the top left pixel of the number, at the size that each of its pixels gets.
static void draw_number(struct card *card, int number, struct ik_rectangle dot, bool is_dark)
{
    // The glyphs of 0 to 9. Each octal digit is a row of three pixels, from the top.
    static const unsigned shapes[] = {075557, 026227, 071747, 071717, 055711,
                                      074717, 074757, 071122, 075757, 075717};
    char digits[16];
    snprintf(digits, sizeof digits, "%d", number);
    for (unsigned i = 0; digits[i]; i++) {
        for (unsigned cell = 0; cell < DIGIT_WIDTH * DIGIT_HEIGHT; cell++) {
            struct ik_rectangle area = dot;
            area.x += (i * (DIGIT_WIDTH + 1) + cell % DIGIT_WIDTH) * dot.width;
            area.y += cell / DIGIT_WIDTH * dot.height;
            if (shapes[digits[i] - '0'] >> (DIGIT_WIDTH * DIGIT_HEIGHT - 1 - cell) & 1)
                paint(card, area, is_dark);
        }
    }
}

// Draws the number as large as fits, in the middle of the card's top `height` rows.
static void draw_key_number(struct card *card, int key, unsigned height)
{
    unsigned cells = width_of(key);
    unsigned scale = IK_MAX(1, IK_MIN((card->width - 10) / cells, (height - 6) / DIGIT_HEIGHT));
    const struct ik_rectangle dot = {(card->width - cells * scale) / 2,
                                     (height - DIGIT_HEIGHT * scale) / 2, scale, scale};
    draw_number(card, key, dot, true);
}

// Draws the number in a strip at the bottom. Returns the height that is left above it.
static unsigned draw_tile_number(struct card *card, int tile)
{
    unsigned scale = card->height >= 32 ? 2 : 1, strip = DIGIT_HEIGHT * scale + 2;
    scale = width_of(tile) * scale + 2 <= card->width ? scale : 1;
    unsigned top = card->height - strip;
    paint(card, (struct ik_rectangle){0, top, card->width, strip}, true);
    const struct ik_rectangle dot = {(card->width - width_of(tile) * scale) / 2, top + 1, scale,
                                     scale};
    draw_number(card, tile, dot, false);
    return top + 1;
}

static icekeys_status stage_card(struct console *console, int key)
{
    icekeys_key_info info = console_key_info(console, key);
    struct card card = {(unsigned)info.width, (unsigned)info.height, {{0}}};
    paint(&card, (struct ik_rectangle){0, 0, card.width, card.height}, true);
    paint(&card, (struct ik_rectangle){1, 1, card.width - 2, card.height - 2}, false);
    for (unsigned y = 0, side = card.height / 3 + 1; y < side; y++)
        paint(&card, (struct ik_rectangle){0, y, side - y, 1}, true);
    bool is_on_tile = console_board_info(console, info.board).is_tile;
    draw_key_number(&card, key, is_on_tile ? draw_tile_number(&card, info.board) : card.height);
    return console_check(
        console, icekeys_set_picture(console->panel, key, card.bits[0], sizeof card.bits[0]));
}

icekeys_status command_pattern(struct cli *cli)
{
    struct console *console = &cli->console;
    static const struct {
        const char *name;
        uint8_t rgb[3];
    } steps[] = {{"red", {255, 0, 0}},
                 {"green", {0, 255, 0}},
                 {"blue", {0, 0, 255}},
                 {"white", {255, 255, 255}}};
    IK_TRY(cli_open_keys(cli));
    catch_signals();
    for (int key = 0; key < console->info.keys; key++)
        IK_TRY(stage_card(console, key));

    for (size_t step = 0; !was_interrupted(); step = (step + 1) % IK_COUNT(steps)) {
        const uint8_t *rgb = steps[step].rgb;
        IK_TRY(console_commit_if_ok(
            console, icekeys_set_color(console->panel, ICEKEYS_ALL_KEYS, rgb[0], rgb[1], rgb[2])));
        IK_TRY(console_wait_despite_lost_tiles(console));
        printf("Every key should now be %s.\n", steps[step].name);
        fflush(stdout);
        if (step == IK_COUNT(steps) - 1 && !cli->arguments.values[OPTION_LOOP])
            break;
        IK_TRY(console_sleep_until(console, icekeys_time_us(console->panel) + STEP_US));
    }
    return ICEKEYS_OK;
}
