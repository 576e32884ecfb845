// Keys that are to get the same bytes, which are then sent only once.
#ifndef IK_PORT_DUPLICATES_H
#define IK_PORT_DUPLICATES_H

#include "lib/link/encoder.h"
#include "lib/port/shadow.h"

enum { IK_MOST_KEYS = 256 };

// Links each changed key to the next with the same bytes, or to 0. `next_duplicate` starts zeroed.
void ik_find_duplicates(const struct ik_shadow *shadow, uint8_t next_duplicate[IK_MOST_KEYS]);
void ik_write_duplicates(const struct ik_shadow *shadow, struct ik_encoder *encoder,
                         const uint8_t *bytes, const uint16_t data_lines[IK_MAX_ROWS]);

#endif
