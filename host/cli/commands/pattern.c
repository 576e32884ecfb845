// The pattern command, a test card for a new panel. A wrong number means crossed data lines, and a
// triangle in any corner but the top left means a mirrored or turned picture.
#include "base/util.h"
#include "cli/commands/commands.h"
#include "console/signals.h"

#include <stdio.h>

enum { STEP_US = 700000, DIGIT_WIDTH = 3, DIGIT_HEIGHT = 5 };

struct card {
    int width, height;
    uint8_t bits[ICEKEYS_MAX_KEY_WIDTH][ICEKEYS_MAX_KEY_WIDTH / 8];
};

static void fill(struct card *card, int left, int top, int width, int height)
{
    for (int y = top; y < top + height; y++)
        for (int x = left; x < left + width; x++)
            card->bits[y][x / 8] |= (uint8_t)(0x80 >> x % 8);
}

static void draw_number(struct card *card, int number)
{
    // The glyphs of 0 to 9. Each octal digit is a row of three pixels, from the top.
    static const unsigned shapes[] = {075557, 026227, 071747, 071717, 055711,
                                      074717, 074757, 071122, 075757, 075717};
    char digits[16];
    int count = snprintf(digits, sizeof digits, "%d", number);
    int cells = count * (DIGIT_WIDTH + 1) - 1;
    int scale = IK_MAX(1, IK_MIN((card->width - 10) / cells, (card->height - 6) / DIGIT_HEIGHT));
    int left = (card->width - cells * scale) / 2, top = (card->height - DIGIT_HEIGHT * scale) / 2;

    for (int i = 0; i < count; i++)
        for (int cell = 0; cell < DIGIT_WIDTH * DIGIT_HEIGHT; cell++)
            if (shapes[digits[i] - '0'] >> (DIGIT_WIDTH * DIGIT_HEIGHT - 1 - cell) & 1)
                fill(card, left + (i * (DIGIT_WIDTH + 1) + cell % DIGIT_WIDTH) * scale,
                     top + cell / DIGIT_WIDTH * scale, scale, scale);
}

static icekeys_status stage_card(struct console *console, int key)
{
    icekeys_key_info info = console_key_info(console, key);
    struct card card = {info.width, info.height, {{0}}};
    fill(&card, 0, 0, card.width, 1);
    fill(&card, 0, card.height - 1, card.width, 1);
    fill(&card, 0, 0, 1, card.height);
    fill(&card, card.width - 1, 0, 1, card.height);
    for (int y = 0, side = card.height / 3 + 1; y < side; y++)
        fill(&card, 0, y, side - y, 1);
    draw_number(&card, key);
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
        IK_TRY(console_wait_shown(console));
        printf("Every key should now be %s.\n", steps[step].name);
        fflush(stdout);
        if (step == IK_COUNT(steps) - 1 && !cli->arguments.values[OPTION_LOOP])
            break;
        IK_TRY(console_sleep_until(console, icekeys_time_us(console->panel) + STEP_US));
    }
    return ICEKEYS_OK;
}
