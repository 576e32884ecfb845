// Plugs FTDI chips into the mock of usbfs, and pulls them out.
#ifndef SUPPORT_BUS_H
#define SUPPORT_BUS_H

#include "tests/usbfs/usbfs.h"

#include <stdbool.h>

struct plug {
    const char *socket; // Where its icekeys-sim listens. NULL if it must never be claimed.
    const char *product;
    const char *serial; // NULL for none.
    bool is_ft232h, denied;
    bool is_full_speed; // As behind a USB isolator. Its packets have 64 bytes.
    int port;           // 0 takes the first that is free.
};

// Each device gets a new USB address, from 2 on. Returns its hub port.
int bus_plug_in(struct plug plug);
void bus_pull_out(int port);
// Pulls all devices out, and starts the addresses from 2 again.
void unplug_all(void);

#endif
