// A model of NKK's 64 x 32 LCD switches and displays. They use plain SPI, and a key drops an
// unfinished command when it is deselected.
//
// The model enforces these rules of the datasheet:
// - The top clock rate, the shortest clock phase, and the setup and hold times of data and select
//   are met. Select changes only while the clock is high.
// - A pause follows each picture. Its length is in key_options.
// - Only defined commands are sent. The unused bits of a colour or brightness are ones, and 0x03
//   follows a reset.
#include "sim/keys/key.h"

enum { SET_COLOR = 0x40, SET_BRIGHTNESS = 0x41, PICTURE = 0x55, RESET = 0x5E, IGNORED = 0xFF };
enum { PICTURE_BYTES = 256 };

struct nkk {
    struct key key;
    unsigned bits, count;
    uint8_t byte, command;
    bool needs_pause;
    sim_time picture_ended, byte_began;

    uint8_t ram[PICTURE_BYTES];
    uint8_t color, brightness;
};

static bool is_dark(const struct key *key, unsigned x, unsigned y)
{
    // The first byte of a line is its right end.
    const uint8_t *line = ((const struct nkk *)key)->ram + (size_t)8 * y;
    return line[7 - x / 8] >> (x % 8) & 1;
}

static void update_light(struct nkk *nkk)
{
    static const double levels[] = {0, 1.0 / 4, 1.0 / 2, 1};
    static const double steps[] = {1.0 / 20, 1.0 / 10, 1.0 / 7, 1.0 / 5,
                                   1.0 / 3,  1.0 / 2,  2.0 / 3, 1};
    unsigned rgb[3];
    for (unsigned channel = 0; channel < 3; channel++) {
        double level = levels[nkk->color >> (6 - 2 * channel) & 3];
        rgb[channel] = (unsigned)(255.999 * level * steps[nkk->brightness >> 5]);
    }
    key_light(&nkk->key, rgb[0], rgb[1], rgb[2]);
}

static void power_up(struct key *key)
{
    struct nkk *nkk = (struct nkk *)key;
    nkk->color = nkk->brightness = 0;
    key->display.blanked = true;
    update_light(nkk);
}

static void require_ones(struct nkk *nkk, const char *what, uint8_t byte, uint8_t ones)
{
    if ((byte & ones) != ones)
        KEY_VIOLATION(&nkk->key, "%s 0x%02X must have the bits 0x%02X set", what, byte, ones);
}

static void take_pixels(struct nkk *nkk, uint8_t byte)
{
    nkk->ram[nkk->count++] = byte;
    if (nkk->count < PICTURE_BYTES)
        return;
    key_show(&nkk->key, is_dark);
    nkk->key.display.blanked = false;
    nkk->needs_pause = true;
    nkk->picture_ended = NEVER;
    nkk->command = 0;
}

static void take_setting(struct nkk *nkk, uint8_t byte)
{
    if (nkk->command == SET_COLOR) {
        require_ones(nkk, "colour", byte, 0x03);
        nkk->color = byte;
    } else if (nkk->command == SET_BRIGHTNESS) {
        require_ones(nkk, "brightness", byte, 0x1F);
        nkk->brightness = byte;
    } else if (byte == 0x03) {
        power_up(&nkk->key);
    } else {
        KEY_VIOLATION(&nkk->key, "reset is followed by 0x%02X, not 0x03", byte);
    }
    update_light(nkk);
    nkk->command = 0;
}

static void take_command(struct nkk *nkk, uint8_t byte)
{
    if (byte == IGNORED)
        return;
    if (nkk->needs_pause)
        key_require(&nkk->key, "the pause after a picture", nkk->byte_began - nkk->picture_ended,
                    nkk->key.options.pause);
    nkk->needs_pause = false;
    nkk->count = 0;
    if (byte == SET_COLOR || byte == SET_BRIGHTNESS || byte == PICTURE || byte == RESET)
        nkk->command = byte;
    else
        KEY_VIOLATION(&nkk->key, "0x%02X is not a command", byte);
}

static void sample(struct key *key, bool bit, sim_time period)
{
    (void)period; // The key has no minimum clock rate.
    struct nkk *nkk = (struct nkk *)key;
    if (nkk->picture_ended == NEVER)
        nkk->picture_ended = key->clock_rose;
    if (nkk->bits == 0)
        nkk->byte_began = key->now;
    nkk->byte = (uint8_t)(nkk->byte << 1 | bit);
    if (++nkk->bits < 8)
        return;

    nkk->bits = 0;
    if (nkk->command == 0)
        take_command(nkk, nkk->byte);
    else if (nkk->command == PICTURE)
        take_pixels(nkk, nkk->byte);
    else
        take_setting(nkk, nkk->byte);
}

static void deselect(struct key *key)
{
    struct nkk *nkk = (struct nkk *)key;
    if (nkk->picture_ended == NEVER)
        nkk->picture_ended = key->clock_rose;
    nkk->bits = 0;
    nkk->command = 0;
}

const struct key_model key_nkk64x32 = {
    .name = "nkk64x32",
    .width = 64,
    .height = 32,
    .has_select = true,
    .timing = {PERIOD_OF_HZ(8000000), .shortest_phase = NS(10), .setup = NS(10), .hold = NS(10)},
    .size = sizeof(struct nkk),
    .power_up = power_up,
    .sample = sample,
    .deselect = deselect,
};
