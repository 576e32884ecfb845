// Plugs FTDI chips into the mock of usbfs, and pulls them out.
#ifndef SUPPORT_BUS_H
#define SUPPORT_BUS_H

#include "tests/usbfs/usbfs.h"

#include <stdbool.h>

struct plug {
    const char *socket; // Of its icekeys-sim. NULL for a device that must never be claimed.
    const char *product;
    const char *serial; // NULL for none.
    bool is_ft232h, denied;
    int port; // 0 takes the first that is free.
};

// Each gets a new address, from 2 on. Returns its port.
int bus_plug_in(struct plug plug);
void bus_pull_out(int port);
// Also starts the addresses anew.
void unplug_all(void);

#endif
