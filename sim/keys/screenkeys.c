// Models of the ScreenKeys RGB16 and LC24, and of the SD3624 in Legacy Mode. They take 12-bit
// words, on a clock that also drives the LCD.
//
// The models enforce these rules of the datasheets:
// - The clock never stops, and stays between 50 kHz (128 kHz in Legacy Mode) and 4 MHz, with phases
//   of at least 125 ns.
// - Data meets the setup and hold times at both clock edges, because it is not confirmed which edge
//   the key samples on.
// - Each word has two stop bits. The start and end bytes have even parity, and all others odd.
// - Only defined commands are sent, with the right amount of data and no reserved bits.
// - The frequency and MUX registers are set before any pixels, to values that suit the clock and
//   the LCD.
#include "sim/keys/key.h"

enum { START = 0x00, PIXELS = 0x80, END = 0xAA, COLOR = 0xED, FREQUENCY = 0xEE, MUX = 0xEF };
enum { WORD_BITS = 12, TOP_FREQUENCY_ENTRY = 0xC8 };

enum expecting { START_BYTE, COMMAND_BYTE, DATA_OR_END_BYTE };

struct screenkey {
    struct key key;
    bool is_lc24;
    unsigned bits, word;

    enum expecting expecting;
    uint8_t command;
    unsigned count;
    uint8_t data[108];

    uint8_t ram[108];
    bool has_mux, has_frequency;
    uint8_t frequency;
    sim_time longest_period_for_frequency;
};

static void power_up(struct key *key)
{
    struct screenkey *sk = (struct screenkey *)key;
    sk->is_lc24 = key->model != &key_rgb16;
    sk->longest_period_for_frequency = NEVER;
}

static bool is_dark(const struct key *key, unsigned x, unsigned y)
{
    const struct screenkey *sk = (const struct screenkey *)key;
    unsigned width = key->model->width;
    unsigned pixel = width * y + (sk->is_lc24 ? width - 1 - x : x);
    return sk->ram[pixel / 8] >> (pixel % 8) & 1;
}

static unsigned data_bytes(const struct screenkey *sk)
{
    if (sk->command == PIXELS)
        return sk->key.model->width * sk->key.model->height / 8;
    return sk->command == MUX ? 2 : 1;
}

// The datasheet's white is bright red with dark green and dark blue, so a step of
// green or blue is worth two of red.
static void light_rgb16(struct key *key, unsigned color)
{
    if (color & 0x88)
        KEY_VIOLATION(key, "colour 0x%02X sets reserved bits", color);
    unsigned bright = color >> 4 & color;
    unsigned red = (color >> 1 & 1U) + (bright >> 1 & 1U);
    unsigned green = 2 * ((color >> 2 & 1U) + (bright >> 2 & 1U));
    unsigned blue = 2 * ((color & 1U) + (bright & 1U));

    unsigned strongest = red > green ? red : green;
    if (blue > strongest)
        strongest = blue;
    if (strongest == 0)
        strongest = 1;
    unsigned full = bright & 7 ? 255 : 128;
    key_light(key, full * red / strongest, full * green / strongest, full * blue / strongest);
}

// The LC24 has two green and two red lamps. Each has a bit that turns it on, and a bit four places
// higher that makes it bright.
static void light_lc24(struct key *key, unsigned color)
{
    unsigned lamps[4];
    for (unsigned lamp = 0; lamp < 4; lamp++)
        lamps[lamp] = (color >> lamp & 1U) * (1 + (color >> (lamp + 4) & 1U));
    unsigned green = 255 * (lamps[0] + lamps[1]) / 4, red = 255 * (lamps[2] + lamps[3]) / 4;
    key_light(key, red, red ? green * 2 / 3 : green, 0);
}

// Returns the clock period that a value of the frequency register stands for.
static sim_time period_of_entry(unsigned entry)
{
    return MS(1000) * 32 / ((sim_time)49920 * (32 + entry % 32) << entry / 32);
}

static void set_frequency(struct screenkey *sk, uint8_t entry)
{
    if (entry % 2 || entry > TOP_FREQUENCY_ENTRY) {
        KEY_VIOLATION(&sk->key, "frequency value 0x%02X is not in the table", entry);
        return;
    }
    sk->has_frequency = true;
    sk->frequency = entry;
    sk->longest_period_for_frequency = period_of_entry(entry);
}

static void set_mux(struct screenkey *sk, uint8_t first, uint8_t second)
{
    sk->has_mux = sk->is_lc24 ? first == 0x07 && second == 0x00 : first == 0x02 && second == 0x05;
    if (!sk->has_mux)
        KEY_VIOLATION(&sk->key, "MUX 0x%02X 0x%02X does not suit this glass", first, second);
}

