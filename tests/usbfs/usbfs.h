// A mock of Linux's usbfs that leads to virtual boards. All above it is real: libusb, libftdi, and
// whichever program links the mock in or preloads it.
//
// The bus is the folder that USBFS_BUS_VARIABLE names. tests/support/bus.c fills it:
//     dev/001/ADDRESS    the descriptors, as in /dev/bus/usb
//     sys/1-PORT/        what sysfs has, and "socket", where the device's icekeys-sim listens.
//                        A file "denied" takes the permission away.
// Without the variable the bus is empty, so a real device is never reached.
//
// Simulated time passes while the program polls, and before it cancels a transfer.
#ifndef USBFS_USBFS_H
#define USBFS_USBFS_H

#include <stddef.h>
#include <stdint.h>

#define USBFS_BUS_VARIABLE "ICEKEYS_USB_BUS"
// Sets the faults of another process: the first four members below, as in "8 100 0 0".
#define USBFS_FAULTS_VARIABLE "ICEKEYS_USB_FAULTS"

struct usbfs_faults {
    _Atomic unsigned one_in, left; // One bulk transfer in `one_in` gets a fault, until `left` is 0.
    _Atomic unsigned protocol;     // Unless 0, boards say that they speak this version.
    _Atomic unsigned deaf;         // Unless 0, no transfer ever ends, not even a control request.

    _Atomic unsigned seed; // Seeds the faults and the order of events. It is read at each opening.
    size_t bytes_to_live;  // Unless 0, the process is killed once it has sent this many bytes.
    // Unless 0, the first write of at least this many bytes finds its device unplugged.
    _Atomic int fatal_length;
};
extern struct usbfs_faults usbfs_faults;

// How often a cancel has come too late, because its transfer had just ended.
extern _Atomic unsigned usbfs_late_cancels;

#endif
