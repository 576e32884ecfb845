#include "lib/link/board_clock.h"

#include "base/util.h"
#include "generated/protocol.h"

#define STATUS_WRAP_US (UINT64_C(1) << 32)
#define RECORD_WRAP_US (UINT64_C(1) << IK_SWITCH_TIME_BITS)

// A record is stamped a little before it is counted.
enum { STAMP_SLACK_US = 1000 };
// A report that is not held up on its way arrives within this time.
enum { DELIVERY_US = 2000000 };

static bool follows_absence(const struct ik_board_clock *clock, uint64_t now)
{
    return clock->absence.ended_at > 0 && now - clock->absence.ended_at <= DELIVERY_US;
}

// The panel's clock tells how often the board's has wrapped during an absence. The first reports
// to arrive may have waited in the USB buffers since the absence began. Those do not agree with the
// panel's clock for any number of wraps, and get none. The two clocks may differ by 0.1%.
static uint64_t missed_wraps(const struct ik_board_clock *clock, uint64_t time_us, uint64_t now)
{
    if (!follows_absence(clock, now))
        return 0;
    uint64_t elapsed = now - clock->absence.heard_at, tolerance = DELIVERY_US + elapsed / 1000;
    uint64_t latest = clock->absence.time_us + elapsed + tolerance;
    if (latest < time_us || (latest - time_us) % STATUS_WRAP_US > 2 * tolerance)
        return 0;
    return (latest - time_us) / STATUS_WRAP_US;
}

void ik_board_clock_take_status(struct ik_board_clock *clock, uint32_t stamp, bool has_all_records,
                                uint64_t now)
{
    if (!clock->is_set) {
        *clock = (struct ik_board_clock){true, stamp, now, .records_from_us = stamp};
        return;
    }
    // The board reads its count of records before its clock, and on SPI any time can pass between
    // the two. So the count vouches only for the time of the report before.
    if (has_all_records)
        clock->records_from_us = IK_MAX(clock->records_from_us, clock->time_us);
    if (now - clock->heard_at > DELIVERY_US) {
        clock->absence.time_us = clock->time_us;
        clock->absence.heard_at = clock->heard_at;
        clock->absence.ended_at = now;
    }
    clock->time_us += (uint32_t)(stamp - clock->time_us);
    clock->time_us += STATUS_WRAP_US * missed_wraps(clock, clock->time_us, now);
    clock->heard_at = now;
}

uint64_t ik_board_clock_take_record(struct ik_board_clock *clock, uint32_t record)
{
    uint64_t earliest = clock->records_from_us - IK_MIN(clock->records_from_us, STAMP_SLACK_US);
    uint64_t time_us = earliest + (record - earliest) % RECORD_WRAP_US;
    clock->records_from_us = IK_MAX(clock->records_from_us, time_us);
    return time_us;
}

uint64_t ik_board_clock_estimate(const struct ik_board_clock *clock, uint64_t now)
{
    uint64_t time_us = clock->time_us + (now - clock->heard_at);
    if (!follows_absence(clock, now))
        return time_us;
    // The latest report may be as old as the absence, so count from the one before that too.
    uint64_t elapsed = now - clock->absence.heard_at;
    return IK_MAX(time_us, clock->absence.time_us + elapsed - elapsed / 1000);
}

bool ik_board_clock_is_stale(const struct ik_board_clock *clock)
{
    return clock->time_us > clock->records_from_us + RECORD_WRAP_US / 4;
}
