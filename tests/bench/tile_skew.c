// Measures how far apart tiles show the frames of an animation that runs at its full rate. In each
// frame, a tile gets no change, a small one or a large one, at random. Prints one line of JSON.
// Usage: tile_skew HEADS KEYS FRAMES [USB-DELAY-US USB-JITTER-US]
#include "icekeys.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_TILES = 256, MOST_FRAMES = 1000 };

struct tile {
    int keys[16], key_count;
    int frames[MOST_FRAMES], frame_count; // The frames that change it.
    uint64_t pictures;                    // Its first key's count, when we last looked.
    int shown_count;
};

static icekeys *panel;
static struct tile tiles[MOST_TILES];
static int tile_count;
static uint64_t earliest_ns[MOST_FRAMES], latest_ns[MOST_FRAMES];

static void check(icekeys_status status)
{
    if (status != ICEKEYS_OK) {
        fprintf(stderr, "%s\n", icekeys_error(panel));
        exit(1);
    }
}

static uint32_t random_below(uint32_t limit)
{
    static uint32_t state = 1;
    return ((state = state * 1664525 + 1013904223) >> 8) % limit;
}

static icekeys_sim_view view_of(const struct tile *tile)
{
    icekeys_sim_view view = {.size = sizeof view};
    check(icekeys_sim_get_view(panel, tile->keys[0], &view));
    return view;
}

// A key's view has only its last picture's time, so this must be called more often than frames
// come.
static void look(void)
{
    for (struct tile *tile = tiles; tile < tiles + tile_count; tile++) {
        const icekeys_sim_view view = view_of(tile);
        if (view.pictures == tile->pictures)
            continue;
        if (view.pictures != ++tile->pictures) {
            fprintf(stderr, "The frames of these keys are too short to follow.\n");
            exit(1);
        }
        int frame = tile->frames[tile->shown_count++];
        if (earliest_ns[frame] == 0 || view.last_picture_ns < earliest_ns[frame])
            earliest_ns[frame] = view.last_picture_ns;
        if (view.last_picture_ns > latest_ns[frame])
            latest_ns[frame] = view.last_picture_ns;
    }
}

static void wait_and_look(icekeys_status (*is_done)(icekeys *panel, int timeout_ms))
{
    for (icekeys_status status; (status = is_done(panel, 0)) != ICEKEYS_OK; look())
        check(status == ICEKEYS_ERROR_TIMEOUT ? ICEKEYS_OK : status);
    look();
}

// The first tile changes in every frame, and so keeps the keys' wires busy.
static void stage_frame(int frame)
{
    static const int changed_keys[] = {0, 0, 1, 1, 2, 4, 10};
    for (struct tile *tile = tiles; tile < tiles + tile_count; tile++) {
        int count = tile == tiles ? 1 : changed_keys[random_below(7)];
        if (count > 0)
            tile->frames[tile->frame_count++] = frame;
        for (int i = 0; i < count && i < tile->key_count; i++) {
            uint8_t bits[ICEKEYS_MAX_KEY_HEIGHT * ICEKEYS_MAX_KEY_WIDTH / 8];
            for (size_t byte = 0; byte < sizeof bits; byte++)
                bits[byte] = (uint8_t)random_below(256);
            check(icekeys_set_picture(panel, tile->keys[i], bits, ICEKEYS_MAX_KEY_WIDTH / 8));
        }
    }
}

static void find_tiles(void)
{
    icekeys_info info = {.size = sizeof info};
    check(icekeys_get_info(panel, &info));
    tile_count = info.boards;
    for (int number = 0; number < info.keys; number++) {
        icekeys_key_info key = {.size = sizeof key};
        check(icekeys_get_key_info(panel, number, &key));
        tiles[key.board].keys[tiles[key.board].key_count++] = number;
    }
    for (struct tile *tile = tiles; tile < tiles + tile_count; tile++)
        tile->pictures = view_of(tile).pictures;
}

int main(int argc, char **argv)
{
    int frames = argc > 3 ? (int)strtol(argv[3], NULL, 10) : 0;
    if ((argc != 4 && argc != 6) || frames < 2 || frames > MOST_FRAMES) {
        fprintf(stderr, "Usage: tile_skew HEADS KEYS FRAMES [USB-DELAY-US USB-JITTER-US]\n");
        return 2;
    }
    const icekeys_options options = {
        .size = sizeof options,
        .device = argv[1],
        .keys = argv[2],
        .sim_usb_delay_us = argc == 6 ? (int)strtol(argv[4], NULL, 10) : 0,
        .sim_usb_jitter_us = argc == 6 ? (int)strtol(argv[5], NULL, 10) : 0,
    };
    check(icekeys_open_with(&panel, &options));
    check(icekeys_commit(panel));
    check(icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    find_tiles();

    for (int frame = 0; frame < frames; frame++) {
        stage_frame(frame);
        wait_and_look(icekeys_wait_for_room);
        check(icekeys_commit(panel));
    }
    wait_and_look(icekeys_wait_shown);

    uint64_t worst_ns = 0;
    for (int frame = 0; frame < frames; frame++)
        if (latest_ns[frame] - earliest_ns[frame] > worst_ns)
            worst_ns = latest_ns[frame] - earliest_ns[frame];
    printf("{\"worst_skew_us\": %.0f, \"frames_per_s\": %.0f}\n", (double)worst_ns / 1e3,
           1e9 * (frames - 1) / (double)(latest_ns[frames - 1] - latest_ns[0]));
    check(icekeys_close(panel));
    return 0;
}
