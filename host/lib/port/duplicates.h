// Duplicates are keys that get the same bytes in one commit. Those bytes need be sent only once.
#ifndef IK_PORT_DUPLICATES_H
#define IK_PORT_DUPLICATES_H

#include "lib/link/encoder.h"
#include "lib/port/shadow.h"

enum { IK_MOST_KEYS = 256 };

// Sets each changed key's entry to the next changed key with the same bytes, or to 0 if there is
// none. The caller must zero `next_duplicate` first.
void ik_find_duplicates(const struct ik_shadow *shadow, uint8_t next_duplicate[IK_MOST_KEYS]);
// Writes `bytes` to a set of keys. `data_lines` has a word for each memory row.
void ik_write_duplicates(const struct ik_shadow *shadow, struct ik_encoder *encoder,
                         const uint8_t *bytes, const uint16_t data_lines[IK_MAX_ROWS]);

#endif
