// Draws a frame on key 5, and lights it orange.
//
//     build/examples/hello                   on the board that is plugged in
//     build/examples/hello sim:icebreaker    on a virtual one
#include <icekeys.h>

#include <stdio.h>

enum { WIDTH = 64, HEIGHT = 32, STRIDE = WIDTH / 8 };

int main(int argc, char **argv)
{
    uint8_t bits[HEIGHT][STRIDE] = {{0}};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            if (x < 2 || x >= WIDTH - 2 || y < 2 || y >= HEIGHT - 2)
                bits[y][x / 8] |= (uint8_t)(0x80 >> x % 8);

    icekeys *panel = NULL;
    if (icekeys_open(&panel, argc > 1 ? argv[1] : NULL, "sb6432:4x4") != ICEKEYS_OK ||
        icekeys_set_picture(panel, 5, &bits[0][0], STRIDE) != ICEKEYS_OK ||
        icekeys_set_color(panel, 5, 255, 128, 0) != ICEKEYS_OK ||
        icekeys_commit(panel) != ICEKEYS_OK ||
        icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT) != ICEKEYS_OK) {
        fprintf(stderr, "hello: %s\n", icekeys_error(panel));
        icekeys_close(panel);
        return 1;
    }
    puts("Key 5 shows an orange frame.");
    return icekeys_close(panel) == ICEKEYS_OK ? 0 : 1;
}
