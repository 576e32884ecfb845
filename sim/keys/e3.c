// Models of the E3 SB6432 and SD3624. They have no select line: a key finds a command by its
// leading 0 bit, and shows what it was sent when the sequence ends with 0x43.
//
// The models enforce these rules of the datasheets:
// - The top clock rate, the shortest clock phase, and the setup and hold times are met.
// - The clock does not stop within a byte, or rest low.
// - There is a pause of 10 ms after power-up, 50 us after 0x43, and 2 us after SetMode.
// - A running clock does not leave the key idle for the length of a whole picture, and enhanced
//   commands (0x47) are not sent under a permanent clock.
// - Commands, addresses and values are defined for the key, and reserved bits are zero.
// - A mixed colour has no level from 1 to 9, because those are not calibrated.
#include "sim/keys/key.h"

#include <stdio.h>
#include <string.h>

enum {
    WRITE_NIBBLES = 0x40,
    SET_COLOR = 0x41,
    SET_RGB = 0x42,
    END = 0x43,
    READ_ID = 0x44,
    READ_SERIAL = 0x45,
    EXTENDED = 0x47,
    SET_SEGMENTS = 0x48,
};
enum { NOOP = 0x00, SET_MODE = 0x01, SET_DISPLAY_PARAM = 0x02, WRITE_BYTES = 0x7F };
enum { MODE_SET_GROUP = 0x80, MODE_DISPLAY = 0x40, MODE_BACKLIGHT = 0x20, MODE_POSITIVE = 0x10 };
enum { NIBBLES_PER_COLUMN = 8, IDLE_BITS_OF_A_PICTURE = 256 * 8, FIRST_CALIBRATED_LEVEL = 10 };

static const sim_time POWER_UP_WAIT = MS(10);

struct e3 {
    struct key key;
    bool is_sd3624;
    sim_time longest_period;

    unsigned bits, idle_bits;
    uint8_t byte;
    sim_time pause; // The pause that must follow the last byte.
    sim_time pause_began;

    uint8_t command; // 0 between commands.
    uint8_t arguments[9];
    unsigned count, address;

    uint8_t ram[KEY_MAX_WIDTH * NIBBLES_PER_COLUMN];
    bool ram_written, ram_changed; // Since the last picture was shown.
    // Red, green and blue for the upper half and then the lower half, each from 0 to 127.
    uint8_t next_levels[6], levels[6];
    uint8_t mode;
};

static void power_up(struct key *key)
{
    struct e3 *e3 = (struct e3 *)key;
    e3->is_sd3624 = key->model == &key_sd3624;
    e3->longest_period = PERIOD_OF_HZ(e3->is_sd3624 ? 128000 : 60000);
    e3->pause = POWER_UP_WAIT;
    e3->pause_began = key->now;
    e3->mode = MODE_DISPLAY | MODE_BACKLIGHT | MODE_POSITIVE;

    key->voice = (struct key_voice){.delay = US(100), .period = PERIOD_OF_HZ(500000)};
    snprintf(key->voice.id, sizeof key->voice.id, "%s\r", e3->is_sd3624 ? "SD3624" : "SB6432");
    snprintf(key->voice.serial, sizeof key->voice.serial, "SN0403%05u\r", 5093 + key->number);
}

// The datasheets' tables are drawn as the glass looks: column 0 is at the right, and
// the top row is the one they call row 16.
static bool is_dark(const struct key *key, unsigned x, unsigned y)
{
    static const unsigned sb6432_offsets[] = {4, 5, 6, 7, 0, 1, 2, 3};
    static const unsigned sd3624_offsets[] = {6, 7, 0, 1, 2, 3, 0, 0};
    const struct e3 *e3 = (const struct e3 *)key;
    unsigned column = key->model->width - 1 - x;
    unsigned offset = (e3->is_sd3624 ? sd3624_offsets : sb6432_offsets)[y / 4];
    return e3->ram[column * NIBBLES_PER_COLUMN + offset] >> (y % 4) & 1;
}

static void update_display(struct e3 *e3)
{
    struct key_display *display = &e3->key.display;
    unsigned full = e3->mode & MODE_BACKLIGHT ? 255 : 0;
    uint8_t light[6];
    for (size_t i = 0; i < sizeof light; i++)
        light[i] = (uint8_t)((e3->levels[i] * full + 63) / 127);
    key_light_halves(&e3->key, light, light + 3);
    display->blanked = !(e3->mode & MODE_DISPLAY);
    display->negative = e3->is_sd3624 && !(e3->mode & MODE_POSITIVE);
}

static void require_pause(struct e3 *e3, sim_time pause)
{
    e3->pause = pause;
    // The pause starts at the byte's last edge, which is still to come.
    e3->pause_began = NEVER;
}

static void end_sequence(struct e3 *e3)
{
    if (e3->ram_changed)
        key_show(&e3->key, is_dark);
    else if (e3->ram_written)
        key_count_picture(&e3->key, false);
    e3->ram_written = e3->ram_changed = false;
    memcpy(e3->levels, e3->next_levels, sizeof e3->levels);
    update_display(e3);
    require_pause(e3, US(50));
}

