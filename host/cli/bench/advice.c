#include "cli/bench/advice.h"

#include "base/text.h"

#include <stdio.h>

// A limit explains a rate that reaches this share of it.
static const double NEAR_A_LIMIT = 0.7;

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

static const char *advice_for_host(const struct measurement *result)
{
    if (result->is_clip)
        return "this computer: scale the clip down beforehand, or play it with --loop, which "
               "replays it from memory";
    return "this computer: use a faster one, or drive fewer keys from it";
}

static const char *advice_for_boards(struct console *console, const struct measurement *result)
{
    enum limit lowest = lowest_panel_limit(result->limits);
    if (result->sustained_rate < NEAR_A_LIMIT * result->limits[lowest])
        return "no single part, but the waits between them, such as USB's round trips: fewer "
               "boards, a host that answers sooner or a longer --for would raise it";
    if (lowest == WIRE_LIMIT)
        return advice_for_wire(console);
    if (lowest == BOARD_LIMIT)
        return "the board's memory: spread the keys over more boards";
    if (lowest == BUS_LIMIT)
        return console->is_virtual
                   ? "the USB bus that the boards share: try --usb-buses"
                   : "the USB bus that the boards share: plug them into separate USB controllers";
    if (console_board_info(console, 0).is_tile)
        return "the ribbon of the busiest tile, so change fewer pixels on it";
    return console_board_info(console, 0).second_lane_hindrance
               ? "the link, which its second lane would make twice as fast"
               : "the link: spread the keys over more boards, or change fewer pixels";
}

// The host is to blame if it has lowered the simulated rate, or has come near its own limit.
static const char *advice_for(struct console *console, const struct measurement *result)
{
    bool is_host_slow = result->sustained_rate < NEAR_A_LIMIT * result->rate ||
                        (result->bottleneck == HOST_LIMIT &&
                         result->sustained_rate > NEAR_A_LIMIT * result->limits[HOST_LIMIT]);
    if (is_host_slow)
        return advice_for_host(result);
    if (result->has_own_pace && result->sustained_rate < NEAR_A_LIMIT * result->allowed_rate)
        return "the clip's own rate: give --fps max to see what the panel can do";
    return advice_for_boards(console, result);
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
