// A real FTDI chip. libftdi opens it and sets it up. The USB transfers are libusb's own, because
// libftdi allows only one read at a time, and resubmits whatever has timed out or was too late to
// be cancelled. They get no time-out: the session decides when a board is dead.
#include "lib/usb/ftdi_chip.h"

#include "base/util.h"
#include "lib/usb/ftdi_devices.h"
#include "lib/usb/transfer_queue.h"

#include <assert.h>
#include <stdlib.h>

enum { CONTROL_TIMEOUT_MS = 500 };
enum { PORT_B = 1, PORT_B_OUT = 0x04, PORT_B_REQUESTS = 3 };

static_assert((int)IK_USB_MAX_WRITES <= IK_MOST_TRANSFERS && (int)IK_USB_READS == IK_MOST_TRANSFERS,
              "each transfer needs a place");

struct ftdi_usb {
    struct ik_usb usb;
    struct ftdi_context *ftdi;
    uint64_t epoch_us;
    bool has_mode;          // Port A has left its reset mode, and must be put back on closing.
    bool has_port_b;        // We have claimed port B, for the second lane.
    bool port_b_had_driver; // We detached a kernel driver from it.
    // A program had port B open as a serial port. Finding that out is too slow for the engine's
    // thread, so it is done when the chip is opened.
    bool port_b_is_serial;

    // `second_writes` has the second lane's writes, and the control requests that set it up.
    struct ik_transfer_queue writes, reads, second_writes;
    uint8_t read_buffers[IK_USB_READS][IK_USB_READ];
    uint8_t requests[PORT_B_REQUESTS][LIBUSB_CONTROL_SETUP_SIZE];
};

static icekeys_status lost(const struct ftdi_usb *self, const char *action, struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_LINK, "lost board %s in a USB %s: check its cable",
                   self->usb.name, action);
}

// Other FPGA designs use port B as a UART, so it gets its kernel driver back.
static void release_port_b(struct ftdi_usb *self)
{
    libusb_device_handle *device = self->ftdi->usb_dev;
    if (self->has_port_b) {
        libusb_control_transfer(device, FTDI_DEVICE_OUT_REQTYPE, SIO_SET_BITMODE_REQUEST,
                                BITMODE_RESET << 8, INTERFACE_B, NULL, 0, CONTROL_TIMEOUT_MS);
        libusb_release_interface(device, PORT_B);
    }
    if (self->port_b_had_driver)
        libusb_attach_kernel_driver(device, PORT_B);
    self->has_port_b = self->port_b_had_driver = self->usb.second_failed = false;
}

static void cancel_transfers(struct ftdi_usb *self)
{
    ik_queue_release(&self->second_writes, self->ftdi->usb_ctx);
    ik_queue_release(&self->writes, self->ftdi->usb_ctx);
    ik_queue_release(&self->reads, self->ftdi->usb_ctx);
    self->usb.writes_pending = self->usb.second_pending = 0;
    release_port_b(self);
}

// Opening does not reset the mode, and the last user may have died in mid-command.
static icekeys_status enter_mode(struct ik_usb *usb, enum ik_usb_mode mode, struct ik_error *error)
{
    struct ftdi_usb *self = (struct ftdi_usb *)usb;
    struct ftdi_context *ftdi = self->ftdi;
    cancel_transfers(self);

    if (ftdi_set_bitmode(ftdi, 0, BITMODE_RESET) < 0 ||
        ftdi_set_latency_timer(ftdi, IK_USB_LATENCY_MS) < 0 || ftdi_tcioflush(ftdi) < 0 ||
        ftdi_set_bitmode(ftdi, usb->has_fifo ? 0xFF : 0, (unsigned char)mode) < 0 ||
        (usb->has_fifo && ftdi_setflowctrl(ftdi, SIO_RTS_CTS_HS) < 0))
        return lost(self, "request", error);
    self->has_mode = true;
    return ICEKEYS_OK;
}

// libftdi names endpoints from the chip's side, so `out_ep` is the one that we read.
static icekeys_status keep_reading(struct ftdi_usb *self, struct ik_error *error)
{
    uint64_t now = self->usb.ops->now_us(&self->usb);
    for (unsigned due = ik_usb_reads_due(&self->usb, self->reads.count, now); due > 0; due--)
        if (!ik_queue_submit(&self->reads, self->ftdi->usb_dev, self->ftdi->out_ep,
                             self->read_buffers[ik_queue_next_place(&self->reads)], IK_USB_READ))
            return lost(self, "read", error);
    return ICEKEYS_OK;
}

static icekeys_status start_write(struct ik_usb *usb, uint8_t *data, size_t length,
                                  struct ik_error *error)
{
    struct ftdi_usb *self = (struct ftdi_usb *)usb;
    // With no read pending, the answer to a full-duplex write would fill the chip and stall it.
    IK_TRY(keep_reading(self, error));
    if (!ik_queue_submit(&self->writes, self->ftdi->usb_dev, self->ftdi->in_ep, data, length))
        return lost(self, "write", error);
    usb->writes_pending++;
    return ICEKEYS_OK;
}

static void submit_second(struct ftdi_usb *self, int endpoint, uint8_t *data, size_t length)
{
    self->usb.second_failed |=
        !ik_queue_submit(&self->second_writes, self->ftdi->usb_dev, endpoint, data, length);
    self->usb.second_pending = self->second_writes.count;
}

