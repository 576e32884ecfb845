// NKK's 64 x 32 switches and displays. The select line rises after every transfer, which also
// resynchronises a key that has missed a bit.
#include "lib/family/family.h"

#include "generated/protocol.h"

#include <endian.h>
#include <string.h>

enum { SET_COLOR = 0x40, SET_BRIGHTNESS = 0x41, PICTURE = 0x55, RESET = 0x5E, IGNORED = 0xFF };

// A line begins at its right end, and a byte's lowest bit is its leftmost pixel.
static void pack_picture(const struct ik_key_bitmap *bitmap, uint8_t *bytes)
{
    for (size_t y = 0; y < 32; y++) {
        uint64_t line = htole64(ik_mirror_bytes(bitmap->rows[y]));
        memcpy(bytes + 8 * y, &line, sizeof line);
    }
}

// Each channel has four levels: 0, 1/4, 1/2 and full.
static void pack_light(const struct ik_settings *settings, const struct ik_light *light,
                       unsigned brightness, uint8_t *bytes)
{
    (void)settings;
    unsigned color = 0;
    for (int channel = 0; channel < 3 && brightness > 0; channel++) {
        unsigned value = light->upper[channel];
        color = color << 2 | (unsigned)((value >= 32) + (value >= 96) + (value >= 192));
    }
    bytes[0] = (uint8_t)(color << 2 | 0x03);
}

// The steps are 5, 10, 14, 20, 33, 50, 67 and 100 percent.
static uint8_t brightness_byte(unsigned percent)
{
    static const uint8_t next_step_from[] = {8, 12, 17, 27, 42, 59, 84};
    unsigned step = 0;
    while (step < sizeof next_step_from && percent >= next_step_from[step])
        step++;
    return (uint8_t)(step << 5 | 0x1F);
}

static void emit_light(struct ik_program *program, const struct ik_settings *settings,
                       const struct ik_lighting *lighting)
{
    ik_emit_select(program, true);
    ik_emit_literal(program, SET_BRIGHTNESS);
    ik_emit_literal(program, brightness_byte(lighting->brightness));
    ik_emit_literal(program, SET_COLOR);
    ik_emit_point(program, settings->family->light_address);
    ik_emit_bytes(program, 1);
    ik_emit_select(program, false);
}

static void emit_picture(struct ik_program *program, const struct ik_settings *settings,
                         unsigned left, unsigned right)
{
    (void)left, (void)right;
    ik_emit_select(program, true);
    ik_emit_literal(program, PICTURE);
    ik_emit_point(program, 0);
    ik_emit_bytes(program, settings->family->picture_bytes);
    ik_emit_select(program, false);
    ik_emit_pause(program, settings->pause_us);
}

static const char *fault_in_value(uint8_t command, uint8_t value)
{
    if (command == SET_COLOR && (value & 0x03) != 0x03)
        return "the two low bits of a colour must be 1";
    if (command == SET_BRIGHTNESS && (value & 0x1F) != 0x1F)
        return "the five low bits of a brightness must be 1";
    return command == RESET && value != 0x03 ? "a reset is 5E 03" : NULL;
}

// The last command need not be whole: the key drops what is left over when deselected.
static icekeys_status check_raw(const struct ik_settings *settings, const struct ik_slot *slot,
                                const uint8_t *bytes, size_t count, struct ik_raw *raw,
                                struct ik_error *error)
{
    (void)slot;
    uint8_t command = IGNORED;
    for (size_t i = 0, left = 0; i < count; i++) {
        if (left > 0) {
            left--;
            if (fault_in_value(command, bytes[i]))
                return ik_refuse_raw(error, command, fault_in_value(command, bytes[i]));
        } else if ((command = bytes[i]) == PICTURE) {
            left = settings->family->picture_bytes;
        } else if (command == SET_COLOR || command == SET_BRIGHTNESS || command == RESET) {
            left = 1;
        } else if (command != IGNORED) {
            return ik_refuse_raw(error, command, "the commands are 40, 41, 55 and 5E");
        }
        ik_raw_add(raw, bytes[i], false, command == PICTURE && left == 0 ? settings->pause_us : 0);
    }
    return ICEKEYS_OK;
}

const struct ik_family ik_nkk64x32 = {
    .id = 3,
    .name = "nkk64x32",
    .features = IK_HAS_PICTURE_PAUSE | IK_HAS_RESET,
    .width = 64,
    .height = 32,
    .pixel_width_mm = 0.239,
    .pixel_height_mm = 0.345,
    .lowest_hz = 50000, // The keys have no limit; the slot timer has.
    .top_hz = 8000000,
    .has_select = true,
    .default_brightness = 67, // Full brightness is not allowed above 35 degrees.
    .picture_bytes = 256,
    .light_address = IK_PICTURE_BYTES,
    .light_bytes = 1,
    .pack_picture = pack_picture,
    .pack_light = pack_light,
    .power_up_us = 16000, // It also covers a picture just before the board was reset.
    .emit_light = emit_light,
    .emit_picture = emit_picture,
    .check_raw = check_raw,
};
