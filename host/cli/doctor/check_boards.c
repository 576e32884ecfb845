// The steps that need no keys: bitstream and link.
#include "base/board_types.h"
#include "base/util.h"
#include "cli/doctor/checkup.h"
#include "fronts/common/json_output.h"

#include <inttypes.h>

enum { ALL_TILES_LOAD_MS = 2000, LEAST_LOAD_MS = 20 };
enum { LOAD_MS = 500, SIMULATED_LOAD_MS = 5, SLOW_ROUND_TRIP_US = 3000 };

#define SLOW_LINK_CURE \
    "use a high-speed USB socket that shares its controller with no camera or disk"

void check_bitstreams(struct checkup *checkup, struct console *console)
{
    for (int number = 0; number < console->info.boards; number++) {
        icekeys_board_info board = console_board_info(console, number);
        json_object *entry = json_object_new_object();
        json_add_text(entry, "device", board.device);
        json_add_text(entry, "type", board.type);
        json_add_tile(entry, board);
        json_add_flag(entry, "lost", board.is_lost);
        json_add_integer(entry, "protocol", board.protocol_version);
        json_add_integer(entry, "gateware", board.gateware_version);
        json_add_integer(entry, "clock_jumpers", board.clock_jumpers);
        json_add_integer(entry, "read_jumpers", board.read_jumpers);
        json_object_array_add(checkup->boards, entry);

        if (board.gateware_version < (int)ik_gateware_version)
            checkup_record(checkup, STEP_BITSTREAM, WARNING,
                           "board %s has gateware %d, which works but lacks the features of %u: "
                           "run \"icekeys flash %s\"",
                           board.device, board.gateware_version, ik_gateware_version,
                           board.is_tile ? "head" : board.type);
        checkup_record(checkup, STEP_BITSTREAM, PASSED, "%s, gateware %d%s", board.type,
                       board.gateware_version,
                       console->info.boards > 1 ? ", on the first board" : "");
    }
}

static void judge_link(struct checkup *checkup, const icekeys_board_info *board,
                       const icekeys_link_quality *link)
{
    double megabytes = link->bytes_a_second / 1e6, round_trip_ms = link->round_trip_us / 1e3;
    bool is_late = link->round_trip_us > SLOW_ROUND_TRIP_US;
    bool is_slow = 3 * link->bytes_a_second < board->link_bytes_a_second;
    if (link->errors > 0 && board->is_tile)
        checkup_record(checkup, STEP_LINK, FAILED,
                       "the tile on ribbon %d of head %s had %" PRIu64 " errors in %" PRIu64
                       " kB: reseat or shorten that ribbon, or set ribbon=12M; if all tiles have "
                       "errors, check the head's USB cable and its FT232H's wires",
                       board->ribbon, board->device, link->errors, link->bytes / 1000);
    else if (link->errors > 0)
        checkup_record(checkup, STEP_LINK, FAILED,
                       "board %s had %" PRIu64 " errors in %" PRIu64 " kB: try a shorter USB cable "
                       "with no hub, and keep the wires on the link's pins short",
                       board->device, link->errors, link->bytes / 1000);
    else if (is_late) // A crowded bus makes replies late too, so it may be the cause.
        checkup_record(checkup, STEP_LINK, WARNING,
                       "a round trip to board %s takes %.1f ms, and it takes %.2f MB/s: avoid "
                       "virtual machines, USB over a network, and a busy host%s",
                       board->device, round_trip_ms, megabytes,
                       is_slow ? ", and " SLOW_LINK_CURE : "");
    else if (is_slow)
        checkup_record(checkup, STEP_LINK, WARNING,
                       "board %s takes only %.2f of %.4g MB/s: " SLOW_LINK_CURE, board->device,
                       megabytes, board->link_bytes_a_second / 1e6);
}

static void add_link(json_object *entry, const icekeys_link_quality *link)
{
    json_add_integer(entry, "errors", (int64_t)link->errors);
    json_add_integer(entry, "round_trip_us", link->round_trip_us);
    json_add_integer(entry, "longest_round_trip_us", link->longest_round_trip_us);
    json_add_integer(entry, "bytes_a_second", (int64_t)link->bytes_a_second);
}

// Many tiles share the time, so that the step takes a few seconds at most.
static int load_ms(struct console *console)
{
    if (console->info.simulated)
        return SIMULATED_LOAD_MS;
    if (!console_board_info(console, 0).is_tile)
        return LOAD_MS;
    return IK_MIN(LOAD_MS, IK_MAX(LEAST_LOAD_MS, ALL_TILES_LOAD_MS / console->info.boards));
}

// Without keys, only the tiles that run are known. A ribbon between two of them may have a dead
// one.
static void check_for_gaps(struct checkup *checkup, struct console *console)
{
    icekeys_board_info last = {.head = -1};
    for (int number = 0; number < console->info.boards && console->info.keys == 0; number++) {
        const icekeys_board_info tile = console_board_info(console, number);
        int expected = tile.head == last.head ? last.ribbon + 1 : 0;
        if (tile.is_tile && tile.ribbon != expected)
            checkup_record(checkup, STEP_LINK, WARNING,
                           "no tile runs on ribbon %d of head %s: if one should, check that ribbon "
                           "and the tile's power",
                           expected, tile.device);
        last = tile;
    }
}

void check_links(struct checkup *checkup, struct console *console)
{
    icekeys_link_quality worst = {.bytes_a_second = 1e12};
    check_for_gaps(checkup, console);
    for (int number = 0; number < console->info.boards; number++) {
        icekeys_board_info board = console_board_info(console, number);
        icekeys_link_quality link = {.size = sizeof link};
        if (icekeys_measure_link(console->panel, number, load_ms(console), &link) != ICEKEYS_OK) {
            checkup_record(checkup, STEP_LINK, FAILED, "%s", icekeys_error(console->panel));
            json_add_flag(json_object_array_get_idx(checkup->boards, (size_t)number), "lost",
                          console_board_info(console, number).is_lost);
            continue;
        }
        add_link(json_object_array_get_idx(checkup->boards, (size_t)number), &link);
        judge_link(checkup, &board, &link);
        worst.round_trip_us = IK_MAX(worst.round_trip_us, link.round_trip_us);
        worst.bytes_a_second = IK_MIN(worst.bytes_a_second, link.bytes_a_second);
    }
    checkup_record(checkup, STEP_LINK, PASSED,
                   "no errors, round trip %.2f ms, %.2f MB/s under load%s",
                   worst.round_trip_us / 1e3, worst.bytes_a_second / 1e6,
                   console->info.simulated ? ", in simulated time" : "");
}
