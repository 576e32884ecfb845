// A tile's end of its head's cable. It stands in for a USB chip, so that a tile is an ordinary
// board to the session and to all above it. It takes one write at a time, which stays here until
// scheduler.c has put it into envelopes. The head fills its inbox.
#ifndef IK_HEAD_TILE_H
#define IK_HEAD_TILE_H

#include "lib/usb/usb.h"

struct ik_head;

struct ik_tile {
    struct ik_usb usb;
    struct ik_head *head;
    unsigned ribbon;
    unsigned board; // Its number in the panel.

    unsigned byte_ns;      // The time of a byte on its ribbon.
    const uint8_t *unsent; // What is left of the write.
    size_t unsent_length;
    size_t backlog;          // The bytes that its session has ready to follow that write.
    uint64_t ribbon_free_ns; // When its ribbon will have sent everything: see scheduler.h.
};

// Adds a tile to the head. Closing its `usb` removes it again.
icekeys_status ik_tile_create(struct ik_tile **tile, struct ik_head *head, unsigned ribbon,
                              unsigned board, struct ik_error *error);

// Drops the write that is waiting, and all that has been received.
void ik_tile_flush(struct ik_tile *tile);

#endif
