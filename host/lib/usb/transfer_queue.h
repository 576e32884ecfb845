// The libusb transfers of one endpoint, which end in the order of their submission.
#ifndef IK_USB_TRANSFER_QUEUE_H
#define IK_USB_TRANSFER_QUEUE_H

#include "lib/usb/usb.h"

#include <libusb.h>

enum { IK_MOST_TRANSFERS = 16 };

// Starts zeroed.
struct ik_transfer_queue {
    struct libusb_transfer *transfers[IK_MOST_TRANSFERS];
    int ended[IK_MOST_TRANSFERS];
    unsigned first, count; // The arrays are a ring, whose oldest entry is at `first`.
};

static inline unsigned ik_queue_next_place(const struct ik_transfer_queue *queue)
{
    return (queue->first + queue->count) % IK_MOST_TRANSFERS;
}

// Submits a USB transfer with no time-out. For endpoint 0, `bytes` is a control request. Returns
// false if it could not be submitted.
bool ik_queue_submit(struct ik_transfer_queue *queue, libusb_device_handle *device, int endpoint,
                     uint8_t *bytes, size_t length);
// The oldest USB transfer if it has ended, or NULL. It is valid until the next submission.
const struct libusb_transfer *ik_queue_take(struct ik_transfer_queue *queue);
// Cancels all USB transfers, waits until they have ended, and frees them.
void ik_queue_release(struct ik_transfer_queue *queue, libusb_context *context);

#endif
