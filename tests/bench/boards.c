// Measures what `icekeys bench` cannot: the skew between boards, and the library's memory.
#include "icekeys.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

enum { BOARDS = 4, FRAMES = 6 };

static void check(icekeys *panel, icekeys_status status)
{
    if (status != ICEKEYS_OK) {
        fprintf(stderr, "%s\n", icekeys_error(panel));
        exit(1);
    }
}

static size_t heap_bytes(void)
{
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

int main(void)
{
    static uint8_t bits[1024][256];
    size_t heap_before = heap_bytes();
    icekeys *panel = NULL;
    check(NULL, icekeys_open(&panel, "sim:icebreaker-wall:4", "sb6432:32x32"));

    // Each board gets less to upload than the one before it, so they are ready at different times.
    uint64_t worst_ns = 0;
    for (uint32_t frame = 0, random = 1; frame < FRAMES; frame++) {
        for (int y = 0; y < 1024; y++)
            for (int x = 0; x < 256 >> y / 256 * 2; x++)
                bits[y][x] = (uint8_t)((random = random * 1664525 + 1013904223) >> 24);
        check(panel, icekeys_set_panel_picture(panel, bits[0], sizeof bits[0]));
        check(panel, icekeys_commit(panel));
        check(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));

        uint64_t first = UINT64_MAX, last = 0;
        for (int board = 0; board < BOARDS; board++) {
            icekeys_sim_view view = {.size = sizeof view};
            check(panel, icekeys_sim_get_view(panel, 256 * board, &view));
            first = view.last_picture_ns < first ? view.last_picture_ns : first;
            last = view.last_picture_ns > last ? view.last_picture_ns : last;
        }
        worst_ns = last - first > worst_ns ? last - first : worst_ns;
    }
    printf("| Skew between four unequally loaded walls, worst of %d frames | %.1f us |\n", FRAMES,
           (double)worst_ns / 1e3);
    printf("| libicekeys' heap for each wall of 256 keys | %.2f MB |\n",
           (double)(heap_bytes() - heap_before) / BOARDS / 1e6);
    check(NULL, icekeys_close(panel));
    return 0;
}
