#include "lib/link/second_lane.h"

#include "base/util.h"
#include "generated/protocol.h"
#include "lib/link/framing.h"

enum { MOST_ATTEMPTS = 4, TIMEOUT_US = 2000, LONGEST_TIMEOUT_US = 20000 };

void ik_second_lane_begin(struct ik_second_lane *lane)
{
    lane->state = lane->turned_off ? IK_LANE_TURNED_OFF : IK_LANE_UNTRIED;
}

void ik_second_lane_leave(struct ik_second_lane *lane)
{
    if (lane->state == IK_LANE_PROVING || lane->state == IK_LANE_WORKS)
        lane->state = IK_LANE_UNPROVED;
}

static void wait_again(struct ik_second_lane *lane, const struct ik_link *link,
                       uint64_t board_time_us)
{
    uint64_t timeout_us = IK_MIN(TIMEOUT_US + 2 * link->delay_us, LONGEST_TIMEOUT_US);
    lane->give_up_at = board_time_us + (timeout_us << lane->attempts / 2);
    lane->attempts++;
}

// Sends the test's POLL. The zeros before it end any unfinished packet, and let the board find the
// byte boundary.
static void send_proof(struct ik_second_lane *lane, struct ik_link *link, uint8_t token,
                       uint64_t now)
{
    uint8_t bytes[IK_ALIGNING_BYTES + 1 + IK_PACKET_OVERHEAD] = {IK_FILLER};
    ik_frame_packet(bytes + IK_ALIGNING_BYTES + 1, IK_PACKET_POLL, 0, token, 0);
    ik_link_send_second(link, bytes, sizeof bytes, now);
    lane->has_asked = true;
}

static void prove(struct ik_second_lane *lane, struct ik_link *link, struct ik_lane_status status,
                  uint64_t now)
{
    bool is_late = status.board_time_us >= lane->give_up_at;
    if (status.has_joined) {
        lane->state = IK_LANE_WORKS;
        lane->position = 0;
    } else if (is_late && lane->attempts == MOST_ATTEMPTS) {
        lane->state = IK_LANE_SILENT;
    } else if (is_late) {
        wait_again(lane, link, status.board_time_us);
        lane->has_asked = false;
    }
    if (lane->state == IK_LANE_PROVING && !lane->has_asked && link->usb->second_pending == 0)
        send_proof(lane, link, status.token, now);
}

void ik_second_lane_advance(struct ik_second_lane *lane, struct ik_link *link,
                            struct ik_lane_status status, uint64_t now)
{
    if (lane->state == IK_LANE_UNTRIED && (!status.has_lane || !link->clocked_by_host))
        lane->state = IK_LANE_ABSENT;
    if (lane->state == IK_LANE_UNTRIED)
        lane->state = link->usb->ops->open_second(link->usb) ? IK_LANE_UNPROVED : IK_LANE_IN_USE;
    if (lane->state <= IK_LANE_WORKS && link->usb->second_failed)
        lane->state = IK_LANE_SILENT;
    if (lane->state == IK_LANE_UNPROVED) {
        lane->state = IK_LANE_PROVING;
        lane->attempts = 0;
        lane->has_asked = false;
        wait_again(lane, link, status.board_time_us);
    }
    if (lane->state == IK_LANE_PROVING)
        prove(lane, link, status, now);
}

const char *ik_second_lane_why_unused(const struct ik_second_lane *lane)
{
    static const char *const reasons[] = {
        [IK_LANE_TURNED_OFF] = "is turned off",
        [IK_LANE_ABSENT] = "is not in this bitstream",
        [IK_LANE_IN_USE] = "is in use by another program",
        [IK_LANE_SILENT] = "does not reach the FPGA",
    };
    return reasons[lane->state];
}
