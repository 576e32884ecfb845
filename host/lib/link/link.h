// A byte pipe to the gateware, over the FTDI chip's SPI engine or its FIFO.
#ifndef IK_LINK_LINK_H
#define IK_LINK_LINK_H

#include "lib/usb/usb.h"

#include <stdatomic.h>

enum { IK_SECOND_MOST_A_SEND = 7168 };

struct ik_lane {
    // When the lane will have sent all that it has been given: on the panel's clock, without the
    // delay of USB.
    uint64_t idle_at_ns;
    unsigned next_buffer;
};

struct ik_link {
    struct ik_usb *usb;
    uint32_t bytes_a_second; // Of one lane.
    size_t most_a_send;      // The most bytes for one ik_link_send().
    bool clocked_by_host;    // SPI: the board can send only while we do, and cannot make us wait.
    // The USB bus is crowded if its boards could ask more of it than it carries. This is then the
    // board's equal part, in bytes a second. Otherwise it is 0.
    uint32_t bus_share;
    uint64_t bytes_sent;
    atomic_bool abandoned; // Any thread may set this, to cut ik_link_start() short.

    // Bytes sent and received on the first lane. On SPI one comes back for each that is sent, so
    // these counts serve as a clock.
    uint64_t clocked_out, clocked_in;
    // To measure the delay, we time a write that found the lane idle: when it should end, and how
    // many of its bytes have yet to come back. No bytes means that no write is being timed.
    uint64_t timed_from_us, timed_bytes;
    uint32_t delay_us; // The average time that USB adds to a round trip.

    struct ik_lane first, second;
    bool second_has_clock; // Port B has been set to 30 MHz.
    uint8_t buffers[IK_USB_MAX_WRITES][IK_USB_MAX_WRITE];
    uint8_t second_buffers[IK_USB_MAX_WRITES][IK_SECOND_MOST_A_SEND + IK_USB_PACKET];
};

// Sets `bus_share` for all links of a panel.
void ik_links_share_buses(struct ik_link *const *links, size_t count);

// Sets the chip up. Blocks for a few USB round trips.
icekeys_status ik_link_start(struct ik_link *link, struct ik_error *error);

// On a crowded bus, a link cannot use both the forecast and the second lane: the lanes drift apart,
// which makes the forecast wrong. It normally gives up the forecast, whose filler also takes time
// from other boards. A late host needs the forecast more than the second lane, though. So it gives
// up that lane instead, if the board's share of the bus lets the first lane send without a pause.
enum ik_link_economy { IK_USES_ALL, IK_WITHOUT_FORECAST, IK_WITHOUT_SECOND_LANE };

static inline enum ik_link_economy ik_link_economy(const struct ik_link *link)
{
    enum { LATE_ROUND_TRIP_US = 1500 };
    if (link->bus_share == 0)
        return IK_USES_ALL;
    bool is_late = link->delay_us > LATE_ROUND_TRIP_US;
    return is_late && link->bus_share >= 2 * link->bytes_a_second ? IK_WITHOUT_SECOND_LANE
                                                                  : IK_WITHOUT_FORECAST;
}

static inline bool ik_link_is_ribbon(const struct ik_link *link)
{
    return link->usb->ribbon_bytes_a_second > 0;
}

static inline bool ik_link_can_send(const struct ik_link *link)
{
    return link->usb->writes_pending < (ik_link_is_ribbon(link) ? 1 : IK_USB_MAX_WRITES);
}

// With `realign`, SPI's select line is pulsed first, so that the board finds the byte boundary
// again. In this folder, `now` is always in microseconds on the panel's clock.
icekeys_status ik_link_send(struct ik_link *link, const uint8_t *bytes, size_t length, bool realign,
                            uint64_t now, struct ik_error *error);
// Call this only after the gateware has reported a second lane, because other FPGA designs drive
// that lane's data pin.
void ik_link_send_second(struct ik_link *link, const uint8_t *bytes, size_t length, uint64_t now);

// Counts bytes that have come back, and updates the estimate of USB's delay.
void ik_link_count_in(struct ik_link *link, size_t count, uint64_t now);

// These two convert between bytes and the time that they take on one lane.
static inline uint64_t ik_link_ns(const struct ik_link *link, uint64_t bytes)
{
    // Multiplying first would overflow after a year and a half of full load.
    uint64_t in_100_us = link->bytes_a_second / 10000;
    return bytes / in_100_us * 100000 + bytes % in_100_us * 100000 / in_100_us;
}

static inline uint64_t ik_link_bytes(const struct ik_link *link, uint64_t ns)
{
    return ns * (link->bytes_a_second / 10000) / 100000;
}

// When the next byte for a lane would leave.
static inline uint64_t ik_lane_free_ns(const struct ik_lane *lane, uint64_t now)
{
    return lane->idle_at_ns > 1000 * now ? lane->idle_at_ns : 1000 * now;
}

#endif
