#include "sim/ftdi/usb_bus.h"

// USB 2.0 counts 55 bytes for a bulk packet's token, handshake, checksum and gaps.
enum { PACKET_OVERHEAD_BYTES = 55 };
// Full packets carry 40 MB/s, which is what FTDI gives for its chips. The wire would allow 53 MB/s,
// and the rest stands for the host controller's scheduling and for its polls that find nothing.
static const sim_time FULL_PACKET_TIME = USB_PACKET_BYTES * NS(25);

void usb_bus_init(struct usb_bus *bus)
{
    *bus = (struct usb_bus){.granted = MICROFRAME, .unused_by_others = MICROFRAME};
}

sim_time usb_bus_time(size_t bytes)
{
    size_t packets = (bytes + USB_PACKET_BYTES - 1) / USB_PACKET_BYTES;
    return FULL_PACKET_TIME * (sim_time)(bytes + packets * PACKET_OVERHEAD_BYTES) /
           (USB_PACKET_BYTES + PACKET_OVERHEAD_BYTES);
}

sim_time usb_bus_next_turn(struct usb_bus *bus, sim_time now)
{
    if (bus->busy_until > now)
        return bus->busy_until;
    if (now >= bus->microframe_end) {
        sim_time begun = (now - bus->microframe_end) / MICROFRAME + 1;
        bus->microframe_end += begun * MICROFRAME;
        bus->credit = earlier(bus->credit + begun * bus->granted, bus->granted);
    }
    return bus->credit > 0 ? now : bus->microframe_end;
}

// The other boards' packets come between this board's, which stretches its own in proportion.
sim_time usb_bus_carry(struct usb_bus *bus, sim_time now, size_t bytes, sim_time least)
{
    sim_time time = usb_bus_time(bytes);
    sim_time stretched = time * (MICROFRAME / NS(1)) / (bus->unused_by_others / NS(1));
    bus->credit -= time;
    return bus->busy_until = now + (stretched > least ? stretched : least);
}
