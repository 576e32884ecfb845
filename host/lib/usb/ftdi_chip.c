// A real FTDI chip, through libftdi's asynchronous transfers.
//
// libftdi resubmits a transfer that times out, and its own wait spins, so on a stalled
// board neither ever ends. Transfers therefore get no time-out, we run libusb's events
// ourselves, and the session decides when a board is dead.
#include "lib/usb/ftdi_chip.h"

#include "base/util.h"
#include "lib/usb/ftdi_devices.h"

#include <libusb.h>
#include <stdlib.h>

enum { CONTROL_TIMEOUT_MS = 500, CANCEL_STEP_US = 1000 };

struct ftdi_usb {
    struct ik_usb usb;
    struct ftdi_context *ftdi;
    uint64_t epoch_us;
    bool has_mode;

    struct ftdi_transfer_control *writes[IK_USB_MAX_WRITES];
    unsigned first_write;

    // Only one read can be pending, because libftdi has one buffer for them all.
    struct ftdi_transfer_control *read;
    uint8_t first_byte;
};

static icekeys_status lost(const struct ftdi_usb *self, const char *action, struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_LINK, "lost board %s in a USB %s: check its cable",
                   self->usb.name, action);
}

static struct ftdi_transfer_control *take_oldest_write(struct ftdi_usb *self)
{
    struct ftdi_transfer_control *write = self->writes[self->first_write];
    self->first_write = (self->first_write + 1) % IK_USB_MAX_WRITES;
    self->usb.writes_pending--;
    return write;
}

// A transfer that has just ended cannot be cancelled, and libftdi then submits it again. So
// ftdi_transfer_data_cancel() alone could wait for ever.
static void cancel(struct ftdi_usb *self, struct ftdi_transfer_control *transfer)
{
    while (!transfer->completed) {
        struct timeval step = {.tv_usec = CANCEL_STEP_US};
        libusb_cancel_transfer(transfer->transfer);
        int result = libusb_handle_events_timeout_completed(self->ftdi->usb_ctx, &step,
                                                            &transfer->completed);
        if (result < 0 && result != LIBUSB_ERROR_INTERRUPTED)
            return; // The kernel may still write to it, so it is not freed.
    }
    ftdi_transfer_data_done(transfer);
}

// The newest goes first, or it would follow a write that was cut short.
static void cancel_transfers(struct ftdi_usb *self)
{
    for (unsigned *pending = &self->usb.writes_pending; *pending > 0; --*pending)
        cancel(self, self->writes[(self->first_write + *pending - 1) % IK_USB_MAX_WRITES]);
    if (self->read)
        cancel(self, self->read);
    self->read = NULL;
}

// Opening does not reset the mode, and the last user may have died in mid-command.
static icekeys_status enter_mode(struct ik_usb *usb, enum ik_usb_mode mode, struct ik_error *error)
{
    struct ftdi_usb *self = (struct ftdi_usb *)usb;
    struct ftdi_context *ftdi = self->ftdi;
    cancel_transfers(self);

    ftdi->usb_write_timeout = CONTROL_TIMEOUT_MS;
    if (ftdi_set_bitmode(ftdi, 0, BITMODE_RESET) < 0 ||
        ftdi_set_latency_timer(ftdi, IK_USB_LATENCY_MS) < 0 || ftdi_tcioflush(ftdi) < 0 ||
        ftdi_set_bitmode(ftdi, usb->has_fifo ? 0xFF : 0, (unsigned char)mode) < 0 ||
        (usb->has_fifo && ftdi_setflowctrl(ftdi, SIO_RTS_CTS_HS) < 0))
        return lost(self, "request", error);
    ftdi->usb_write_timeout = ftdi->usb_read_timeout = 0;
    self->has_mode = true;
    return ICEKEYS_OK;
}

// Asking for one byte makes the read end with the first USB transfer that has any.
static icekeys_status keep_reading(struct ftdi_usb *self, struct ik_error *error)
{
    if (!self->read)
        self->read = ftdi_read_data_submit(self->ftdi, &self->first_byte, 1);
    return self->read ? ICEKEYS_OK : lost(self, "read", error);
}

static icekeys_status start_write(struct ik_usb *usb, uint8_t *data, size_t length,
                                  struct ik_error *error)
{
    struct ftdi_usb *self = (struct ftdi_usb *)usb;
    // With no read pending, the answer to a full-duplex write would fill the chip and stall it.
    IK_TRY(keep_reading(self, error));

    struct ftdi_transfer_control *write = ftdi_write_data_submit(self->ftdi, data, (int)length);
    if (!write)
        return lost(self, "write", error);
    self->writes[(self->first_write + usb->writes_pending++) % IK_USB_MAX_WRITES] = write;
    return ICEKEYS_OK;
}