static void store_nibble(struct e3 *e3, unsigned nibble)
{
    unsigned offset = e3->address % NIBBLES_PER_COLUMN;
    if (e3->address >= e3->key.model->width * NIBBLES_PER_COLUMN) {
        KEY_VIOLATION(&e3->key, "address 0x%03X is beyond the display memory", e3->address);
        return;
    }
    if (nibble > 0x0F)
        KEY_VIOLATION(&e3->key, "pixel data 0x%02X is wider than a nibble", nibble);
    if (e3->is_sd3624 && (offset == 4 || offset == 5) && nibble != 0)
        KEY_VIOLATION(&e3->key, "the dummy nibble at 0x%03X is not zero", e3->address);
    e3->ram_changed |= e3->ram[e3->address] != nibble;
    e3->ram[e3->address++] = (uint8_t)nibble;
    e3->ram_written = true;
}

static void set_levels(struct e3 *e3, const uint8_t *upper, const uint8_t *lower)
{
    memcpy(e3->next_levels, upper, 3);
    memcpy(e3->next_levels + 3, lower, 3);
    for (const uint8_t *rgb = e3->next_levels; rgb < e3->next_levels + 6; rgb += 3) {
        bool mixed = (rgb[0] > 0) + (rgb[1] > 0) + (rgb[2] > 0) > 1;
        for (int channel = 0; channel < 3; channel++) {
            if (rgb[channel] > 0x7F)
                KEY_VIOLATION(&e3->key, "colour level 0x%02X has its top bit set", rgb[channel]);
            if (mixed && rgb[channel] > 0 && rgb[channel] < FIRST_CALIBRATED_LEVEL)
                KEY_VIOLATION(&e3->key, "colour level %u is not calibrated in a mixed colour",
                              rgb[channel]);
        }
    }
}

static void set_mode(struct e3 *e3, uint8_t mode)
{
    if (!e3->is_sd3624 && mode & MODE_POSITIVE)
        KEY_VIOLATION(&e3->key, "SetMode 0x%02X sets the reserved bit 4", mode);
    if (mode & MODE_SET_GROUP || (mode & 0x0F) == (e3->mode & 0x0F))
        e3->mode = mode;
    update_display(e3);
    require_pause(e3, US(2));
}

// Each of the following functions takes the next byte of a command, and returns true if that was
// the command's last byte.

static bool take_addressed_nibble(struct e3 *e3, uint8_t byte)
{
    if (e3->count > 3)
        store_nibble(e3, byte);
    else if (byte > (e3->count == 1 ? 0x01 : 0x0F))
        KEY_VIOLATION(&e3->key, "0x%02X is out of range in an address", byte);
    else
        e3->address = e3->address << 4 | byte;
    return false;
}

static bool take_whole_picture(struct e3 *e3, uint8_t byte)
{
    if (e3->count == 2 && byte != 0xFF)
        KEY_VIOLATION(&e3->key, "0x47 0x7F is followed by 0x%02X, not 0xFF", byte);
    if (e3->count <= 2)
        return false;

    if (e3->is_sd3624) {
        store_nibble(e3, byte);
        return e3->count == 2 + 288;
    }
    store_nibble(e3, byte & 0x0FU);
    store_nibble(e3, byte >> 4U);
    return e3->count == 2 + 256;
}

static bool take_extended(struct e3 *e3, uint8_t byte)
{
    uint8_t which = e3->arguments[0];
    if (which == WRITE_BYTES)
        return take_whole_picture(e3, byte);
    if (which == NOOP)
        return true;
    if (which != SET_MODE && (which != SET_DISPLAY_PARAM || e3->is_sd3624)) {
        KEY_VIOLATION(&e3->key, "0x47 0x%02X is not a command", which);
        return true;
    }
    if (e3->count == 1)
        return false;

    if (which == SET_MODE)
        set_mode(e3, byte);
    else if (byte > 0x1F)
        KEY_VIOLATION(&e3->key, "SetDisplayParam 0x%02X sets undefined bits", byte);
    return true;
}

static bool take_color(struct e3 *e3, uint8_t byte)
{
    static const uint8_t levels[] = {0, 42, 85, 127};
    const uint8_t rgb[3] = {levels[byte >> 4 & 3], levels[byte >> 2 & 3], levels[byte & 3]};
    if (byte > 0x3F)
        KEY_VIOLATION(&e3->key, "colour 0x%02X is wider than six bits", byte);
    set_levels(e3, rgb, rgb);
    return true;
}

static bool take_segments(struct e3 *e3, uint8_t byte)
{
    if (e3->count > 6 && byte != 0)
        KEY_VIOLATION(&e3->key, "the third segment's colour is not zero");
    if (e3->count == 9)
        set_levels(e3, e3->arguments, e3->arguments + 3);
    return e3->count == 9;
}

