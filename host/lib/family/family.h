// All that the library knows about a kind of key. The gateware knows none of it.
#ifndef IK_FAMILY_FAMILY_H
#define IK_FAMILY_FAMILY_H

#include "lib/family/key_bitmap.h"
#include "lib/family/settings.h"
#include "lib/link/program.h"

// What a family of keys can do. The IK_FEATURE_* bits of the protocol are unrelated: they describe
// a board.
enum ik_feature {
    IK_HAS_E3_COMMANDS = 1 << 0,   // Both writes, both kinds of colour, ID and serial number.
    IK_HAS_ENHANCED_SET = 1 << 1,  // NOOP, modes and groups.
    IK_HAS_BASIC_VARIANT = 1 << 2, // Some keys of the family lack the enhanced set.
    IK_HAS_DISPLAY_PARAM = 1 << 3,
    IK_HAS_SPLIT_COLOR = 1 << 4,
    IK_HAS_POSITIVE_MODE = 1 << 5,
    IK_HAS_UNCONFIRMED_EDGE = 1 << 6, // It is not certain on which clock edge the keys sample.
    IK_HAS_PICTURE_PAUSE = 1 << 7,    // The keys need a pause after each picture.
    IK_HAS_RESET = 1 << 8,
    IK_HAS_FREQUENCY_REGISTER = 1 << 9,
};

enum { IK_MAX_LIGHT_BYTES = 8, IK_GROUPS = 16 };

// The light that a program has asked for on one key. A board keeps these bytes in its saved state.
struct ik_light {
    uint8_t upper[3];        // Red, green and blue of the backlight's upper half.
    uint8_t group_and_modes; // Low nibble: the group. High nibble: the modes that are off.
    uint8_t lower[3];
};

// The part of the lighting that all keys of a port share.
struct ik_lighting {
    unsigned brightness; // In percent.
    bool split;          // At least one key has different colours in its two halves.
};

// Raw bytes that have passed their family's check, each with the pause that it needs after it.
struct ik_raw {
    size_t count;
    // The bytes must go to all keys of the port. They take so long that a key which got only the
    // shared clock would break its datasheet's limit on idle bits.
    bool needs_all_keys;
    struct {
        uint8_t byte;
        bool even_parity;
        uint32_t pause_us;
    } words[ICEKEYS_MAX_RAW_BYTES + 2]; // ScreenKeys add a start byte and an end byte.
};

struct ik_family {
    uint8_t id; // It is stored in a board's saved state, so never reuse a value.
    const char *name;
    unsigned features;      // IK_HAS_* bits.
    unsigned width, height; // In pixels.
    double pixel_width_mm, pixel_height_mm;
    uint32_t lowest_hz, top_hz;  // The range of the key clock.
    bool framed;                 // Each byte has start, parity and stop bits, as on ScreenKeys.
    bool has_select;             // The keys have a select line.
    unsigned default_brightness; // In percent.

    // A key's buffer holds its picture from address 0, and its light further on.
    unsigned picture_bytes, light_address, light_bytes;
    // E3 keys: the number of pixel bytes that follow command 47 7F FF, their "8-bit write" of a
    // whole picture.
    unsigned eight_bit_write_bytes;
    // Packs a picture for the key's buffer. It may only rearrange bits: port.c relies on that.
    void (*pack_picture)(const struct ik_key_bitmap *bitmap, uint8_t *bytes);
    void (*pack_light)(const struct ik_settings *settings, const struct ik_light *light,
                       unsigned brightness, uint8_t *bytes);

    // Each emit_* function appends instructions to a sequencer program.
    //
    // To start keys up, the port sets the clock, waits `power_up_us`, and runs the next two, of
    // which either may be NULL. `emit_resync` brings a key back from the middle of any command.
    // Neither changes what a key shows.
    uint32_t power_up_us;
    void (*emit_resync)(struct ik_program *program, const struct ik_settings *settings);
    void (*emit_registers)(struct ik_program *program, const struct ik_settings *settings);

    void (*emit_light)(struct ik_program *program, const struct ik_settings *settings,
                       const struct ik_lighting *lighting);
    // Must send at least the columns from `left` up to, but not including, `right`.
    void (*emit_picture)(struct ik_program *program, const struct ik_settings *settings,
                         unsigned left, unsigned right);
    // Refuses unsafe bytes for icekeys_send_raw(), or adds them to `raw` as they go on the wire.
    icekeys_status (*check_raw)(const struct ik_settings *settings, const struct ik_slot *slot,
                                const uint8_t *bytes, size_t count, struct ik_raw *raw,
                                struct ik_error *error);
};

extern const struct ik_family ik_sb6432, ik_sd3624, ik_nkk64x32, ik_rgb16, ik_lc24;

static inline void ik_raw_add(struct ik_raw *raw, uint8_t byte, bool even_parity, uint32_t pause_us)
{
    raw->words[raw->count].byte = byte;
    raw->words[raw->count].even_parity = even_parity;
    raw->words[raw->count++].pause_us = pause_us;
}

static inline icekeys_status ik_refuse_raw(struct ik_error *error, uint8_t command,
                                           const char *fault)
{
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "the datasheet forbids this raw command %02X: %s",
                   command, fault);
}

// These need IK_HAS_ENHANCED_SET. The first sends each key its own mode. The second sends one mode
// to all keys of a group.
void ik_e3_emit_modes(struct ik_program *program, const struct ik_settings *settings);
void ik_e3_emit_group_mode(struct ik_program *program, const struct ik_settings *settings,
                           uint8_t group_and_modes);

// Needs IK_HAS_E3_COMMANDS. Asks one key for its ID or its serial number.
void ik_e3_emit_read(struct ik_program *program, const struct ik_settings *settings, unsigned key,
                     bool serial);

// Needs IK_HAS_FREQUENCY_REGISTER. Makes it safe to change the clock of keys that are running.
void ik_screenkeys_emit_retune(struct ik_program *program);
// The last entry of the frequency table that is not above `hz`.
uint8_t ik_screenkeys_frequency_entry(uint32_t hz);

#endif
