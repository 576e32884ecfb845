// The way to an FTDI chip: libftdi for a real one, a socket for a virtual one. All
// above this interface is the same code for both. One thread uses it at a time.
#ifndef IK_USB_USB_H
#define IK_USB_USB_H

#include "base/error.h"

#include <poll.h>

enum {
    IK_USB_PACKET = 512,
    IK_USB_MAX_WRITE = 16384, // Linux splits larger transfers.
    IK_USB_READ = 5 * IK_USB_PACKET,
    // Enough of both to keep the chip busy while the host is 2 ms late each way.
    IK_USB_MAX_WRITES = 16,
    IK_USB_READS = 16,
    IK_USB_LATENCY_MS = 2,
    IK_USB_MAX_DESCRIPTORS = 4,
};

enum ik_usb_mode {
    IK_USB_MODE_RESET = 0x00,
    IK_USB_MODE_MPSSE = 0x02,
    IK_USB_MODE_SYNC_FIFO = 0x40
};

struct ik_usb;

struct ik_usb_ops {
    // Abandons all transfers, empties the chip's buffers and enters the mode afresh.
    icekeys_status (*enter_mode)(struct ik_usb *usb, enum ik_usb_mode mode, struct ik_error *error);

    // Starts a write. `data` must stay as it is until `writes_pending` has counted it out.
    icekeys_status (*write)(struct ik_usb *usb, uint8_t *data, size_t length,
                            struct ik_error *error);

    // Begins to put port B of an FT2232H into MPSSE mode, with its pins released. That counts in
    // `second_pending`. False if the port is in use. It stays ours until the mode is entered anew.
    bool (*open_second)(struct ik_usb *usb);
    // As `write`, on that port. A failure shows in `second_failed`.
    void (*write_second)(struct ik_usb *usb, uint8_t *data, size_t length);

    // Returns when a transfer has ended, or at `until_us`. Replaces the inbox.
    icekeys_status (*wait)(struct ik_usb *usb, uint64_t until_us, struct ik_error *error);

    uint64_t (*now_us)(const struct ik_usb *usb);

    // Frees the object, whatever it returns.
    icekeys_status (*close)(struct ik_usb *usb, struct ik_error *error);

    // Lets go of the chip, and opens the one of the same name. NULL if there can be none.
    icekeys_status (*reopen)(struct ik_usb *usb, struct ik_error *error);
};

struct ik_usb {
    const struct ik_usb_ops *ops;
    char name[80];
    bool is_virtual;
    bool simulated; // Its time moves only in `wait`. A shared virtual board keeps real time.
    bool has_fifo;  // An FT232H, which is wired for its FIFO. An FT2232H is wired for SPI.

    // One of these is ready when `wait` has something to do. A virtual chip has none.
    struct pollfd descriptors[IK_USB_MAX_DESCRIPTORS];
    size_t descriptor_count;

    unsigned writes_pending, second_pending;
    bool second_failed;
    uint64_t last_read_us;
    size_t inbox_length;
    uint8_t inbox[IK_USB_READS * IK_USB_READ];
};

// How many more reads to submit now.
unsigned ik_usb_reads_due(struct ik_usb *usb, unsigned pending, uint64_t now_us);
// Adds what a read has brought to the inbox, without the status that begins each USB packet.
void ik_usb_take_packets(struct ik_usb *usb, const uint8_t *packets, size_t length);

// Sleeps until one of these real chips has news, `wake` is readable, or the time is over. libusb's
// own wait knows only one chip, and only whole milliseconds. `wake` may be -1.
void ik_usb_await_any(struct ik_usb *const *chips, size_t count, int wake, uint64_t wait_us);

#endif
