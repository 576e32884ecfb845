#include "cli/bench/advice.h"

#include "base/text.h"

#include <stdio.h>

static const char *advice_for_wire(struct console *console)
{
    for (int number = 0; number < console->info.keys; number++) {
        const icekeys_key_info key = console_key_info(console, number);
        if (key.picture.most_a_second * key.picture.wire_bits < key.clock_hz / 2.0)
            return "the keys' pause after each picture, which --set gap= can shorten";
        if (key.clock_hz < key.wanted_clock_hz)
            return "the key clock, which would be faster with fewer keys on each wall";
    }
    return "the key clock, so neither a faster link nor a faster computer would help";
}

static const char *advice_for(struct console *console, const struct measurement *result)
{
    switch (result->bottleneck) {
    case WIRE_LIMIT:
        return advice_for_wire(console);
    case LINK_LIMIT:
        return console_board_info(console, 0).second_lane_hindrance
                   ? "the link, which its second lane would make twice as fast"
                   : "the link: spread the keys over more boards, or change fewer pixels";
    case BOARD_LIMIT:
        return "the board's memory: spread the keys over more boards";
    case BUS_LIMIT:
        return console->is_virtual
                   ? "the USB bus that the boards share: try --usb-buses"
                   : "the USB bus that the boards share: plug them into separate USB controllers";
    default:
        return result->is_clip ? "this computer: scale the clip down beforehand, or play it with "
                                 "--loop, which decodes it only once"
                               : "this computer: use a faster one, or drive fewer keys from it";
    }
}

void print_advice(struct console *console, const struct measurement *results, size_t count)
{
    const struct measurement *slowest = results;
    for (const struct measurement *result = results; result < results + count; result++)
        slowest = result->sustained_rate < slowest->sustained_rate ? result : slowest;
    char name[128];
    snprintf(name, sizeof name, "%s", slowest->name);
    ik_make_harmless(name);
    printf("\nThe lowest rate is %.0f frames/s, for %s. Its limit is %s.\n",
           slowest->sustained_rate, name, advice_for(console, slowest));
}
