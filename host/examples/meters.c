// Animates sixteen level meters at the keys' full rate.
//
// Usage: meters [DEVICE [FRAMES]]
#include <icekeys.h>
#include <stdio.h>
#include <stdlib.h>

enum { KEYS = 16, WIDTH = 64, HEIGHT = 32 };

// A beat that jumps up and decays, at another tempo on each key.
static int level_at(long frame, int key)
{
    long period = 200 + 37L * key;
    return (int)(WIDTH - frame % period * WIDTH / period);
}

static void stage_meter(icekeys *panel, int key, int level)
{
    uint8_t bits[HEIGHT][WIDTH / 8] = {{0}};
    for (int y = 4; y < HEIGHT - 4; y++)
        for (int x = 0; x < level; x++)
            bits[y][x / 8] |= (uint8_t)((x % 4 != 3) << (7 - x % 8));
    icekeys_set_picture(panel, key, bits[0], sizeof bits[0]);
    icekeys_set_color(panel, key, level > 44 ? 255 : 0, level > 56 ? 0 : 255, 0);
}

int main(int argc, char **argv)
{
    icekeys *panel = NULL;
    long frames = argc > 2 ? strtol(argv[2], NULL, 10) : 5000;
    icekeys_status status = icekeys_open(&panel, argc > 1 ? argv[1] : NULL, "sb6432:4x4");

    // icekeys_commit() blocks while enough earlier commits are in flight, which paces this loop.
    for (long frame = 0; frame < frames && status == ICEKEYS_OK; frame++) {
        for (int key = 0; key < KEYS; key++)
            stage_meter(panel, key, level_at(frame, key));
        status = icekeys_commit(panel);
    }
    if (status == ICEKEYS_OK)
        status = icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT);
    if (status == ICEKEYS_OK)
        printf("%ld frames in %.3f s\n", frames, (double)icekeys_time_us(panel) / 1e6);
    else
        fprintf(stderr, "%s\n", icekeys_error(panel));
    return icekeys_close(panel) != ICEKEYS_OK || status != ICEKEYS_OK;
}
