#include "lib/usb/transfer_queue.h"

enum { CANCEL_STEP_US = 1000 };

static void flag_as_ended(struct libusb_transfer *transfer)
{
    *(int *)transfer->user_data = 1;
}

bool ik_queue_submit(struct ik_transfer_queue *queue, libusb_device_handle *device, int endpoint,
                     uint8_t *bytes, size_t length)
{
    unsigned place = ik_queue_next_place(queue);
    if (!queue->transfers[place])
        queue->transfers[place] = libusb_alloc_transfer(0);
    struct libusb_transfer *transfer = queue->transfers[place];
    if (!transfer)
        return false;

    libusb_fill_bulk_transfer(transfer, device, (unsigned char)endpoint, bytes, (int)length,
                              flag_as_ended, &queue->ended[place], 0);
    if (endpoint == 0)
        transfer->type = LIBUSB_TRANSFER_TYPE_CONTROL;
    queue->ended[place] = 0;
    if (libusb_submit_transfer(transfer) != 0)
        return false;
    queue->count++;
    return true;
}

const struct libusb_transfer *ik_queue_take(struct ik_transfer_queue *queue)
{
    unsigned place = queue->first;
    if (queue->count == 0 || !queue->ended[place])
        return NULL;
    queue->first = (place + 1) % IK_MOST_TRANSFERS;
    queue->count--;
    return queue->transfers[place];
}

static bool await_end(int *ended, libusb_context *context)
{
    while (!*ended) {
        struct timeval step = {.tv_usec = CANCEL_STEP_US};
        int result = libusb_handle_events_timeout_completed(context, &step, ended);
        if (result < 0 && result != LIBUSB_ERROR_INTERRUPTED)
            return false;
    }
    return true;
}

// The newest USB transfer is cancelled first. Otherwise it could be sent after a write that was cut
// short.
void ik_queue_release(struct ik_transfer_queue *queue, libusb_context *context)
{
    for (; queue->count > 0; queue->count--) {
        unsigned place = (queue->first + queue->count - 1) % IK_MOST_TRANSFERS;
        if (!queue->ended[place])
            libusb_cancel_transfer(queue->transfers[place]);
        if (!await_end(&queue->ended[place], context))
            queue->transfers[place] = NULL; // Leak it, as the kernel may still write to it.
    }
    for (unsigned place = 0; place < IK_MOST_TRANSFERS; place++)
        libusb_free_transfer(queue->transfers[place]);
    *queue = (struct ik_transfer_queue){.count = 0};
}
