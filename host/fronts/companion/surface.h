// The panel as a surface of Companion: what its messages mean on the keys. All only stages.
#ifndef IK_FRONTS_COMPANION_SURFACE_H
#define IK_FRONTS_COMPANION_SURFACE_H

#include "console/console.h"
#include "fronts/companion/message.h"

// The one size that servers before API 1.9 are asked for, and that those before 1.5 send.
enum { SQUARE_BITMAP = 72, PIN_DIGITS = 10 };

// Companion numbers places, not keys. -1 if there is no key there.
int surface_key_at(struct console *console, long place);
int surface_place_of(struct console *console, int key);

icekeys_status surface_draw_text(struct console *console, int key, const struct message *state);
// Falls back on the text.
icekeys_status surface_draw_bitmap(struct console *console, int key, const struct message *state,
                                   bool square_bitmap);
icekeys_status surface_clear(struct console *console);
icekeys_status surface_show_offline(struct console *console);
icekeys_status surface_show_lock(struct console *console, long digits_entered);

// The digit that a key enters while the surface is locked, or -1. The first ten keys with a
// switch are the digits, if there are that many.
int surface_digit_of(struct console *console, int key);
bool surface_has_digits(struct console *console);

#endif
