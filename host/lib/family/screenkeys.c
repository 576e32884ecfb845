// ScreenKeys RGB16 and LC24, and the SD3624 in Legacy Mode. Bytes go out lowest bit
// first, so the buffer holds pixels simply in the order in which they are sent.
#include "lib/family/family.h"

#include "base/util.h"

#include <limits.h>
#include <string.h>

enum { START = 0x00, PIXELS = 0x80, END = 0xAA, COLOR = 0xED, FREQUENCY = 0xEE, MUX = 0xEF };
enum { POWER_UP_US = 10000, TOP_FREQUENCY_ENTRY = 0xC8 };

static void pack_rgb16(const struct ik_key_bitmap *bitmap, uint8_t *bytes)
{
    for (unsigned y = 0; y < 16; y++)
        for (unsigned n = 0; n < 4; n++)
            bytes[4 * y + n] = (uint8_t)(bitmap->rows[y] >> (56 - 8 * n));
}

// Rows run from the right, and two of them fill nine bytes.
static void pack_lc24(const struct ik_key_bitmap *bitmap, uint8_t *bytes)
{
    for (unsigned y = 0; y < 24; y += 2) {
        uint64_t first = bitmap->rows[y] >> 28, second = bitmap->rows[y + 1] >> 28;
        uint64_t pair = first | second << 36;
        for (unsigned n = 0; n < 8; n++)
            *bytes++ = ik_mirror((uint8_t)(pair >> (8 * n)));
        *bytes++ = ik_mirror((uint8_t)(second >> 28));
    }
}

// Returns the index of the nearest of `looks`, the RGB appearances of the keys' colours. A lamp is
// only dim or bright, so brightness has just two steps above off, which is entry 0.
static size_t nearest_look(const uint8_t (*looks)[3], size_t count, const uint8_t rgb[3],
                           unsigned brightness)
{
    size_t nearest = 0;
    for (int halves = 2; halves >= (brightness > 75 ? 2 : 1) && brightness > 0; halves--) {
        int least = INT_MAX;
        for (size_t i = nearest > 0; i < count; i++) {
            int distance = 0;
            for (int channel = 0; channel < 3; channel++) {
                int difference = 2 * looks[i][channel] - halves * rgb[channel];
                distance += difference * difference;
            }
            if (distance < least) {
                least = distance;
                nearest = i;
            }
        }
    }
    return nearest;
}

// Each lamp is off, dim or bright. The datasheet calls 0x27 white and 0x26 yellow, so bright red is
// as strong as dim green or dim blue. The other appearances follow from that.
static void pack_rgb16_light(const struct ik_settings *settings, const struct ik_light *light,
                             unsigned brightness, uint8_t *bytes)
{
    (void)settings;
    static const uint8_t values[] = {
        0x00, 0x02, 0x22, 0x04, 0x44, 0x01, 0x11, 0x06, 0x26, 0x46, 0x66, 0x03, 0x23, 0x13,
        0x33, 0x05, 0x45, 0x15, 0x55, 0x07, 0x27, 0x47, 0x67, 0x17, 0x37, 0x57, 0x77,
    };
    static const uint8_t looks[IK_COUNT(values)][3] = {
        {0, 0, 0},       {128, 0, 0},     {255, 0, 0},     {0, 128, 0},    {0, 255, 0},
        {0, 0, 128},     {0, 0, 255},     {64, 128, 0},    {255, 255, 0},  {64, 255, 0},
        {128, 255, 0},   {64, 0, 128},    {255, 0, 255},   {64, 0, 255},   {128, 0, 255},
        {0, 128, 128},   {0, 255, 128},   {0, 128, 255},   {0, 255, 255},  {64, 128, 128},
        {255, 255, 255}, {64, 255, 128},  {128, 255, 128}, {64, 128, 255}, {128, 128, 255},
        {64, 255, 255},  {128, 255, 255},
    };
    bytes[0] = ik_mirror(values[nearest_look(looks, IK_COUNT(looks), light->upper, brightness)]);
}

// The colours are off, and then green, red and orange, each dim and bright.
static void pack_lc24_light(const struct ik_settings *settings, const struct ik_light *light,
                            unsigned brightness, uint8_t *bytes)
{
    (void)settings;
    static const uint8_t values[] = {0x00, 0x03, 0x33, 0x0C, 0xCC, 0x0F, 0xFF};
    static const uint8_t looks[IK_COUNT(values)][3] = {
        {0, 0, 0}, {0, 128, 0}, {0, 255, 0}, {128, 0, 0}, {255, 0, 0}, {128, 85, 0}, {255, 170, 0},
    };
    bytes[0] = ik_mirror(values[nearest_look(looks, IK_COUNT(looks), light->upper, brightness)]);
}

// Entry r stands for 49.92 kHz * 2^(r / 32) * (1 + r % 32 / 32). The table rounds the last up.
uint8_t ik_screenkeys_frequency_entry(uint32_t hz)
{
    unsigned entry = TOP_FREQUENCY_ENTRY;
    while (entry > 0 && (49920U / 32 * (32 + entry % 32)) << entry / 32 > hz)
        entry -= 2;
    return (uint8_t)entry;
}

static void emit_command(struct ik_program *program, uint8_t command, const uint8_t *values,
                         size_t count)
{
    ik_emit_even_literal(program, START);
    ik_emit_literal(program, command);
    for (size_t i = 0; i < count; i++)
        ik_emit_literal(program, values[i]);
    ik_emit_even_literal(program, END);
}

// The register may never exceed the entry for the real clock, so it goes to its lowest first.
void ik_screenkeys_emit_retune(struct ik_program *program)
{
    static const uint8_t lowest = 0;
    emit_command(program, FREQUENCY, &lowest, 1);
}

