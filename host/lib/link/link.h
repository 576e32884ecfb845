// A byte pipe to the gateware, over the FTDI chip's SPI engine or its FIFO.
#ifndef IK_LINK_LINK_H
#define IK_LINK_LINK_H

#include "lib/usb/usb.h"

#include <stdatomic.h>

enum { IK_SECOND_MOST_A_SEND = 7168 };

// When a lane will have sent all that it has been given, by our clock and leaving USB's delay out.
struct ik_lane {
    uint64_t idle_at_ns;
    unsigned next_buffer;
};

struct ik_link {
    struct ik_usb *usb;
    uint32_t bytes_a_second; // Of one lane.
    size_t most_a_send;
    bool clocked_by_host; // The board can speak only while we send, and cannot make us wait.
    uint64_t bytes_sent;
    atomic_bool abandoned; // Any thread may set this, to cut ik_link_start() short.

    // On SPI a byte comes back for each that the first lane sends, so these two are its clock.
    uint64_t clocked_out, clocked_in;
    uint64_t timed_from_us, timed_bytes; // A send that found the lane idle. No bytes for none.
    uint32_t delay_us;                   // That USB adds to a round trip.

    struct ik_lane first, second;
    bool second_has_clock;
    uint8_t buffers[IK_USB_MAX_WRITES][IK_USB_MAX_WRITE];
    uint8_t second_buffers[IK_USB_MAX_WRITES][IK_SECOND_MOST_A_SEND + IK_USB_PACKET];
};

// Sets the chip up. Blocks for a few USB round trips.
icekeys_status ik_link_start(struct ik_link *link, struct ik_error *error);

static inline bool ik_link_can_send(const struct ik_link *link)
{
    return link->usb->writes_pending < IK_USB_MAX_WRITES;
}

// `realign` first finds the byte boundary again.
icekeys_status ik_link_send(struct ik_link *link, const uint8_t *bytes, size_t length, bool realign,
                            uint64_t now, struct ik_error *error);
// Only once the gateware has said that it has a second lane: other designs drive its pin.
void ik_link_send_second(struct ik_link *link, const uint8_t *bytes, size_t length, uint64_t now);

// Takes note of bytes that have come back.
void ik_link_count_in(struct ik_link *link, size_t count, uint64_t now);

static inline uint64_t ik_link_ns(const struct ik_link *link, uint64_t bytes)
{
    return bytes * 100000 / (link->bytes_a_second / 10000);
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
