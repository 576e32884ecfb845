// E3 SB6432 and SD3624. Both store columns from the right edge, and begin each column
// part of the way down.
#include "lib/family/e3_commands.h"

#include "base/util.h"
#include "generated/protocol.h"

#include <string.h>

enum { POWER_UP_US = 10000 };
enum { TOP_LEVEL = 127 };

// The offsets of a key's light in its buffer. Only the SD3624 has a lower half.
enum { UPPER_AT = 0, MODE_AT = 3, LOWER_AT = 4 };

static void pack_sb6432(const struct ik_key_bitmap *bitmap, uint8_t *bytes)
{
    ik_key_bitmap_columns(bitmap, 16, bytes);
}

// The two dummy nibbles of each column come from the sequencer program, so USB does not carry them.
static void pack_sd3624(const struct ik_key_bitmap *bitmap, uint8_t *bytes)
{
    uint8_t columns[4 * ICEKEYS_MAX_KEY_WIDTH];
    ik_key_bitmap_columns(bitmap, 8, columns);
    for (size_t n = 64 - 36; n < 64; n++) {
        *bytes++ = columns[4 * n];
        *bytes++ = columns[4 * n + 1];
        *bytes++ = columns[4 * n + 3];
    }
}

// Scales to levels from 0 to `top`. Dimming alone never turns the strongest channels off.
static void scale(const uint8_t rgb[3], unsigned brightness, unsigned top, uint8_t levels[3])
{
    unsigned strongest = IK_MAX(rgb[0], IK_MAX(rgb[1], rgb[2]));
    bool stays_lit = brightness > 0 && 2 * strongest * top >= 255;
    for (int channel = 0; channel < 3; channel++) {
        levels[channel] = (uint8_t)((rgb[channel] * brightness * top + 255 * 50) / (255 * 100));
        if (stays_lit && levels[channel] == 0 && 2U * rgb[channel] > strongest)
            levels[channel] = 1;
    }
}

// The lowest levels are calibrated only while a single channel is lit.
static void pack_rgb(const uint8_t rgb[3], unsigned brightness, uint8_t levels[3])
{
    scale(rgb, brightness, TOP_LEVEL, levels);
    if ((levels[0] > 0) + (levels[1] > 0) + (levels[2] > 0) < 2)
        return;
    unsigned strongest = IK_MAX(levels[0], IK_MAX(levels[1], levels[2]));
    unsigned worth_keeping = IK_MIN(E3_FIRST_CALIBRATED_LEVEL, strongest + 1) / 2;
    for (int channel = 0; channel < 3; channel++)
        if (levels[channel] < E3_FIRST_CALIBRATED_LEVEL)
            levels[channel] = levels[channel] < worth_keeping ? 0 : E3_FIRST_CALIBRATED_LEVEL;
}

static uint8_t mode_byte(const struct ik_settings *settings, uint8_t group_and_modes)
{
    unsigned on = ~(unsigned)group_and_modes >> 4;
    bool positive = on & ICEKEYS_MODE_POSITIVE && settings->family->features & IK_HAS_POSITIVE_MODE;
    return (uint8_t)((on & ICEKEYS_MODE_DISPLAY ? 0x40 : 0) |
                     (on & ICEKEYS_MODE_BACKLIGHT ? 0x20 : 0) | (positive ? 0x10 : 0) |
                     (group_and_modes & 0x0F));
}

static void pack_light(const struct ik_settings *settings, const struct ik_light *light,
                       unsigned brightness, uint8_t *bytes)
{
    const uint8_t joins_group = 0x80;
    pack_rgb(light->upper, brightness, bytes + UPPER_AT);
    pack_rgb(light->lower, brightness, bytes + LOWER_AT);
    bytes[MODE_AT] = joins_group | mode_byte(settings, light->group_and_modes);
    if (settings->six_bit_color) {
        uint8_t levels[3];
        scale(light->upper, brightness, 3, levels);
        memset(bytes + UPPER_AT, levels[0] << 4 | levels[1] << 2 | levels[2], 3);
    }
}

static void end_sequence(struct ik_program *program)
{
    ik_emit_literal(program, E3_END);
    ik_emit_pause(program, E3_AFTER_END_US);
}

// Brings a key back from any point in a command: it may be in the middle of a byte, and up to 291
// bytes from the command's end. The FF bytes fill up an 8-bit write, and outside one they let the
// key find the start of the next byte. The E3_END bytes serve as the arguments of any other
// command. At no bit offset does this pattern look like a read command.
static void emit_resync(struct ik_program *program, const struct ik_settings *settings)
{
    if (!settings->flush)
        return;
    const unsigned idle_bytes = 3, longest_command = 3 + 288;
    ik_emit_loop(program, IK_DIVIDE_UP(longest_command, idle_bytes + 1) + 1);
    for (unsigned i = 0; i < idle_bytes; i++)
        ik_emit_literal(program, 0xFF);
    end_sequence(program);
    ik_emit_next(program);
}

