// E3 SB6432 and SD3624. Both store columns from the right edge, and begin each column
// part of the way down.
#include "family.h"

#include "protocol.h"
#include "util.h"

enum { WRITE_NIBBLES = 0x40, SET_RGB = 0x42, END = 0x43, EXTENDED = 0x47 };
enum { POWER_UP_US = 10000, AFTER_END_US = 50 };
enum { TOP_LEVEL = 127, FIRST_CALIBRATED_LEVEL = 10 };

static void pack_sb6432(const struct ik_tile *tile, uint8_t *bytes)
{
    uint32_t columns[ICEKEYS_MAX_KEY_WIDTH];
    ik_tile_columns(tile, columns);
    for (size_t n = 0; n < 64; n++)
        ik_store_le(bytes + 4 * n, columns[n] >> 16 | columns[n] << 16, 4);
}

// The two dummy nibbles of each column come from the program, so USB does not carry them.
static void pack_sd3624(const struct ik_tile *tile, uint8_t *bytes)
{
    uint32_t columns[ICEKEYS_MAX_KEY_WIDTH];
    ik_tile_columns(tile, columns);
    const uint32_t *from_right_edge = columns + 64 - 36;
    for (size_t n = 0; n < 36; n++)
        ik_store_le(bytes + 3 * n, from_right_edge[n] >> 8 | from_right_edge[n] << 16, 3);
}

// The lowest levels are calibrated only while a single channel is lit.
static void pack_light(const struct ik_light *light, uint8_t *bytes)
{
    int lit = 0;
    for (int channel = 0; channel < 3; channel++) {
        bytes[channel] = (uint8_t)((light->rgb[channel] * TOP_LEVEL + 127) / 255);
        lit += bytes[channel] > 0;
    }
    for (int channel = 0; channel < 3 && lit > 1; channel++)
        if (bytes[channel] < FIRST_CALIBRATED_LEVEL)
            bytes[channel] =
                bytes[channel] < FIRST_CALIBRATED_LEVEL / 2 ? 0 : FIRST_CALIBRATED_LEVEL;
}

static void end_sequence(struct ik_program *program)
{
    ik_emit_literal(program, END);
    ik_emit_gap(program, AFTER_END_US);
}

static void emit_start(const struct ik_family *family, struct ik_program *program)
{
    (void)family;
    ik_emit_clock(program);
    ik_emit_gap(program, POWER_UP_US);
}

static void emit_light(const struct ik_family *family, struct ik_program *program)
{
    ik_emit_literal(program, SET_RGB);
    ik_emit_point(program, family->light_address);
    ik_emit_bytes(program, 3);
    end_sequence(program);
}

static void emit_sb6432_picture(const struct ik_family *family, struct ik_program *program)
{
    ik_emit_literal(program, EXTENDED);
    ik_emit_literal(program, 0x7F);
    ik_emit_literal(program, 0xFF);
    ik_emit_point(program, 0);
    ik_emit_bytes(program, family->picture_bytes);
    end_sequence(program);
}

static void emit_sd3624_picture(const struct ik_family *family, struct ik_program *program)
{
    ik_emit_literal(program, WRITE_NIBBLES);
    for (int address_nibble = 0; address_nibble < 3; address_nibble++)
        ik_emit_literal(program, 0);
    ik_emit_point(program, 0);
    ik_emit_loop(program, family->width);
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
    .width = 64,
    .height = 32,
    .top_hz = 2000000,
    .picture_bytes = 256,
    .light_address = IK_PICTURE_BYTES,
    .light_bytes = 3,
    .pack_picture = pack_sb6432,
    .pack_light = pack_light,
    .emit_start = emit_start,
    .emit_light = emit_light,
    .emit_picture = emit_sb6432_picture,
};

const struct ik_family ik_sd3624 = {
    .id = 2,
    .name = "sd3624",
    .width = 36,
    .height = 24,
    .top_hz = 4000000,
    .picture_bytes = 108,
    .light_address = 108,
    .light_bytes = 3,
    .pack_picture = pack_sd3624,
    .pack_light = pack_light,
    .emit_start = emit_start,
    .emit_light = emit_light,
    .emit_picture = emit_sd3624_picture,
};
