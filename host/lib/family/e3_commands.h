// The command set of E3's keys.
#ifndef IK_FAMILY_E3_COMMANDS_H
#define IK_FAMILY_E3_COMMANDS_H

#include "lib/family/family.h"

// The SB6432 datasheet's examples use 0x48 and 0x49 for reading. We follow its tables instead.
enum {
    E3_WRITE_NIBBLES = 0x40,
    E3_SET_COLOR = 0x41,
    E3_SET_RGB = 0x42,
    E3_END = 0x43,
    E3_READ_ID = 0x44,
    E3_READ_SERIAL = 0x45,
    E3_EXTENDED = 0x47,
    E3_SET_SEGMENTS = 0x48,
};

// The second byte of a command that begins with E3_EXTENDED.
enum { E3_NOOP = 0x00, E3_SET_MODE = 0x01, E3_SET_DISPLAY_PARAM = 0x02, E3_WRITE_BYTES = 0x7F };

enum { E3_NIBBLES_A_COLUMN = 8, E3_FIRST_CALIBRATED_LEVEL = 10 };
enum { E3_AFTER_END_US = 50, E3_AFTER_MODE_US = 2 };

icekeys_status ik_e3_check_raw(const struct ik_settings *settings, const struct ik_slot *slot,
                               const uint8_t *bytes, size_t count, struct ik_raw *raw,
                               struct ik_error *error);

#endif
