// Turns the board's short time stamps into whole times: the microseconds since its reset. A status
// report has their low 32 bits, and a switch's record their low 22. Either can wrap while the host
// is stopped.
#ifndef IK_LINK_BOARD_CLOCK_H
#define IK_LINK_BOARD_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

// Starts zeroed, for each session.
struct ik_board_clock {
    bool is_set;
    uint64_t time_us;  // The board's time in the latest status report.
    uint64_t heard_at; // When that report arrived, on the panel's clock.
    // The board's time before which no record that is still to come was stamped.
    uint64_t records_from_us;

    // The last report before the host's latest absence, and when the first one after it arrived.
    struct {
        uint64_t time_us, heard_at, ended_at;
    } absence;
};

// `has_all_records` means that we have taken every record that the report counts.
void ik_board_clock_take_status(struct ik_board_clock *clock, uint32_t stamp, bool has_all_records,
                                uint64_t now);

// Returns the earliest time at which the record can have been stamped. That is its true time,
// unless the host heard nothing for a whole wrap before it. An old press thus never passes for new.
uint64_t ik_board_clock_take_record(struct ik_board_clock *clock, uint32_t record);

// Returns the board's time when the panel's clock shows `now`. Both must run in real time.
uint64_t ik_board_clock_estimate(const struct ik_board_clock *clock, uint64_t now);

// True if another status report is needed soon, for the next records to get their true times.
bool ik_board_clock_is_stale(const struct ik_board_clock *clock);

#endif
