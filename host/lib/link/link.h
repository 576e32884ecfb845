// A byte pipe to the gateware, over the FTDI chip's SPI engine or its FIFO.
#ifndef IK_LINK_LINK_H
#define IK_LINK_LINK_H

#include "lib/usb/usb.h"

#include <stdatomic.h>

struct ik_link {
    struct ik_usb *usb;
    uint32_t bytes_a_second;
    size_t most_a_send;
    bool clocked_by_host; // The board can speak only while we send, and cannot make us wait.
    uint64_t bytes_sent;
    atomic_bool abandoned; // Any thread may set this, to cut ik_link_start() short.

    unsigned next_buffer;
    uint8_t buffers[IK_USB_MAX_WRITES][IK_USB_MAX_WRITE];
};

// Sets the chip up. Blocks for a few USB round trips.
icekeys_status ik_link_start(struct ik_link *link, struct ik_error *error);

static inline bool ik_link_can_send(const struct ik_link *link)
{
    return link->usb->writes_pending < IK_USB_MAX_WRITES;
}

// `realign` first finds the byte boundary again.
icekeys_status ik_link_send(struct ik_link *link, const uint8_t *bytes, size_t length, bool realign,
                            struct ik_error *error);

#endif
