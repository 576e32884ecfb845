// The interface to an FTDI chip: libftdi for a real one, and a socket for a virtual one. All code
// above this interface is the same for both. Only one thread may use a chip at a time.
#ifndef IK_USB_USB_H
#define IK_USB_USB_H

#include "base/error.h"

#include <poll.h>

enum {
    IK_USB_PACKET = 512,
    IK_USB_MAX_WRITE = 16384, // Linux splits larger USB transfers.
    IK_USB_READ = 5 * IK_USB_PACKET,
    // There are enough writes and reads to keep the chip busy while USB adds 2 ms in each
    // direction.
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
    // Abandons all USB transfers, empties the chip's buffers and enters the mode afresh.
    icekeys_status (*enter_mode)(struct ik_usb *usb, enum ik_usb_mode mode, struct ik_error *error);

    // Starts a write. `data` must stay unchanged while the write counts in `writes_pending`.
    icekeys_status (*write)(struct ik_usb *usb, uint8_t *data, size_t length,
                            struct ik_error *error);

    // In these names, "second" means the link's second lane, which is port B of an FT2232H.
    //
    // Starts putting that port into MPSSE mode, with its pins released. The requests count in
    // `second_pending`. Returns false if another program has the port. Otherwise we keep it until
    // the next `enter_mode`.
    bool (*open_second)(struct ik_usb *usb);
    // As `write`, on that port. A failure shows in `second_failed`.
    void (*write_second)(struct ik_usb *usb, uint8_t *data, size_t length);

    // Returns when a USB transfer has ended, or at `until_us`. Replaces the inbox.
    icekeys_status (*wait)(struct ik_usb *usb, uint64_t until_us, struct ik_error *error);

    uint64_t (*now_us)(const struct ik_usb *usb);

    // Frees the object, whatever it returns.
    icekeys_status (*close)(struct ik_usb *usb, struct ik_error *error);

    // Closes the chip, and opens the one with the same name. NULL if a chip cannot come back.
    icekeys_status (*reopen)(struct ik_usb *usb, struct ik_error *error);
};

struct ik_usb {
    const struct ik_usb_ops *ops;
    char name[80];
    bool is_virtual;
    bool simulated; // Its time moves only in `wait`. A shared virtual board keeps real time.
    // Chips with the same number share the bandwidth of one USB bus. 0 means that it is not known.
    unsigned bus;
    bool has_fifo; // An FT232H, which is wired for its FIFO. An FT2232H is wired for SPI.
    // 0 unless this is no chip, but a tile's share of its head's: see lib/head/tile.h.
    uint32_t ribbon_bytes_a_second;
    // Its descriptors are ready only when a transfer brings news, so an idle host can sleep on
    // them. This is so for the behavioural model. A real chip ends a read every IK_USB_LATENCY_MS.
    bool notifies;

    // One of these is ready when `wait` has something to do.
    struct pollfd descriptors[IK_USB_MAX_DESCRIPTORS];
    size_t descriptor_count;

    unsigned writes_pending, second_pending; // Unfinished writes on the first and second lane.
    bool second_failed;                      // The second lane has failed.
    uint64_t last_read_us;                   // When a read was last submitted on the FIFO link.
    size_t inbox_length;
    uint8_t inbox[IK_USB_READS * IK_USB_READ]; // The bytes that the last `wait` received.
};

// How many more reads to submit now.
unsigned ik_usb_reads_due(struct ik_usb *usb, unsigned pending, uint64_t now_us);
// Adds what a read has brought to the inbox, without the status that begins each USB packet.
void ik_usb_take_packets(struct ik_usb *usb, const uint8_t *packets, size_t length);

// Sleeps until one of these chips has a USB event, `wake` is readable, or `wait_us` has
// passed. libusb's own wait handles only one chip, and only whole milliseconds. `wake` may be -1.
void ik_usb_await_any(struct ik_usb *const *chips, size_t count, int wake, uint64_t wait_us);

#endif