static void emit_frequency(struct ik_program *program, const struct ik_settings *settings)
{
    uint8_t entry = ik_screenkeys_frequency_entry(ik_slot_hz(&program->slot) *
                                                  settings->contrast_percent / 100);
    emit_command(program, FREQUENCY, &entry, 1);
}

// The idle bits complete any unfinished word. An unfinished command may still swallow the next
// command, so one is sent that can be lost.
static void emit_resync(struct ik_program *program, const struct ik_settings *settings)
{
    const uint32_t slowest_word_us = 240;
    ik_emit_pause(program, slowest_word_us);
    emit_frequency(program, settings);
}

static const uint8_t *mux_of(const struct ik_family *family)
{
    static const uint8_t mux_32x16[] = {0x02, 0x05}, mux_36x24[] = {0x07, 0x00};
    return family == &ik_rgb16 ? mux_32x16 : mux_36x24;
}

static void emit_registers(struct ik_program *program, const struct ik_settings *settings)
{
    emit_frequency(program, settings);
    emit_command(program, MUX, mux_of(settings->family), 2);
}

static void emit_from_buffer(struct ik_program *program, uint8_t command, unsigned address,
                             unsigned count)
{
    ik_emit_even_literal(program, START);
    ik_emit_literal(program, command);
    ik_emit_point(program, address);
    ik_emit_bytes(program, count);
    ik_emit_even_literal(program, END);
}

static void emit_light(struct ik_program *program, const struct ik_settings *settings,
                       const struct ik_lighting *lighting)
{
    (void)lighting;
    emit_from_buffer(program, COLOR, settings->family->light_address, 1);
}

static void emit_picture(struct ik_program *program, const struct ik_settings *settings,
                         unsigned left, unsigned right)
{
    (void)left, (void)right;
    emit_from_buffer(program, PIXELS, 0, settings->family->picture_bytes);
}

static const char *fault_in(const struct ik_family *family, const uint8_t *bytes, size_t count)
{
    switch (bytes[0]) {
    case PIXELS:
        return count > 1 + family->picture_bytes ? "it has more pixels than the glass" : NULL;
    case COLOR:
        if (count == 2 && family == &ik_rgb16 && bytes[1] & 0x88)
            return "bits 3 and 7 of a colour are reserved";
        return count != 2 ? "it takes one byte" : NULL;
    case FREQUENCY:
        return count != 2 || bytes[1] % 2 ? "it takes one even byte" : NULL;
    case MUX:
        if (count == 3 && memcmp(bytes + 1, mux_of(family), 2) == 0)
            return NULL;
        return family == &ik_rgb16 ? "this glass takes 02 05" : "this glass takes 07 00";
    default:
        return "the commands are 80, ED, EE and EF";
    }
}

static icekeys_status check_raw(const struct ik_settings *settings, const struct ik_slot *slot,
                                const uint8_t *bytes, size_t count, struct ik_raw *raw,
                                struct ik_error *error)
{
    uint8_t lowest = ik_screenkeys_frequency_entry(ik_slot_hz(slot) / 4);
    uint8_t highest = ik_screenkeys_frequency_entry(ik_slot_hz(slot));
    if (bytes[0] == START)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the raw bytes begin with the start byte: leave out 00 and AA");
    const char *fault = fault_in(settings->family, bytes, count);
    if (fault)
        return ik_refuse_raw(error, bytes[0], fault);
    if (bytes[0] == FREQUENCY && (bytes[1] < lowest || bytes[1] > highest))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "frequency value %02X does not suit this clock: give at least %02X and at "
                       "most %02X",
                       bytes[1], lowest, highest);

    ik_raw_add(raw, START, true, 0);
    for (size_t i = 0; i < count; i++)
        ik_raw_add(raw, bytes[i], false, 0);
    ik_raw_add(raw, END, true, 0);
    return ICEKEYS_OK;
}

const struct ik_family ik_rgb16 = {
    .id = 4,
    .name = "rgb16",
    .features = IK_HAS_UNCONFIRMED_EDGE | IK_HAS_FREQUENCY_REGISTER,
    .width = 32,
    .height = 16,
    .pixel_width_mm = 0.46,
    .pixel_height_mm = 0.66,
    .lowest_hz = 50000,
    .top_hz = 4000000,
    .framed = true,
    .default_brightness = 100,
    .picture_bytes = 64,
    .light_address = 64,
    .light_bytes = 1,
    .pack_picture = pack_rgb16,
    .pack_light = pack_rgb16_light,
    .power_up_us = POWER_UP_US,
    .emit_resync = emit_resync,
    .emit_registers = emit_registers,
    .emit_light = emit_light,
    .emit_picture = emit_picture,
    .check_raw = check_raw,
};

const struct ik_family ik_lc24 = {
    .id = 5,
    .name = "lc24",
    .features = IK_HAS_UNCONFIRMED_EDGE | IK_HAS_FREQUENCY_REGISTER,
    .width = 36,
    .height = 24,
    .pixel_width_mm = 0.47, // The SD3624's, which has a mode for these commands.
    .pixel_height_mm = 0.497,
    .lowest_hz = 50000,
    .top_hz = 4000000,
    .framed = true,
    .default_brightness = 100,
    .picture_bytes = 108,
    .light_address = 108,
    .light_bytes = 1,
    .pack_picture = pack_lc24,
    .pack_light = pack_lc24_light,
    .power_up_us = POWER_UP_US,
    .emit_resync = emit_resync,
    .emit_registers = emit_registers,
    .emit_light = emit_light,
    .emit_picture = emit_picture,
    .check_raw = check_raw,
};
