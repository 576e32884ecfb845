#include "cli/view/terminal.h"

#include "base/util.h"
#include "console/appearance.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

// A Braille character has two dots across and four down.
enum { DOTS_ACROSS = 2, DOTS_DOWN = 4, LARGEST_SHRINK = 8 };

struct layout {
    bool in_color;
    int shrink;            // How many pixels one dot stands for, each way.
    int characters, lines; // The size of one key.
};

static struct layout choose_layout(struct console *console)
{
    struct winsize window = {.ws_row = 1000, .ws_col = 140};
    struct layout layout = {.in_color = isatty(STDOUT_FILENO)};
    if (layout.in_color && (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0 || window.ws_col == 0))
        window = (struct winsize){.ws_row = 24, .ws_col = 80};

    do {
        layout.shrink++;
        layout.characters =
            IK_DIVIDE_UP(console->info.width, console->info.columns * DOTS_ACROSS * layout.shrink);
        layout.lines =
            IK_DIVIDE_UP(console->info.height, console->info.rows * DOTS_DOWN * layout.shrink);
    } while (layout.shrink < LARGEST_SHRINK &&
             ((layout.characters + 2) * console->info.columns > window.ws_col ||
              (layout.lines + 1) * console->info.rows >= window.ws_row));
    return layout;
}

static bool dot_is_dark(const struct look *look, int shrink, int dot_x, int dot_y)
{
    int dark = 0;
    for (int y = dot_y * shrink; y < IK_MIN((dot_y + 1) * shrink, look->height); y++)
        for (int x = dot_x * shrink; x < IK_MIN((dot_x + 1) * shrink, look->width); x++)
            dark += looks_dark(look, x, y);
    return 2 * dark >= shrink * shrink;
}

static void print_key_line(const struct look *look, const struct layout *layout, int line)
{
    static const unsigned dot_bits[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    if (layout->in_color) {
        uint8_t light[3];
        glass_color(look, (line + 0.5) / layout->lines, false, light);
        printf("\033[38;2;0;0;0;48;2;%d;%d;%dm", light[0], light[1], light[2]);
    }
    for (int character = 0; character < layout->characters; character++) {
        unsigned dots = 0;
        for (int y = 0; y < DOTS_DOWN; y++)
            for (int x = 0; x < DOTS_ACROSS; x++)
                if (dot_is_dark(look, layout->shrink, character * DOTS_ACROSS + x,
                                line * DOTS_DOWN + y))
                    dots |= dot_bits[y][x];
        printf("\xE2%c%c", (int)(0xA0 | dots >> 6), (int)(0x80 | (dots & 0x3F))); // U+2800 + dots
    }
    fputs(layout->in_color ? "\033[0m  " : "  ", stdout);
}

// Places with no key keep a size of zero, and so stay empty.
static icekeys_status look_at_all(struct console *console, struct look *looks)
{
    for (int key = 0; key < console->info.keys; key++) {
        icekeys_key_info place = console_key_info(console, key);
        IK_TRY(look_at_key(console, key, &looks[place.row * console->info.columns + place.column]));
    }
    return ICEKEYS_OK;
}

icekeys_status terminal_draw(struct terminal *terminal, struct console *console)
{
    int columns = console->info.columns, rows = console->info.rows;
    struct look *looks = calloc((size_t)columns * (size_t)rows, sizeof *looks);
    if (!looks)
        return ik_fail_memory(&console->error);
    icekeys_status status = look_at_all(console, looks);

    struct layout layout = choose_layout(console);
    if (layout.in_color && terminal->lines_drawn > 0)
        printf("\033[%dA", terminal->lines_drawn);
    for (int row = 0; row < rows && status == ICEKEYS_OK; row++) {
        for (int line = 0; line < layout.lines; line++) {
            for (int column = 0; column < columns; column++)
                print_key_line(&looks[row * columns + column], &layout, line);
            putchar('\n');
        }
        putchar('\n');
    }
    fflush(stdout);
    terminal->lines_drawn = rows * (layout.lines + 1);
    free(looks);
    return status;
}