static bool open_second(struct ik_usb *usb)
{
    static const uint16_t requests[PORT_B_REQUESTS][2] = {
        {SIO_SET_BITMODE_REQUEST, BITMODE_RESET << 8},
        {SIO_RESET_REQUEST, SIO_RESET_SIO},
        {SIO_SET_BITMODE_REQUEST, BITMODE_MPSSE << 8},
    };
    struct ftdi_usb *self = (struct ftdi_usb *)usb;
    if (self->port_b_is_serial)
        return false;
    self->port_b_had_driver = libusb_detach_kernel_driver(self->ftdi->usb_dev, PORT_B) == 0;
    self->has_port_b = libusb_claim_interface(self->ftdi->usb_dev, PORT_B) == 0;
    for (size_t i = 0; i < PORT_B_REQUESTS && self->has_port_b; i++) {
        libusb_fill_control_setup(self->requests[i], FTDI_DEVICE_OUT_REQTYPE,
                                  (uint8_t)requests[i][0], requests[i][1], INTERFACE_B, 0);
        submit_second(self, 0, self->requests[i], sizeof self->requests[i]);
    }
    return self->has_port_b;
}

static void write_second(struct ik_usb *usb, uint8_t *data, size_t length)
{
    submit_second((struct ftdi_usb *)usb, PORT_B_OUT, data, length);
}

// Handles the USB transfers that have ended. A failure of the second lane does not lose the board.
static icekeys_status collect(struct ftdi_usb *self, struct ik_error *error)
{
    struct ik_usb *usb = &self->usb;
    const struct libusb_transfer *done = NULL;
    // Endpoint 0 carries the control requests that set up the second lane, and each must succeed. A
    // write of data may be short or corrupted: the board's reports reveal that, and the session
    // sends the data again.
    for (; (done = ik_queue_take(&self->second_writes)); usb->second_pending--)
        usb->second_failed |= done->endpoint == 0 ? done->status != LIBUSB_TRANSFER_COMPLETED
                                                  : done->status == LIBUSB_TRANSFER_STALL;
    for (; (done = ik_queue_take(&self->writes)); usb->writes_pending--)
        if (done->status == LIBUSB_TRANSFER_NO_DEVICE || done->status == LIBUSB_TRANSFER_STALL)
            return lost(self, "write", error);
    while ((done = ik_queue_take(&self->reads))) {
        if (done->status == LIBUSB_TRANSFER_NO_DEVICE || done->status == LIBUSB_TRANSFER_STALL)
            return lost(self, "read", error);
        ik_usb_take_packets(usb, done->buffer, (size_t)done->actual_length);
    }
    return keep_reading(self, error);
}

static icekeys_status wait_for_transfer(struct ik_usb *usb, uint64_t until_us,
                                        struct ik_error *error)
{
    struct ftdi_usb *self = (struct ftdi_usb *)usb;
    usb->inbox_length = 0;
    IK_TRY(keep_reading(self, error));

    uint64_t now = usb->ops->now_us(usb);
    if (until_us > now)
        ik_usb_await_any(&usb, 1, -1, until_us - now);
    int result = libusb_handle_events_timeout(self->ftdi->usb_ctx, &(struct timeval){0});
    if (result < 0 && result != LIBUSB_ERROR_INTERRUPTED)
        return lost(self, "transfer", error);
    return collect(self, error);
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

// Stores libusb's file descriptors, which stay the same while the chip is open.
static icekeys_status store_descriptors(struct ftdi_usb *self, struct ik_error *error)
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
    self->port_b_is_serial = ik_ftdi_is_serial_port_open(self->ftdi, PORT_B);
    return store_descriptors(self, error);
}

static icekeys_status reopen_chip(struct ik_usb *usb, struct ik_error *error)
{
    char found[sizeof usb->name];
    release_chip((struct ftdi_usb *)usb);
    usb->inbox_length = 0;
    return open_chip((struct ftdi_usb *)usb, usb->name, found, error);
}

// Devices behind one port of the root hub surely share its bandwidth. Whether the ports share any
// depends on the controller.
static unsigned bus_of(libusb_device *device)
{
    uint8_t ports[7] = {0};
    libusb_get_port_numbers(device, ports, sizeof ports);
    return (unsigned)libusb_get_bus_number(device) << 8 | ports[0];
}

icekeys_status ik_usb_open_ftdi(struct ik_usb **usb, const char *device, uint64_t epoch_us,
                                struct ik_error *error)
{
    static const struct ik_usb_ops ops = {enter_mode,        start_write, open_second, write_second,
                                          wait_for_transfer, now_us,      close_chip,  reopen_chip};
    struct ftdi_usb *self = calloc(1, sizeof *self);
    if (!self)
        return ik_fail_memory(error);
    self->usb.ops = &ops;
    self->epoch_us = epoch_us;

    icekeys_status status = open_chip(self, device, self->usb.name, error);
    if (status != ICEKEYS_OK) {
        close_chip(&self->usb, error);
        return status;
    }
    self->usb.bus = bus_of(libusb_get_device(self->ftdi->usb_dev));
    *usb = &self->usb;
    return ICEKEYS_OK;
}
