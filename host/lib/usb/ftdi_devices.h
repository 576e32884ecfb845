// Finds FTDI chips on USB, and chooses the one that the user means.
#ifndef IK_USB_FTDI_DEVICES_H
#define IK_USB_FTDI_DEVICES_H

#include "base/error.h"

#include <ftdi.h>

icekeys_status ik_ftdi_new(struct ftdi_context **ftdi, struct ik_error *error);

// As icekeys_list().
int ik_ftdi_list(void (*found)(const icekeys_device *device, void *context), void *context,
                 struct ik_error *error);

// Opens the chip called `wanted`, or the only recognised one for NULL, and gives its name.
icekeys_status ik_ftdi_open(struct ftdi_context *ftdi, const char *wanted, char *name,
                            size_t name_size, struct ik_error *error);

// True if a program is known to have an interface of this open chip open as a serial port.
bool ik_ftdi_is_serial_port_open(struct ftdi_context *ftdi, unsigned interface);

#endif