static void emit_light(struct ik_program *program, const struct ik_settings *settings,
                       const struct ik_lighting *lighting)
{
    unsigned address = settings->family->light_address;
    ik_emit_point(program, address + UPPER_AT);
    if (settings->six_bit_color) {
        ik_emit_literal(program, E3_SET_COLOR);
        ik_emit_bytes(program, 1);
    } else {
        ik_emit_literal(program, lighting->split ? E3_SET_SEGMENTS : E3_SET_RGB);
        ik_emit_bytes(program, 3);
    }
    if (lighting->split && !settings->six_bit_color) {
        ik_emit_point(program, address + LOWER_AT);
        ik_emit_bytes(program, 3);
        for (int unused_third_segment = 0; unused_third_segment < 3; unused_third_segment++)
            ik_emit_literal(program, 0);
    }
    end_sequence(program);
}

static void emit_extended(struct ik_program *program, uint8_t which)
{
    ik_emit_literal(program, E3_EXTENDED);
    ik_emit_literal(program, which);
}

void ik_e3_emit_modes(struct ik_program *program, const struct ik_settings *settings)
{
    emit_extended(program, E3_SET_MODE);
    ik_emit_point(program, settings->family->light_address + MODE_AT);
    ik_emit_bytes(program, 1);
    ik_emit_pause(program, E3_AFTER_MODE_US);
    end_sequence(program);
}

void ik_e3_emit_group_mode(struct ik_program *program, const struct ik_settings *settings,
                           uint8_t group_and_modes)
{
    emit_extended(program, E3_SET_MODE);
    ik_emit_literal(program, mode_byte(settings, group_and_modes));
    ik_emit_pause(program, E3_AFTER_MODE_US);
    end_sequence(program);
}

void ik_e3_emit_read(struct ik_program *program, const struct ik_settings *settings, unsigned key,
                     bool serial)
{
    ik_emit_target(program, (int)key);
    ik_emit_literal(program, serial ? E3_READ_SERIAL : E3_READ_ID);
    ik_emit_listen(program, settings->reply_timeout_us);
    ik_emit_target(program, ICEKEYS_ALL_KEYS);
    end_sequence(program);
}

static void begin_write(struct ik_program *program, bool eight_bit, unsigned first_column)
{
    if (eight_bit) {
        emit_extended(program, E3_WRITE_BYTES);
        ik_emit_literal(program, 0xFF);
        return;
    }
    ik_emit_literal(program, E3_WRITE_NIBBLES);
    for (int shift = 8; shift >= 0; shift -= 4)
        ik_emit_literal(program, 8 * first_column >> shift & 0x0F);
}

// A write by nibbles takes twice as long for each column, but can cover part of the picture. So it
// is quicker when fewer than half of the columns have changed.
static void emit_sb6432_picture(struct ik_program *program, const struct ik_settings *settings,
                                unsigned left, unsigned right)
{
    if (settings->enhanced && !settings->nibble_write && right - left >= 32) {
        begin_write(program, true, 0);
        ik_emit_point(program, 0);
        ik_emit_bytes(program, 256);
    } else {
        begin_write(program, false, 64 - right);
        ik_emit_point(program, 4 * (64 - right));
        ik_emit_nibbles(program, 8 * (right - left));
    }
    end_sequence(program);
}

static void emit_sd3624_picture(struct ik_program *program, const struct ik_settings *settings,
                                unsigned left, unsigned right)
{
    begin_write(program, !settings->nibble_write && right - left == 36, 36 - right);
    ik_emit_point(program, 3 * (36 - right));
    ik_emit_loop(program, right - left);
    ik_emit_nibbles(program, 4);
    ik_emit_literal(program, 0);
    ik_emit_literal(program, 0);
    ik_emit_nibbles(program, 2);
    ik_emit_next(program);
    end_sequence(program);
}

const struct ik_family ik_sb6432 = {
    .id = 1,
    .name = "sb6432",
    .features =
        IK_HAS_E3_COMMANDS | IK_HAS_ENHANCED_SET | IK_HAS_BASIC_VARIANT | IK_HAS_DISPLAY_PARAM,
    .width = 64,
    .height = 32,
    .pixel_width_mm = 0.25,
    .pixel_height_mm = 0.36,
    .lowest_hz = 60000,
    .top_hz = 2000000,
    .default_brightness = 100,
    .picture_bytes = 256,
    .light_address = IK_PICTURE_BYTES,
    .light_bytes = 4,
    .eight_bit_write_bytes = 256,
    .pack_picture = pack_sb6432,
    .pack_light = pack_light,
    .power_up_us = POWER_UP_US,
    .emit_resync = emit_resync,
    .emit_light = emit_light,
    .emit_picture = emit_sb6432_picture,
    .check_raw = ik_e3_check_raw,
};

const struct ik_family ik_sd3624 = {
    .id = 2,
    .name = "sd3624",
    .features = IK_HAS_E3_COMMANDS | IK_HAS_ENHANCED_SET | IK_HAS_SPLIT_COLOR |
                IK_HAS_POSITIVE_MODE | IK_HAS_UNCONFIRMED_EDGE,
    .width = 36,
    .height = 24,
    .pixel_width_mm = 0.47,
    .pixel_height_mm = 0.497,
    .lowest_hz = 128000,
    .top_hz = 4000000,
    .default_brightness = 100,
    .picture_bytes = 108,
    .light_address = 108,
    .light_bytes = 7,
    .eight_bit_write_bytes = 288,
    .pack_picture = pack_sd3624,
    .pack_light = pack_light,
    .power_up_us = POWER_UP_US,
    .emit_resync = emit_resync,
    .emit_light = emit_light,
    .emit_picture = emit_sd3624_picture,
    .check_raw = ik_e3_check_raw,
};
