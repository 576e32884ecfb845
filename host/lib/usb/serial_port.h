// Finds out whether a program is using a USB interface as a serial port. Linux binds its serial
// driver to every FTDI chip, and lets libusb detach it even while the port is open.
#ifndef IK_USB_SERIAL_PORT_H
#define IK_USB_SERIAL_PORT_H

#include <stdbool.h>

// `socket` is the device's name in sysfs, such as "1-2.3". Only root can see the files of other
// users' processes. This reads all of /proc that it may, which takes milliseconds.
bool ik_serial_port_is_open(const char *socket, unsigned interface);

#endif
