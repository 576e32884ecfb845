// Divides a USB bus among the virtual boards on it, as the host controller would.
#ifndef IK_USB_SIM_BUS_H
#define IK_USB_SIM_BUS_H

#include "lib/usb/sim_messages.h"

// `wanted_ns` has the bus time that each board could use in the next microframe. A board that wants
// less than an equal part gets all that it wants, and the others share the rest equally.
void ik_sim_divide_bus(const uint32_t *wanted_ns, struct ik_sim_bus_share *shares, size_t count);

#endif
