// Whether the second lane may carry packets. Its wiring is proved each time that the session
// takes a new token: the board must report a POLL that came that way.
#ifndef IK_LINK_SECOND_LANE_H
#define IK_LINK_SECOND_LANE_H

#include "lib/link/link.h"

enum ik_lane_state {
    IK_LANE_UNTRIED,
    IK_LANE_UNPROVED,
    IK_LANE_PROVING,
    IK_LANE_WORKS,
    // These last until the board is opened anew.
    IK_LANE_TURNED_OFF,
    IK_LANE_ABSENT,
    IK_LANE_IN_USE,
    IK_LANE_SILENT,
};

struct ik_second_lane {
    bool turned_off;
    enum ik_lane_state state;
    unsigned attempts;
    bool has_asked;      // In this attempt.
    uint64_t give_up_at; // On the board's clock.
    uint16_t position;   // In the stream: where its last packet ended.
};

// What the board's last status said.
struct ik_lane_status {
    bool has_lane, has_joined;
    uint8_t token;
    uint64_t board_time_us;
};

void ik_second_lane_begin(struct ik_second_lane *lane);
// For a new token, or after damage.
void ik_second_lane_leave(struct ik_second_lane *lane);
void ik_second_lane_advance(struct ik_second_lane *lane, struct ik_link *link,
                            struct ik_lane_status status, uint64_t now);

static inline bool ik_second_lane_is_settled(const struct ik_second_lane *lane)
{
    return lane->state >= IK_LANE_WORKS;
}

// NULL if it works, or may yet.
const char *ik_second_lane_why_unused(const struct ik_second_lane *lane);

#endif
