// One board's view of its high-speed USB bus, which carries one packet at a time in either
// direction. Other boards on the bus run in processes of their own, so the client divides each
// microframe among them: see ik_sim_bus_share.
#ifndef SIM_FTDI_USB_BUS_H
#define SIM_FTDI_USB_BUS_H

#include "sim/base/sim_time.h"

#include <stddef.h>

#define MICROFRAME US(125)

enum { USB_PACKET_BYTES = 512 };

struct usb_bus {
    sim_time granted, unused_by_others; // In each microframe. Both start as the whole of it.
    // What is left of this microframe's grant. The last packet may overdraw it, and later
    // microframes then pay the difference back.
    sim_time credit;
    sim_time microframe_end, busy_until;
};

void usb_bus_init(struct usb_bus *bus);
// The bus time that these bytes take, in as few packets as possible.
sim_time usb_bus_time(size_t bytes);
// Returns `now` if the board may begin a packet, and otherwise when to ask again.
sim_time usb_bus_next_turn(struct usb_bus *bus, sim_time now);
// Begins a packet that takes at least `least`, and returns when it has arrived.
sim_time usb_bus_carry(struct usb_bus *bus, sim_time now, size_t bytes, sim_time least);

#endif
