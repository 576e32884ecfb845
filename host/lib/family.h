// All that the library knows about a kind of key. The gateware knows none of it.
#ifndef IK_FAMILY_H
#define IK_FAMILY_H

#include "error.h"
#include "program.h"
#include "tile.h"

enum { IK_MAX_LIGHT_BYTES = 8 };

// How a key is asked to be lit.
struct ik_light {
    uint8_t rgb[3];
};

struct ik_family {
    uint8_t id; // Kept in a running board's notes: never reuse one.
    const char *name;
    unsigned width, height;
    uint32_t top_hz;
    bool framed;

    // A key's buffer holds its picture from address 0, and its light further on.
    unsigned picture_bytes, light_address, light_bytes;
    void (*pack_picture)(const struct ik_tile *tile, uint8_t *bytes);
    void (*pack_light)(const struct ik_light *light, uint8_t *bytes);

    // Sets the clock and readies keys in any state for the other two, without blanking them.
    void (*emit_start)(const struct ik_family *family, struct ik_program *program);
    void (*emit_light)(const struct ik_family *family, struct ik_program *program);
    void (*emit_picture)(const struct ik_family *family, struct ik_program *program);
};

extern const struct ik_family ik_sb6432, ik_sd3624, ik_nkk64x32, ik_rgb16, ik_lc24;

icekeys_status ik_family_named(const struct ik_family **family, const char *name, size_t length,
                               struct ik_error *error);

// The index of the entry that is nearest to `rgb`.
size_t ik_nearest_color(const uint8_t (*palette)[3], size_t count, const uint8_t rgb[3]);

// The value for a ScreenKey's frequency register: the last table entry not above `hz`.
uint8_t ik_screenkeys_frequency_entry(uint32_t hz);

#endif
