// Reads a button from Companion's KEY-STATE message, and chooses how to show it on a key: as a
// label, or as its bitmap.
#ifndef IK_FRONTS_COMPANION_BUTTON_H
#define IK_FRONTS_COMPANION_BUTTON_H

#include "console/console.h"
#include "console/pixels.h"
#include "fronts/companion/message.h"

// The side of a square bitmap. We ask servers before API 1.9 for this size, and those before 1.5
// send no other.
enum { SQUARE_BITMAP = 72 };

enum button_type { PLAIN_BUTTON, PAGE_UP, PAGE_DOWN, PAGE_NUMBER };

// A zeroed struct stands for a position with no button.
struct button {
    enum button_type type;
    char *text;
    uint8_t background[3], ink[3];
    struct pixels bitmap; // Already rotated by Companion. Its width is 0 if none was sent.
    bool is_pressed;
    bool has_location;
    int page, row, column;
};

// The size of bitmap to ask Companion for. With `is_always_shown`, it is the key's size in pixels.
struct pixels bitmap_size_for(const icekeys_key_info *key, bool is_always_shown);

// Returns false, and leaves the button unchanged, if the message is malformed or memory ran out.
bool button_read(struct button *button, const struct message *state, const icekeys_key_info *key,
                 bool prefers_bitmap);
void button_clear(struct button *button);

// `rotation` is clockwise.
icekeys_status button_stage(const struct button *button, struct console *console, int key,
                            int rotation, bool prefers_bitmap);

#endif
