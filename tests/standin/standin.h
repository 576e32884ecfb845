// A stand-in for libusb that leads to virtual boards, so that the shipped transport and
// the real libftdi can be tested unchanged.
//
// The environment variable below lists what is plugged in, a device a line:
//     SOCKET,PRODUCT,SERIAL,ACCESS
// SOCKET is where an icekeys-sim listens. SERIAL is "-" for a blank EEPROM, and ACCESS is
// "granted" or "denied". A PRODUCT with "hx8k" in it is an FT232H, and any other an FT2232H.
#ifndef STANDIN_H
#define STANDIN_H

#include "lib/usb/sim_client.h"

#include <libusb.h>

#define STANDIN_VARIABLE "ICEKEYS_STANDIN"

enum { STANDIN_MAX_DEVICES = 8, STANDIN_MAX_TRANSFERS = 32 };

struct libusb_device {
    libusb_context *context;
    char socket[108], product[64], serial[32], access[16];
    uint8_t address;
};

struct standin_transfer {
    struct libusb_transfer *transfer; // NULL if the place is free.
    bool cancelled;
    uint32_t taken; // Of a write.
    uint64_t ended; // Counts up, so that callbacks come in order. 0 while it runs.
};

struct libusb_device_handle {
    libusb_device *device;
    bool claimed;
    struct ik_sim_client board;
    struct standin_transfer transfers[STANDIN_MAX_TRANSFERS];
    uint64_t endings;
};

struct libusb_context {
    libusb_device devices[STANDIN_MAX_DEVICES];
    size_t device_count;
    libusb_device_handle *claimed; // libftdi opens one device in a context.
};

// Damage to bulk transfers, for a test that links the stand-in. Set it before opening.
struct standin_faults {
    unsigned one_in; // Transfers to a fault. 0 is none.
    unsigned seed;
    _Atomic unsigned left;

    _Atomic uint8_t protocol; // Unless 0, boards say that they speak this version.
    size_t bytes_to_live;     // Unless 0, the process is killed once it has sent so many.
};
extern struct standin_faults standin_faults;

// Returns the new length, which is at most a USB packet more. `taken` becomes the number of bytes
// that the host is told were written.
uint32_t standin_damage_write(uint8_t *bytes, uint32_t length, bool is_spi, uint32_t *taken);
// Takes a read that has ended.
void standin_damage_read(struct libusb_transfer *read);

void standin_transfer_ended(void *context, const struct ik_sim_header *header,
                            const uint8_t *payload);

#endif
