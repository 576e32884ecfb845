// Prints how many frames of noise a second a C program gets onto a panel in real time.
// frames.py does the same in Python.
// Usage: frames DEVICE KEYS
#include "icekeys.h"

#include <stdio.h>

enum { FRAMES = 8, STRIDE = 128, MOST_ROWS = 512, MICROSECONDS = 2000000 };

int main(int argc, char **argv)
{
    static uint8_t frames[FRAMES][MOST_ROWS * STRIDE];
    uint32_t random = 1;
    for (int frame = 0; frame < FRAMES; frame++)
        for (size_t i = 0; i < sizeof frames[0]; i++)
            frames[frame][i] = (uint8_t)((random = random * 1664525 + 1013904223) >> 24);
    if (argc != 3)
        return 2;

    const icekeys_options options = {
        .size = sizeof options, .device = argv[1], .keys = argv[2], .sim_real_time = true};
    icekeys *panel = NULL;
    if (icekeys_open_with(&panel, &options) || icekeys_commit(panel) ||
        icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT)) {
        fprintf(stderr, "%s\n", icekeys_error(panel));
        return 1;
    }
    uint64_t start = icekeys_time_us(panel), count = 0;
    bool is_well = true;
    while (is_well && icekeys_time_us(panel) - start < MICROSECONDS)
        is_well = !icekeys_set_panel_picture(panel, frames[count++ % FRAMES], STRIDE) &&
                  !icekeys_commit(panel);
    is_well = is_well && !icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT);
    printf("%f\n", 1e6 * (double)count / (double)(icekeys_time_us(panel) - start));
    return icekeys_close(panel) || !is_well;
}
