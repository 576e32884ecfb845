// Assembles a picture from its numbered parts. As on SKAARHOJ's panels, a client can send only one
// picture at a time.
#ifndef IK_FRONTS_RAW_PANEL_PARTS_H
#define IK_FRONTS_RAW_PANEL_PARTS_H

#include "console/pixels.h"
#include "fronts/raw_panel/request.h"

enum { LONGEST_SIDE = 512, MOST_PIXELS = 320 * 240, CENTRED = -1 };

// Starts zeroed. `bytes` is NULL while no picture is being received.
struct parts {
    enum request_type type;
    char *components;
    int32_t width, height, x, y;
    int32_t next, last;
    uint8_t *bytes;
    size_t length, expected;
};

enum parts_outcome { PART_REFUSED, PART_TAKEN, PICTURE_COMPLETE };

// A refused part discards its picture. Part 0 always begins a new picture.
enum parts_outcome parts_add(struct parts *parts, const struct request *request);
// Converts a complete picture to RGB. Release its `rgb` with free(); `rgb` is NULL if memory ran
// out.
struct pixels parts_unpack(const struct parts *parts);
void parts_clear(struct parts *parts);

#endif