static void show_pixels(struct screenkey *sk)
{
    if (!sk->has_mux || !sk->has_frequency)
        KEY_VIOLATION(&sk->key, "pixels came before the frequency and MUX registers were set");
    // Allow one more row of the frequency table, because the datasheet's own example rounds a
    // quarter of the clock down.
    else if (period_of_entry(sk->frequency + 2U) > 4 * sk->key.period)
        KEY_VIOLATION(&sk->key, "frequency value 0x%02X is under a quarter of the clock",
                      sk->frequency);
    for (unsigned i = 0; i < sk->count; i++)
        sk->ram[i] = sk->data[i];
    key_show(&sk->key, is_dark);
}

static void execute(struct screenkey *sk)
{
    if (sk->command == PIXELS)
        show_pixels(sk);
    else if (sk->count != data_bytes(sk))
        KEY_VIOLATION(&sk->key, "command 0x%02X ended without its data", sk->command);
    else if (sk->command == FREQUENCY)
        set_frequency(sk, sk->data[0]);
    else if (sk->command == MUX)
        set_mux(sk, sk->data[0], sk->data[1]);
    else if (sk->is_lc24)
        light_lc24(&sk->key, sk->data[0]);
    else
        light_rgb16(&sk->key, sk->data[0]);
}

static void take_even_byte(struct screenkey *sk, uint8_t byte)
{
    if (byte == START && sk->expecting == START_BYTE) {
        sk->expecting = COMMAND_BYTE;
        return;
    }
    if (byte == END && sk->expecting == DATA_OR_END_BYTE)
        execute(sk);
    else
        KEY_VIOLATION(&sk->key, "byte 0x%02X has even parity where none belongs", byte);
    sk->expecting = START_BYTE;
}

static void take_odd_byte(struct screenkey *sk, uint8_t byte)
{
    if (sk->expecting == START_BYTE) {
        KEY_VIOLATION(&sk->key, "byte 0x%02X has odd parity where the start byte belongs", byte);
    } else if (sk->expecting == COMMAND_BYTE) {
        if (byte != PIXELS && byte != COLOR && byte != FREQUENCY && byte != MUX)
            KEY_VIOLATION(&sk->key, "0x%02X is not a command", byte);
        sk->command = byte;
        sk->count = 0;
        sk->expecting = DATA_OR_END_BYTE;
    } else if (sk->count < data_bytes(sk)) {
        sk->data[sk->count++] = byte;
    } else {
        KEY_VIOLATION(&sk->key, "byte 0x%02X has odd parity where the end byte belongs", byte);
    }
}

static void sample(struct key *key, bool bit, sim_time period)
{
    struct screenkey *sk = (struct screenkey *)key;
    if (period > sk->longest_period_for_frequency)
        KEY_VIOLATION(key, "frequency value 0x%02X exceeds the entry for a clock of %.0f Hz",
                      sk->frequency, 1e9 / in_ns(period));
    if (sk->bits == 0 && bit)
        return;

    sk->word |= (unsigned)bit << sk->bits;
    if (++sk->bits < WORD_BITS)
        return;

    uint8_t byte = (uint8_t)(sk->word >> 1);
    if (sk->word >> 10 != 3)
        KEY_VIOLATION(key, "byte 0x%02X lacks its two stop bits", byte);
    else if (__builtin_parity(sk->word))
        take_odd_byte(sk, byte);
    else
        take_even_byte(sk, byte);
    sk->bits = sk->word = 0;
}

static void watch(struct key *key)
{
    sim_time last_edge = key->clock_fell < 0 ? 0 : key->clock_fell;
    int lowest_khz = key->model == &key_sd3624_legacy ? 128 : 50;
    if (key->now - last_edge > MS(1) / lowest_khz)
        KEY_VIOLATION(key, "the clock stopped, or fell below %d kHz", lowest_khz);
}

#define SCREENKEY(key_name, key_width, key_height)                                                \
    {                                                                                             \
        .name = (key_name), .width = (key_width), .height = (key_height),                         \
        .timing = {PERIOD_OF_HZ(4000000), .shortest_phase = NS(125), .setup = NS(40),             \
                   .hold = NS(10), .both_edges = true},                                           \
        .size = sizeof(struct screenkey), .power_up = power_up, .sample = sample, .watch = watch, \
    }

const struct key_model key_rgb16 = SCREENKEY("rgb16", 32, 16);
const struct key_model key_lc24 = SCREENKEY("lc24", 36, 24);
const struct key_model key_sd3624_legacy = SCREENKEY("sd3624-legacy", 36, 24);
