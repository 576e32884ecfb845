// Pictures for tests, and comparing them with what a key model shows.
// tests/compat builds this against every release, so it may use only what the first one had.
#ifndef PICTURES_H
#define PICTURES_H

#include "tests/support/testing.h"

struct picture {
    int width, height;
    size_t stride;
    uint8_t *bits;
};

// Pictures live until the test program ends.
struct picture blank_picture(int width, int height);
struct picture random_picture(int width, int height);
struct picture part_of(struct picture whole, int left, int top, int width, int height);

bool is_dark_at(struct picture picture, int x, int y);
void set_dark_at(struct picture picture, int x, int y, bool dark);

// Adds the picture to the file as a binary PBM, or as a PGM of black and white.
void append_pbm(const char *path, struct picture picture);
void append_pgm(const char *path, struct picture picture);

// True if `dark`, the member of that name in a key's view, holds the picture.
bool shows(const void *dark, struct picture picture);

// Computes a key model's `picture_digest`: start from DIGEST_OF_NOTHING, and add each picture that
// differs from the one before.
#define DIGEST_OF_NOTHING 0xcbf29ce484222325U
uint64_t add_to_digest(uint64_t digest, struct picture picture);

// ---- Through the public API

// These fail the test on any error.
icekeys *open_panel(const char *device, const char *keys);
icekeys *open_panel_with(icekeys_options options);
void close_panel(icekeys *panel);
void commit_and_wait(icekeys *panel);

icekeys_info info_of(icekeys *panel);
icekeys_key_info key_info_of(icekeys *panel, int key);
icekeys_stats stats_of(icekeys *panel);
icekeys_sim_view view_of(icekeys *panel, int key);

// Fails the test unless this is the next event.
void expect_event(icekeys *panel, icekeys_event_type type, int key, int board);

struct picture stage_random_picture(icekeys *panel, int key);
struct picture stage_random_panel_picture(icekeys *panel);
void assert_panel_shows(icekeys *panel, struct picture whole);

#define assert_color(rgb, red, green, blue)                                                   \
    require((rgb)[0] == (red) && (rgb)[1] == (green) && (rgb)[2] == (blue),                   \
            "the colour is %d,%d,%d, not %d,%d,%d", (rgb)[0], (rgb)[1], (rgb)[2], red, green, \
            blue)

#endif
