// A byte pipe to the gateware, over the FTDI chip's SPI engine.
#ifndef IK_LINK_H
#define IK_LINK_H

#include "usb.h"

enum { IK_LINK_MAX_SEND = 2080 };

struct ik_link {
    struct ik_usb *usb;
    uint32_t bytes_a_second;
    uint64_t bytes_sent;

    unsigned next_buffer;
    uint8_t buffers[IK_USB_MAX_WRITES][IK_LINK_MAX_SEND + IK_USB_PACKET];
};

// Sets the chip up. Blocks for a few USB round trips.
icekeys_status ik_link_start(struct ik_link *link, struct ik_usb *usb, struct ik_error *error);

static inline bool ik_link_can_send(const struct ik_link *link)
{
    return link->usb->writes_pending < IK_USB_MAX_WRITES;
}

// As many bytes come back in the USB inbox. `realign` first finds the byte boundary again.
icekeys_status ik_link_send(struct ik_link *link, const uint8_t *bytes, size_t length, bool realign,
                            struct ik_error *error);

#endif
