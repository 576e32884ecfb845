// A button as KEY-STATE describes it, and the face that serves it best.
#ifndef IK_FRONTS_COMPANION_BUTTON_H
#define IK_FRONTS_COMPANION_BUTTON_H

#include "console/console.h"
#include "console/pixels.h"
#include "fronts/companion/message.h"

// The one size that servers before API 1.9 are asked for, and that those before 1.5 send.
enum { SQUARE_BITMAP = 72 };

enum button_type { PLAIN_BUTTON, PAGE_UP, PAGE_DOWN, PAGE_NUMBER };

// Zeroed, it is an empty place.
struct button {
    enum button_type type;
    char *text;
    uint8_t background[3], ink[3];
    struct pixels bitmap; // As Companion has turned it. Has no width if none came.
    bool is_pressed;
    bool has_location;
    int page, row, column;
};

// The bitmap that is asked for on a key. With `is_always_shown`, it has the key's own pixels.
struct pixels bitmap_size_for(const icekeys_key_info *key, bool is_always_shown);

// False, with the button as it was, if the message makes no sense or memory ran out.
bool button_read(struct button *button, const struct message *state, const icekeys_key_info *key,
                 bool prefers_bitmap);
void button_clear(struct button *button);

// `rotation` is clockwise.
icekeys_status button_stage(const struct button *button, struct console *console, int key,
                            int rotation, bool prefers_bitmap);

#endif
