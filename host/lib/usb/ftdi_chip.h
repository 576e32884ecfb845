// Opens a real FTDI chip, behind the interface of usb.h.
#ifndef IK_USB_FTDI_CHIP_H
#define IK_USB_FTDI_CHIP_H

#include "lib/usb/usb.h"

// `device` is as in icekeys_options. The clock starts at `epoch_us` of ik_monotonic_us().
icekeys_status ik_usb_open_ftdi(struct ik_usb **usb, const char *device, uint64_t epoch_us,
                                struct ik_error *error);

#endif