static bool take_argument(struct e3 *e3, uint8_t byte)
{
    if (e3->count < sizeof e3->arguments)
        e3->arguments[e3->count] = byte;
    e3->count++;

    switch (e3->command) {
    case WRITE_NIBBLES:
        return take_addressed_nibble(e3, byte);
    case SET_COLOR:
        return take_color(e3, byte);
    case SET_RGB:
        if (e3->count == 3)
            set_levels(e3, e3->arguments, e3->arguments);
        return e3->count == 3;
    case SET_SEGMENTS:
        return take_segments(e3, byte);
    default:
        return take_extended(e3, byte);
    }
}

static void take_command(struct e3 *e3, uint8_t byte)
{
    if (e3->command == WRITE_NIBBLES && e3->count < 4)
        KEY_VIOLATION(&e3->key, "0x40 ended before its address and one nibble");
    if (byte == EXTENDED && e3->key.options.basic_set)
        KEY_VIOLATION(&e3->key, "this key has no enhanced commands");
    if (byte == EXTENDED && e3->idle_bits > 0)
        KEY_VIOLATION(&e3->key, "an enhanced command came under a permanent clock");

    e3->command = 0;
    e3->count = e3->address = 0;
    if (byte == END)
        end_sequence(e3);
    else if (byte == READ_ID || byte == READ_SERIAL)
        key_answer(&e3->key, byte == READ_ID ? e3->key.voice.id : e3->key.voice.serial);
    else if ((byte >= WRITE_NIBBLES && byte <= SET_RGB) || byte == EXTENDED ||
             (byte == SET_SEGMENTS && e3->is_sd3624))
        e3->command = byte;
    else
        KEY_VIOLATION(&e3->key, "0x%02X is not a command", byte);
}

// Returns true if this bit is the first of a byte. Outside an enhanced command, a 1 is an idle bit.
static bool starts_byte(struct e3 *e3, bool bit)
{
    if (bit && e3->command != EXTENDED) {
        if (++e3->idle_bits == IDLE_BITS_OF_A_PICTURE)
            KEY_VIOLATION(&e3->key, "left idle under a running clock for a whole picture");
        return false;
    }
    key_require(&e3->key,
                e3->pause == POWER_UP_WAIT ? "the power-up wait" : "the pause after a command",
                e3->key.now - e3->pause_began, e3->pause);
    e3->pause = 0;
    return true;
}

static void end_byte(struct e3 *e3)
{
    bool is_command = e3->command == 0 || (e3->command == WRITE_NIBBLES && e3->byte & 0x40);
    if (is_command)
        take_command(e3, e3->byte);
    else if (take_argument(e3, e3->byte))
        e3->command = 0;
    e3->bits = e3->idle_bits = 0;
}

static void sample(struct key *key, bool bit, sim_time period)
{
    struct e3 *e3 = (struct e3 *)key;
    if (e3->pause_began == NEVER)
        e3->pause_began = key->clock_rose;
    if (period > e3->longest_period)
        e3->idle_bits = 0;
    if (e3->bits == 0 && !starts_byte(e3, bit))
        return;

    e3->byte = (uint8_t)(e3->byte << 1 | bit);
    if (++e3->bits == 8)
        end_byte(e3);
}

static bool sample_rest_of_byte(struct key *key, unsigned low_bits, sim_time period)
{
    struct e3 *e3 = (struct e3 *)key;
    if (e3->bits != 1 || period > e3->longest_period)
        return false;
    e3->byte = (uint8_t)((unsigned)e3->byte << 7 | low_bits);
    end_byte(e3);
    return true;
}

static void watch(struct key *key)
{
    struct e3 *e3 = (struct e3 *)key;
    sim_time since_edge = key->now - key->clock_fell;
    if (e3->bits > 0 && since_edge > e3->longest_period)
        KEY_VIOLATION(key, "the clock stopped within a byte");
    // Between bytes, another key may be driving the clock with its reply, so allow the slowest
    // clock of any E3 key.
    if (!key->pins.clock && since_edge > PERIOD_OF_HZ(60000))
        KEY_VIOLATION(key, "the clock rests low");
}

const struct key_model key_sb6432 = {
    .name = "sb6432",
    .width = 64,
    .height = 32,
    .timing = {PERIOD_OF_HZ(2000000), .shortest_phase = NS(90), .setup = NS(140), .hold = NS(100)},
    .size = sizeof(struct e3),
    .power_up = power_up,
    .sample = sample,
    .sample_rest_of_byte = sample_rest_of_byte,
    .watch = watch,
};

const struct key_model key_sd3624 = {
    .name = "sd3624",
    .width = 36,
    .height = 24,
    .timing = {PERIOD_OF_HZ(4000000), .shortest_phase = NS(45), .setup = NS(10), .hold = NS(10)},
    .size = sizeof(struct e3),
    .power_up = power_up,
    .sample = sample,
    .sample_rest_of_byte = sample_rest_of_byte,
    .watch = watch,
};
