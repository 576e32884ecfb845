// Decides whether the second lane may carry packets. Its wiring is tested each time that the
// session takes a new token: we send a POLL on that lane, and the board must report that the lane
// has joined.
#ifndef IK_LINK_SECOND_LANE_H
#define IK_LINK_SECOND_LANE_H

#include "lib/link/link.h"

enum ik_lane_state {
    IK_LANE_UNTRIED,  // Port B has not been opened yet.
    IK_LANE_UNPROVED, // Port B is open, and the lane needs a test.
    IK_LANE_PROVING,  // The test is under way.
    IK_LANE_WORKS,
    // The lane is not used. These states last until the board is opened again.
    IK_LANE_TURNED_OFF,
    IK_LANE_ABSENT,
    IK_LANE_IN_USE,
    IK_LANE_SILENT,
};

struct ik_second_lane {
    bool turned_off; // The user has set lanes=1.
    enum ik_lane_state state;
    unsigned attempts;
    bool has_asked;      // This attempt's POLL has been sent.
    uint64_t give_up_at; // When this attempt fails, in microseconds on the board's clock.
    uint16_t position;   // The stream offset at which the lane's last packet ended.
};

// What the session knows of the lane from the board's reports.
struct ik_lane_status {
    bool has_lane, has_joined;
    uint8_t token;
    uint64_t board_time_us;
};

void ik_second_lane_begin(struct ik_second_lane *lane);
// Stops using the lane until it passes a new test. Call this after damage, or for a new token.
void ik_second_lane_leave(struct ik_second_lane *lane);
// Takes the next step in opening and testing the lane.
void ik_second_lane_advance(struct ik_second_lane *lane, struct ik_link *link,
                            struct ik_lane_status status, uint64_t now);

static inline bool ik_second_lane_is_settled(const struct ik_second_lane *lane)
{
    return lane->state >= IK_LANE_WORKS;
}

// The reason why the lane is not used, or NULL if it works or is still being tested.
const char *ik_second_lane_why_unused(const struct ik_second_lane *lane);

#endif
