// Gathers a picture from its numbered parts. As on SKAARHOJ's panels, a client sends one at a time.
#ifndef IK_FRONTS_RAW_PANEL_PARTS_H
#define IK_FRONTS_RAW_PANEL_PARTS_H

#include "console/pixels.h"
#include "fronts/raw_panel/request.h"

enum { LONGEST_SIDE = 512, MOST_PIXELS = 320 * 240, CENTRED = -1 };

// Begins zeroed, and has no bytes while no picture is under way.
struct parts {
    enum request_type type;
    char *components;
    int32_t width, height, x, y;
    int32_t next, last;
    uint8_t *bytes;
    size_t length, expected;
};

enum parts_outcome { PART_REFUSED, PART_TAKEN, PICTURE_COMPLETE };

// A part that is refused ends its picture. Part 0 always begins a new one.
enum parts_outcome parts_add(struct parts *parts, const struct request *request);
// Of a complete picture. Release its `rgb` with free(); that is NULL if memory ran out.
struct pixels parts_unpack(const struct parts *parts);
void parts_clear(struct parts *parts);

#endif
