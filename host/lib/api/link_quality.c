// Measures a board's link without touching its keys.
#include "base/util.h"
#include "generated/protocol.h"
#include "lib/api/call.h"

enum { ROUND_TRIPS = 8, LOAD_BYTES = 2048, LONGEST_LOAD_MS = 60000 };

// Makes one round trip. The answer also shows that the board has executed all earlier commands.
static icekeys_status ask_for_a_byte(icekeys *panel, struct ik_board *board)
{
    uint8_t byte = 0;
    IK_TRY(ik_wait_for_answer(panel, board));
    ik_board_recall(board, 0, &byte, 1);
    return ik_wait_for_answer(panel, board);
}

static icekeys_status time_round_trips(icekeys *panel, struct ik_board *board,
                                       icekeys_link_quality *quality)
{
    IK_TRY(ask_for_a_byte(panel, board));
    uint64_t start = ik_engine_now(&panel->engine), last = start;
    for (int i = 0; i < ROUND_TRIPS; i++) {
        IK_TRY(ask_for_a_byte(panel, board));
        uint64_t now = ik_engine_now(&panel->engine);
        quality->longest_round_trip_us =
            IK_MAX(quality->longest_round_trip_us, (uint32_t)(now - last));
        last = now;
    }
    quality->round_trip_us = (uint32_t)((last - start) / ROUND_TRIPS);
    return ICEKEYS_OK;
}

static bool has_room_for_load(const struct ik_engine *engine, const void *argument)
{
    (void)engine;
    const struct ik_board *board = argument;
    return board->lost || ik_stream_room(&board->session.stream) >= board->commit_size + LOAD_BYTES;
}

// Fills the link with SEEK commands, which have no effect by themselves and can carry any bits.
static icekeys_status load(icekeys *panel, struct ik_board *board, int milliseconds,
                           uint64_t *bytes)
{
    struct ik_engine *engine = &panel->engine;
    uint64_t end = ik_engine_deadline(engine, milliseconds);
    for (uint32_t noise = 1; ik_engine_now(engine) < end; *bytes += LOAD_BYTES) {
        IK_TRY(ik_engine_wait(engine, has_room_for_load, board, IK_NEVER, &panel->error));
        IK_TRY(ik_require_board(panel, board));
        for (int i = 0; i < LOAD_BYTES / 2; i++, noise = noise * 1664525 + 1013904223)
            ik_stream_command(&board->session.stream, IK_COMMAND_SEEK, noise >> 20);
        ik_engine_wake(engine);
    }
    return ask_for_a_byte(panel, board);
}

// If we sent beyond the credit, a board on a crowded USB bus could overflow, and that would be
// counted as damage on the link.
static icekeys_status load_within_credit(icekeys *panel, struct ik_board *board, int milliseconds,
                                         uint64_t *bytes)
{
    board->session.keeps_to_credit = true;
    icekeys_status status = load(panel, board, milliseconds, bytes);
    board->session.keeps_to_credit = false;
    return status;
}

static icekeys_status measure_link(icekeys *panel, int number, int milliseconds,
                                   icekeys_link_quality *result)
{
    struct ik_board *board = NULL;
    icekeys_link_quality quality = {0};
    IK_TRY(ik_find_board(panel, number, &board));
    if (milliseconds < 1 || milliseconds > LONGEST_LOAD_MS)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "%d milliseconds of load are out of range: give 1 to %d", milliseconds,
                       LONGEST_LOAD_MS);
    IK_TRY(ik_give_struct(panel, result, &quality, sizeof quality));

    uint64_t recoveries = board->session.recoveries;
    IK_TRY(time_round_trips(panel, board, &quality));
    IK_TRY(load_within_credit(panel, board, IK_DIVIDE_UP(milliseconds, 2), &quality.bytes));
    quality.errors = board->session.recoveries - recoveries;

    uint64_t start = ik_engine_now(&panel->engine), bytes = 0;
    IK_TRY(load(panel, board, IK_DIVIDE_UP(milliseconds, 2), &bytes));
    quality.bytes_a_second = 1e6 * (double)bytes / (double)(ik_engine_now(&panel->engine) - start);
    return ik_give_struct(panel, result, &quality, sizeof quality);
}

icekeys_status icekeys_measure_link(icekeys *panel, int board, int milliseconds,
                                    icekeys_link_quality *quality)
{
    return IK_CALL(panel, measure_link(panel, board, milliseconds, quality));
}
