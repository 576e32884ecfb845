// Bulk transfers. Simulated time passes while events are handled.
#include "tests/standin/standin.h"

#include "base/util.h"
#include "lib/usb/usb.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { FROM_HOST = 0x02, TO_HOST = 0x81 };
// Time-outs are in real time, which passes much faster than simulated time.
enum { LONGEST_RUN_NS = 1000000 };

struct libusb_transfer *libusb_alloc_transfer(int iso_packets)
{
    return calloc(1, sizeof(struct libusb_transfer));
}

void libusb_free_transfer(struct libusb_transfer *transfer)
{
    free(transfer);
}

// A transfer's place in the table is its id on the socket.
static int place_of(libusb_device_handle *handle, const struct libusb_transfer *transfer)
{
    for (int place = 0; place < STANDIN_MAX_TRANSFERS; place++)
        if (handle->transfers[place].transfer == transfer)
            return place;
    return -1;
}

// What the kernel has sent by then still arrives.
static void die_within(libusb_device_handle *handle, int place, const uint8_t *bytes)
{
    struct ik_error error;
    struct ik_sim_client *board = &handle->board;
    board->transfer_ended = NULL;
    ik_sim_tell(board, IK_SIM_WRITE, place, bytes, standin_faults.bytes_to_live, &error);
    for (uint64_t end = board->now_ns + LONGEST_RUN_NS; board->now_ns < end;)
        if (ik_sim_ask(board, IK_SIM_RUN, end, ICEKEYS_ERROR_LINK, &error) != ICEKEYS_OK)
            abort();
    raise(SIGKILL);
}

int libusb_submit_transfer(struct libusb_transfer *transfer)
{
    libusb_device_handle *handle = transfer->dev_handle;
    int place = place_of(handle, NULL);
    // libftdi would resubmit a transfer that timed out for ever, so none may have a time-out.
    if (place < 0 || transfer->timeout != 0 ||
        (transfer->endpoint != FROM_HOST && transfer->endpoint != TO_HOST))
        abort();

    struct ik_error error;
    uint32_t length = (uint32_t)transfer->length;
    uint32_t taken = 0;
    icekeys_status status = ICEKEYS_OK;
    if (transfer->endpoint == TO_HOST) {
        status = ik_sim_tell(&handle->board, IK_SIM_READ, place, &length, sizeof length, &error);
    } else {
        uint8_t bytes[2 * IK_USB_MAX_WRITE];
        memcpy(bytes, transfer->buffer, length);
        if (standin_faults.bytes_to_live > length)
            standin_faults.bytes_to_live -= length;
        else if (standin_faults.bytes_to_live > 0)
            die_within(handle, place, bytes);
        bool is_spi = !strstr(handle->device->product, "hx8k");
        length = standin_damage_write(bytes, length, is_spi, &taken);
        status = ik_sim_tell(&handle->board, IK_SIM_WRITE, place, bytes, length, &error);
    }
    if (status != ICEKEYS_OK)
        return LIBUSB_ERROR_NO_DEVICE;
    handle->transfers[place] = (struct standin_transfer){.transfer = transfer, .taken = taken};
    return 0;
}

int libusb_cancel_transfer(struct libusb_transfer *transfer)
{
    libusb_device_handle *handle = transfer->dev_handle;
    int place = place_of(handle, transfer);
    if (place < 0)
        return LIBUSB_ERROR_NOT_FOUND;
    struct ik_error error;
    handle->transfers[place].cancelled = true;
    ik_sim_tell(&handle->board, IK_SIM_CANCEL, place, NULL, 0, &error);
    return 0;
}

static void end(libusb_device_handle *handle, struct standin_transfer *entry,
                enum libusb_transfer_status status, uint32_t length)
{
    entry->transfer->status = entry->cancelled ? LIBUSB_TRANSFER_CANCELLED : status;
    entry->transfer->actual_length = (int)length;
    entry->ended = ++handle->endings;
}

void standin_transfer_ended(void *context, const struct ik_sim_header *header,
                            const uint8_t *payload)
{
    libusb_device_handle *handle = context;
    struct standin_transfer *entry = &handle->transfers[header->value];
    uint32_t length = header->length;
    if (header->type == IK_SIM_RECEIVED) {
        memcpy(entry->transfer->buffer, payload, length);
        end(handle, entry, LIBUSB_TRANSFER_COMPLETED, length);
        if (!entry->cancelled)
            standin_damage_read(entry->transfer);
    } else {
        memcpy(&length, payload, sizeof length);
        end(handle, entry, LIBUSB_TRANSFER_COMPLETED, entry->cancelled ? length : entry->taken);
    }
}

static struct standin_transfer *first_ended(libusb_device_handle *handle)
{
    struct standin_transfer *first = NULL;
    for (int place = 0; place < STANDIN_MAX_TRANSFERS; place++) {
        struct standin_transfer *entry = &handle->transfers[place];
        if (entry->transfer && entry->ended && (!first || entry->ended < first->ended))
            first = entry;
    }
    return first;
}

int libusb_handle_events_timeout_completed(libusb_context *ctx, struct timeval *tv, int *completed)
{
    libusb_device_handle *handle = ctx->claimed;
    if (completed && *completed)
        return 0;

    struct ik_error error;
    uint64_t wait_ns = 1000 * (1000000 * (uint64_t)tv->tv_sec + tv->tv_usec);
    uint64_t until = handle->board.now_ns + IK_MIN(wait_ns, LONGEST_RUN_NS);
    if (ik_sim_ask(&handle->board, IK_SIM_RUN, until, ICEKEYS_ERROR_LINK, &error) != ICEKEYS_OK)
        for (int place = 0; place < STANDIN_MAX_TRANSFERS; place++)
            if (handle->transfers[place].transfer)
                end(handle, &handle->transfers[place], LIBUSB_TRANSFER_NO_DEVICE, 0);

    for (struct standin_transfer *entry; (entry = first_ended(handle));) {
        struct libusb_transfer *transfer = entry->transfer;
        entry->transfer = NULL;
        transfer->callback(transfer);
    }
    return 0;
}
