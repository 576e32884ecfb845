// Keys that are to get the same bytes, which are then sent only once.
#ifndef IK_PORT_TWINS_H
#define IK_PORT_TWINS_H

#include "lib/link/encoder.h"
#include "lib/port/shadow.h"

enum { IK_MOST_KEYS = 256 };

// Links each changed key to the next with the same bytes, or to 0. `next_twin` starts zeroed.
void ik_find_twins(const struct ik_shadow *shadow, uint8_t next_twin[IK_MOST_KEYS]);
void ik_write_twins(const struct ik_shadow *shadow, struct ik_encoder *encoder,
                    const uint8_t *bytes, const uint16_t data_lines[IK_MAX_ROWS]);

#endif
