#include "cli/bench/limits.h"

#include <math.h>
#include <unistd.h>

const char *const LIMIT_NAMES[LIMIT_COUNT] = {"wire", "link", "host", "board", "bus"};

static const icekeys_cost *cost_of(const struct run *run, int key)
{
    return run->work.kind == COLORS ? &run->work.keys[key].color : &run->work.keys[key].picture;
}

static double wire_limit(const struct run *run)
{
    double limit = INFINITY;
    for (int key = 0; key < run->work.key_count; key++)
        limit = fmin(limit, cost_of(run, key)->most_a_second);
    return limit;
}

// A single SPI master could send to one key during another key's pause, so only its bits count.
double one_master_rate(const struct run *run, double share)
{
    double seconds = 0;
    for (int key = 0; key < run->work.key_count; key++)
        seconds += share * cost_of(run, key)->wire_bits / run->work.keys[key].wanted_clock_hz;
    return fmin(1 / seconds, wire_limit(run) / share);
}

// Returns the bytes a second that this frame rate needs of a bus. A byte on the first SPI lane
// counts twice, because another comes back for it. The best case is assumed: the second lane
// carries all that it can, and the first carries the rest.
static double load_of_bus(const struct run *run, unsigned bus, double rate)
{
    double load = 0;
    for (int number = 0; number < run->console->info.boards; number++) {
        const icekeys_board_info board = console_board_info(run->console, number);
        double bytes =
            board.usb_bus == bus ? rate * (double)run->command_bytes[number] / run->count : 0;
        bool has_fifo = board.is_tile || board.link_bytes_a_second == ICEKEYS_USB_BYTES_A_SECOND;
        double second_lane = board.lanes == 2 ? board.link_bytes_a_second / 2.0 : 0;
        load += bytes + (has_fifo ? 0 : fmax(0, bytes - second_lane));
    }
    return load;
}

// Finds, by bisection, the frame rate at which the bus is full.
static double limit_of_bus(const struct run *run, unsigned bus)
{
    double fits = 0, too_fast = 2.0 * ICEKEYS_USB_BYTES_A_SECOND / load_of_bus(run, bus, 1);
    for (int step = 0; step < 30 && isfinite(too_fast); step++) {
        double middle = (fits + too_fast) / 2;
        if (load_of_bus(run, bus, middle) <= ICEKEYS_USB_BYTES_A_SECOND)
            fits = middle;
        else
            too_fast = middle;
    }
    return too_fast;
}

// The caller's thread and the engine's each have at most one core, and decoders may use all.
static double host_limit(const struct run *run)
{
    double cores = (double)sysconf(_SC_NPROCESSORS_ONLN);
    return 1e6 * run->count / fmax(run->cpu_us / cores, fmax(run->caller_cpu_us, run->link_cpu_us));
}

void find_limits(const struct run *run, double limits[LIMIT_COUNT])
{
    limits[WIRE_LIMIT] = wire_limit(run);
    limits[HOST_LIMIT] = host_limit(run);
    unsigned last_bus = 0;
    limits[LINK_LIMIT] = limits[BOARD_LIMIT] = limits[BUS_LIMIT] = INFINITY;
    for (int number = 0; number < run->console->info.boards; number++) {
        const icekeys_board_info board = console_board_info(run->console, number);
        // The behavioural model takes no time to receive commands, or to carry them out.
        if (board.is_behavioural || run->command_bytes[number] == 0)
            continue;
        limits[LINK_LIMIT] =
            fmin(limits[LINK_LIMIT], (double)board.link_bytes_a_second * run->count /
                                         (double)run->command_bytes[number]);
        if (run->editing_us[number] > 0)
            limits[BOARD_LIMIT] =
                fmin(limits[BOARD_LIMIT], 1e6 * run->count / (double)run->editing_us[number]);
        if (board.usb_bus != last_bus)
            limits[BUS_LIMIT] = fmin(limits[BUS_LIMIT], limit_of_bus(run, board.usb_bus));
        last_bus = board.usb_bus;
    }
}

enum limit lowest_panel_limit(const double limits[LIMIT_COUNT])
{
    enum limit lowest = WIRE_LIMIT;
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (limit != HOST_LIMIT && limits[limit] < limits[lowest])
            lowest = limit;
    return lowest;
}
