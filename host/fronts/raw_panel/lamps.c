#include "fronts/raw_panel/lamps.h"

#include "base/util.h"
#include "console/legend.h"

enum { OFF, AMBER, RED, GREEN, ON, DIMMED, MODE_BITS = 0xF };
enum { COLOR_ENABLED = 0x80, COLOR_IS_RGB = 0x40, FULL_GAIN = 64, DEFAULT_GAIN = 32 };
// A blinking lamp is lit while its mask and the beat counter have a bit in common. So mask 1 gives
// 4 Hz, and mask 8 gives 0.5 Hz.
enum { BEAT_US = 125000, BLINK_SHIFT = 8, BLINK_BITS = 0xF };

// Returns the colour with two bits each for red, green and blue.
static unsigned color_of(const struct lamp *lamp)
{
    static const uint8_t indexed[] = {0x3F, 0x00, 0x3F, 0x3D, 0x30, 0x35, 0x33, 0x13, 0x34, 0x3C,
                                      0x03, 0x07, 0x1B, 0x0F, 0x1C, 0x0C, 0x0D, 0x2A, 0x15};
    static const uint8_t fixed[] = {[OFF] = 0x00, [AMBER] = 0x38, [RED] = 0x30, [GREEN] = 0x0C};
    unsigned mode = lamp->state & MODE_BITS, bits = lamp->color % COLOR_IS_RGB;
    if (mode != ON && mode != DIMMED)
        return fixed[mode < IK_COUNT(fixed) ? mode : OFF];
    if (!(lamp->color & COLOR_ENABLED))
        return indexed[0];
    return lamp->color & COLOR_IS_RGB ? bits : indexed[bits < IK_COUNT(indexed) ? bits : 0];
}

static unsigned mask_of(const struct lamp *lamp)
{
    return (unsigned)lamp->state >> BLINK_SHIFT & BLINK_BITS;
}

static bool is_lit_at(const struct lamp *lamp, unsigned beat)
{
    return mask_of(lamp) == 0 || (mask_of(lamp) & beat) != 0;
}

bool lamps_blink(struct lamps *lamps, struct wait *wait)
{
    uint64_t now = icekeys_time_us(lamps->share->console->panel);
    unsigned beat = (unsigned)(now / BEAT_US);
    bool is_due = false;
    FOR_EACH_KEY_OF (lamps->share, key) {
        struct lamp *lamp = &lamps->of[key];
        if (mask_of(lamp) != 0)
            wait_at_most(wait, BEAT_US - now % BEAT_US);
        if (is_lit_at(lamp, beat) != is_lit_at(lamp, lamps->beat))
            is_due = lamp->is_stale = true;
    }
    lamps->beat = beat;
    return is_due;
}

icekeys_status lamps_stage(const struct lamps *lamps)
{
    FOR_EACH_KEY_OF (lamps->share, key) {
        const struct lamp *lamp = &lamps->of[key];
        if (!lamp->is_stale)
            continue;
        unsigned color = is_lit_at(lamp, lamps->beat) ? color_of(lamp) : 0, gain = FULL_GAIN;
        if ((lamp->state & MODE_BITS) == DIMMED)
            gain = lamps->dimmed_gain > 0 ? (unsigned)lamps->dimmed_gain : DEFAULT_GAIN;
        uint8_t rgb[3];
        for (unsigned channel = 0; channel < 3; channel++)
            rgb[channel] = (uint8_t)((color >> (4 - 2 * channel) & 3) * 0x55 * gain / FULL_GAIN);
        IK_TRY(stage_lamp(lamps->share->console, key, rgb,
                          lamp->has_display && is_lit_at(lamp, lamps->beat)));
    }
    return ICEKEYS_OK;
}
