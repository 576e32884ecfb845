// NKK's 64 x 32 switches and displays. Every command gets a select of its own, which
// also puts a key that has slipped back in step.
#include "family.h"

#include "protocol.h"

enum { SET_COLOR = 0x40, SET_BRIGHTNESS = 0x41, PICTURE = 0x55 };
enum { AFTER_PICTURE_US = 16000 };

// Two thirds: full brightness is not allowed above 35 degrees.
enum { DEFAULT_BRIGHTNESS = 6 << 5 | 0x1F };

// A line begins at its right end, and a byte's lowest bit is its leftmost pixel.
static void pack_picture(const struct ik_tile *tile, uint8_t *bytes)
{
    for (unsigned y = 0; y < 32; y++)
        for (unsigned n = 0; n < 8; n++)
            bytes[8 * y + n] = ik_mirror((uint8_t)(tile->rows[y] >> (8 * n)));
}

// The levels are 0, 1/4, 1/2 and 1.
static void pack_light(const struct ik_light *light, uint8_t *bytes)
{
    unsigned color = 0;
    for (int channel = 0; channel < 3; channel++) {
        unsigned value = light->rgb[channel];
        color = color << 2 | (value >= 192 ? 3 : value >= 96 ? 2 : value >= 32 ? 1 : 0);
    }
    bytes[0] = (uint8_t)(color << 2 | 0x03);
}

// The first wait covers power-up, and a picture that was sent just before the board was reset.
static void emit_start(const struct ik_family *family, struct ik_program *program)
{
    (void)family;
    ik_emit_clock(program);
    ik_emit_gap(program, AFTER_PICTURE_US);
    ik_emit_select(program, true);
    ik_emit_literal(program, SET_BRIGHTNESS);
    ik_emit_literal(program, DEFAULT_BRIGHTNESS);
    ik_emit_select(program, false);
}

static void emit_from_buffer(struct ik_program *program, uint8_t command, unsigned address,
                             unsigned count)
{
    ik_emit_select(program, true);
    ik_emit_literal(program, command);
    ik_emit_point(program, address);
    ik_emit_bytes(program, count);
    ik_emit_select(program, false);
}

static void emit_light(const struct ik_family *family, struct ik_program *program)
{
    emit_from_buffer(program, SET_COLOR, family->light_address, 1);
}

static void emit_picture(const struct ik_family *family, struct ik_program *program)
{
    emit_from_buffer(program, PICTURE, 0, family->picture_bytes);
    ik_emit_gap(program, AFTER_PICTURE_US);
}

const struct ik_family ik_nkk64x32 = {
    .id = 3,
    .name = "nkk64x32",
    .width = 64,
    .height = 32,
    .top_hz = 8000000,
    .picture_bytes = 256,
    .light_address = IK_PICTURE_BYTES,
    .light_bytes = 1,
    .pack_picture = pack_picture,
    .pack_light = pack_light,
    .emit_start = emit_start,
    .emit_light = emit_light,
    .emit_picture = emit_picture,
};
