// A device's file: its interfaces, their drivers, and control requests.
#include "base/util.h"
#include "tests/usbfs/kernel.h"

#include <errno.h>
#include <linux/usb/ch9.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

enum { PRODUCT_STRING = 2, SERIAL_STRING = 3 };

static icekeys_status ask(struct device *device, enum ik_sim_type type, uint64_t value)
{
    struct ik_error error;
    icekeys_status status = ICEKEYS_OK;
    if (!device->connected) {
        const char *socket = sysfs_read(device->folder, "socket");
        device->board.transfer_ended = urb_transfer_ended;
        device->board.context = device;
        status = ik_sim_connect(&device->board, socket ? socket : "", &error);
        device->connected = true;
    }
    if (status == ICEKEYS_OK)
        status = ik_sim_ask(&device->board, type, value, ICEKEYS_ERROR_IN_USE, &error);
    device->gone |= status != ICEKEYS_OK && status != ICEKEYS_ERROR_IN_USE;
    return status;
}

bool device_ask(struct device *device, enum ik_sim_type type, uint64_t value)
{
    return ask(device, type, value) == ICEKEYS_OK;
}

// Linux binds its serial driver to each interface, until somebody detaches it.
static const char *detached_name(unsigned interface)
{
    return interface == 0 ? "detached.0" : "detached.1";
}

static bool has_serial_driver(const struct device *device, unsigned interface)
{
    return interface < INTERFACES && !sysfs_read(device->folder, detached_name(interface));
}

static int get_driver(const struct device *device, struct usbdevfs_getdriver *driver)
{
    if (!has_serial_driver(device, driver->interface))
        return -ENODATA;
    snprintf(driver->driver, sizeof driver->driver, "ftdi_sio");
    return 0;
}

static int move_driver(const struct device *device, const struct usbdevfs_ioctl *command)
{
    if (command->ioctl_code == USBDEVFS_CONNECT && command->ifno < INTERFACES &&
        !device->claims[command->ifno])
        return remove(bus_path("sys/%s/%s", device->folder, detached_name(command->ifno))) == 0
                   ? 1
                   : -EBUSY;
    if (command->ioctl_code != USBDEVFS_DISCONNECT || !has_serial_driver(device, command->ifno))
        return -ENODATA;
    FILE *mark = fopen(bus_path("sys/%s/%s", device->folder, detached_name(command->ifno)), "we");
    return mark ? fclose(mark) : -ENODEV;
}

static int claim(struct file *file, unsigned interface)
{
    struct device *device = file->device;
    if (interface >= (device->is_ft232h ? 1 : INTERFACES))
        return -ENOENT;
    if (has_serial_driver(device, interface) || device->claims[interface] ||
        !device_ask(device, IK_SIM_CLAIM, interface))
        return device->gone ? -ENODEV : -EBUSY;
    device->claims[interface] = file;
    return 0;
}

static int release(const struct file *file, unsigned interface)
{
    struct device *device = file->device;
    if (interface >= INTERFACES || device->claims[interface] != file)
        return -EINVAL;
    device->claims[interface] = NULL;
    device_ask(device, IK_SIM_RELEASE, interface);
    return 0;
}

void device_close(struct file *file)
{
    for (unsigned interface = 0; interface < INTERFACES; interface++)
        release(file, interface);
    for (struct urb *urb = file->device->urbs; urb < file->device->urbs + MOST_URBS; urb++)
        if (urb->file == file)
            *urb = (struct urb){URB_FREE};
}

static int get_string(const struct device *device, const struct usbdevfs_ctrltransfer *request)
{
    unsigned index = request->wValue & 0xFF;
    const char *text = index == PRODUCT_STRING  ? sysfs_read(device->folder, "product")
                       : index == SERIAL_STRING ? sysfs_read(device->folder, "serial")
                                                : "FTDI";
    if (!text)
        return -EPIPE;
    // String 0 lists the languages.
    uint8_t answer[256] = {4, USB_DT_STRING, 0x09, 0x04};
    for (size_t i = 0; index > 0 && text[i] && i < 126; i++) {
        ik_store_le(answer + 2 + 2 * i, (uint8_t)text[i], 2);
        answer[0] = 4 + 2 * i;
    }
    int length = IK_MIN(answer[0], request->wLength);
    memcpy(request->data, answer, length);
    return length;
}

int device_control(struct device *device, const struct usbdevfs_ctrltransfer *request)
{
    if ((request->bRequestType & USB_TYPE_MASK) == USB_TYPE_STANDARD)
        return request->bRequest == USB_REQ_GET_DESCRIPTOR && request->wValue >> 8 == USB_DT_STRING
                   ? get_string(device, request)
                   : -EPIPE;
    if (!device_ask(device, IK_SIM_CONTROL,
                    ik_sim_control_value(request->bRequest, request->wValue, request->wIndex)))
        return device->gone ? -ENODEV : -EPIPE;
    if (request->bRequestType & USB_DIR_IN)
        memcpy(request->data, device->board.answer, request->wLength);
    return request->wLength;
}

int device_ioctl(struct file *file, unsigned long request, void *argument)
{
    struct device *device = file->device;
    if (request == USBDEVFS_REAPURBNDELAY)
        return urb_reap(file, argument);
    if (device->gone)
        return -ENODEV;
    switch (request) {
    case USBDEVFS_GET_CAPABILITIES:
        *(uint32_t *)argument = USBDEVFS_CAP_BULK_CONTINUATION | USBDEVFS_CAP_NO_PACKET_SIZE_LIM |
                                USBDEVFS_CAP_BULK_SCATTER_GATHER |
                                USBDEVFS_CAP_REAP_AFTER_DISCONNECT;
        return 0;
    case USBDEVFS_CONNECTINFO:
        *(struct usbdevfs_connectinfo *)argument =
            (struct usbdevfs_connectinfo){.devnum = device->address};
        return 0;
    case USBDEVFS_GETDRIVER:
        return get_driver(device, argument);
    case USBDEVFS_IOCTL:
        return move_driver(device, argument);
    case USBDEVFS_SETCONFIGURATION:
        return 0;
    case USBDEVFS_CLAIMINTERFACE:
        return claim(file, *(unsigned *)argument);
    case USBDEVFS_RELEASEINTERFACE:
        return release(file, *(unsigned *)argument);
    case USBDEVFS_CONTROL:
        return device_control(device, argument);
    case USBDEVFS_SUBMITURB:
        return urb_submit(file, argument);
    case USBDEVFS_DISCARDURB:
        return urb_discard(file, argument);
    default:
        return -ENOTTY;
    }
}
