// One virtual panel with its media, as set-up and tear-down of a test.
#ifndef STUDIO_H
#define STUDIO_H

#include "icekeys_media.h"
#include "tests/support/pictures.h"

struct studio {
    icekeys *panel;
    icekeys_media *media;
};

// An iCEBreaker on the behavioural model, which is much quicker than the gateware.
icekeys *open_real_time_panel(const char *keys);

struct studio studio_open(const char *keys);
struct studio studio_open_in_real_time(const char *keys);
void studio_close(struct studio studio);

#define assert_drawn(studio, call) \
    require((call) == ICEKEYS_OK, "%s: %s", #call, icekeys_media_error((studio).media))

// Commits, and gives what the key's model then shows.
struct picture shown_on(struct studio studio, int key);

// Draws on key 0, and gives what it then shows. The options need no size.
struct picture show_file(struct studio studio, const char *path, icekeys_picture_options options);
struct picture label_with(struct studio studio, const char *text, icekeys_label_options options);
struct picture label(struct studio studio, const char *text);
// Returns a label as the front ends draw it on an SB6432. It uses the behavioural model, so that
// the test's network peer is not kept waiting.
struct picture expected_label(const char *text, icekeys_label_options options);

// Ticks until nothing plays. Returns the microseconds from the first frame to the last.
uint64_t play_out(struct studio studio);

// The smallest rectangle around the dark pixels, and how many there are.
struct ink {
    int left, top, right, bottom, count;
};
struct ink ink_of(struct picture picture);

// How many bands of rows have ink, with clear rows between them.
int count_lines(struct picture picture);
bool differ(struct picture one, struct picture other);

#endif