static icekeys_status collect_read(struct ftdi_usb *self, struct ik_error *error)
{
    struct ik_usb *usb = &self->usb;
    int count = ftdi_transfer_data_done(self->read);
    self->read = NULL;
    if (count != 1)
        return lost(self, "read", error);

    int rest = (int)self->ftdi->readbuffer_remaining;
    usb->inbox[0] = self->first_byte;
    usb->inbox_length = 1 + (size_t)ftdi_read_data(self->ftdi, usb->inbox + 1, rest);
    return keep_reading(self, error);
}

static bool oldest_write_ended(const struct ftdi_usb *self)
{
    return self->usb.writes_pending > 0 && self->writes[self->first_write]->completed;
}

static icekeys_status wait_for_transfer(struct ik_usb *usb, uint64_t until_us,
                                        struct ik_error *error)
{
    struct ftdi_usb *self = (struct ftdi_usb *)usb;
    usb->inbox_length = 0;
    IK_TRY(keep_reading(self, error));

    uint64_t now = usb->ops->now_us(usb);
    if (until_us > now && !self->read->completed)
        ik_usb_await_any(&usb, 1, -1, until_us - now);
    int result = libusb_handle_events_timeout(self->ftdi->usb_ctx, &(struct timeval){0});
    if (result < 0 && result != LIBUSB_ERROR_INTERRUPTED)
        return lost(self, "transfer", error);

    while (oldest_write_ended(self)) {
        struct ftdi_transfer_control *write = take_oldest_write(self);
        int length = write->size;
        if (ftdi_transfer_data_done(write) != length)
            return lost(self, "write", error);
    }
    return self->read->completed ? collect_read(self, error) : ICEKEYS_OK;
}

static uint64_t now_us(const struct ik_usb *usb)
{
    return ik_monotonic_us() - ((const struct ftdi_usb *)usb)->epoch_us;
}

// Leaving the mode releases the SPI pins, which the FPGA needs to boot from its flash.
static void release_chip(struct ftdi_usb *self)
{
    if (!self->ftdi)
        return;
    cancel_transfers(self);
    self->ftdi->usb_write_timeout = CONTROL_TIMEOUT_MS;
    if (self->has_mode)
        ftdi_set_bitmode(self->ftdi, 0, BITMODE_RESET);
    ftdi_usb_close(self->ftdi);
    ftdi_free(self->ftdi);
    self->ftdi = NULL;
    self->has_mode = false;
    self->usb.descriptor_count = 0;
}

static icekeys_status close_chip(struct ik_usb *usb, struct ik_error *error)
{
    (void)error;
    release_chip((struct ftdi_usb *)usb);
    free(usb);
    return ICEKEYS_OK;
}

// They stay the same while the chip is open.
static icekeys_status note_descriptors(struct ftdi_usb *self, struct ik_error *error)
{
    const struct libusb_pollfd **all = libusb_get_pollfds(self->ftdi->usb_ctx);
    if (!all)
        return ik_fail_memory(error);
    struct ik_usb *usb = &self->usb;
    for (size_t i = 0; all[i] && i < IK_USB_MAX_DESCRIPTORS; i++)
        usb->descriptors[usb->descriptor_count++] = (struct pollfd){all[i]->fd, all[i]->events, 0};
    libusb_free_pollfds(all);
    return ICEKEYS_OK;
}

static icekeys_status open_chip(struct ftdi_usb *self, const char *device, char *name,
                                struct ik_error *error)
{
    IK_TRY(ik_ftdi_new(&self->ftdi, error));
    ftdi_set_interface(self->ftdi, INTERFACE_A);
    self->ftdi->usb_write_timeout = self->ftdi->usb_read_timeout = CONTROL_TIMEOUT_MS;
    IK_TRY(ik_ftdi_open(self->ftdi, device, name, sizeof self->usb.name, error));
    self->usb.has_fifo = self->ftdi->type == TYPE_232H;
    if (ftdi_read_data_set_chunksize(self->ftdi, IK_USB_MAX_READ) < 0 ||
        ftdi_write_data_set_chunksize(self->ftdi, IK_USB_MAX_WRITE) < 0)
        return ik_fail_memory(error);
    return note_descriptors(self, error);
}

static icekeys_status reopen_chip(struct ik_usb *usb, struct ik_error *error)
{
    char found[sizeof usb->name];
    release_chip((struct ftdi_usb *)usb);
    usb->inbox_length = 0;
    return open_chip((struct ftdi_usb *)usb, usb->name, found, error);
}

icekeys_status ik_usb_open_ftdi(struct ik_usb **usb, const char *device, uint64_t epoch_us,
                                struct ik_error *error)
{
    static const struct ik_usb_ops ops = {enter_mode, start_write, wait_for_transfer,
                                          now_us,     close_chip,  reopen_chip};
    struct ftdi_usb *self = calloc(1, sizeof *self);
    if (!self)
        return ik_fail_memory(error);
    self->usb.ops = &ops;
    self->epoch_us = epoch_us;

    icekeys_status status = open_chip(self, device, self->usb.name, error);
    if (status == ICEKEYS_OK)
        *usb = &self->usb;
    else
        close_chip(&self->usb, error);
    return status;
}
