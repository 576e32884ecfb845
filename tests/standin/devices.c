// Enumeration, descriptors, opening and control requests.
#include "tests/standin/standin.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MANUFACTURER_STRING = 1, PRODUCT_STRING, SERIAL_STRING };

int libusb_init(libusb_context **ctx)
{
    libusb_context *context = *ctx = calloc(1, sizeof **ctx);
    const char *line = getenv(STANDIN_VARIABLE);
    for (; context && line && *line; line = strchr(line, '\n') + 1) {
        libusb_device *device = &context->devices[context->device_count++];
        if (sscanf(line, "%107[^,],%63[^,],%31[^,],%15[^\n]", device->socket, device->product,
                   device->serial, device->access) != 4)
            abort();
        device->context = context;
        device->address = (uint8_t)(context->device_count + 1);
    }
    return context ? 0 : LIBUSB_ERROR_NO_MEM;
}

void libusb_exit(libusb_context *ctx)
{
    free(ctx);
}

ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list)
{
    *list = calloc(ctx->device_count + 1, sizeof(libusb_device *));
    for (size_t i = 0; *list && i < ctx->device_count; i++)
        (*list)[i] = &ctx->devices[i];
    return *list ? (ssize_t)ctx->device_count : LIBUSB_ERROR_NO_MEM;
}

void libusb_free_device_list(libusb_device **list, int unref_devices)
{
    free(list);
}

libusb_device *libusb_ref_device(libusb_device *dev)
{
    return dev;
}

void libusb_unref_device(libusb_device *dev)
{
}

uint8_t libusb_get_bus_number(libusb_device *dev)
{
    return 1;
}

uint8_t libusb_get_device_address(libusb_device *dev)
{
    return dev->address;
}

int libusb_get_device_descriptor(libusb_device *dev, struct libusb_device_descriptor *desc)
{
    bool is_ft232h = strstr(dev->product, "hx8k") != NULL;
    *desc = (struct libusb_device_descriptor){
        .idVendor = 0x0403,
        .idProduct = is_ft232h ? 0x6014 : 0x6010,
        .bcdDevice = is_ft232h ? 0x0900 : 0x0700,
        .iManufacturer = MANUFACTURER_STRING,
        .iProduct = PRODUCT_STRING,
        .iSerialNumber = strcmp(dev->serial, "-") == 0 ? 0 : SERIAL_STRING,
        .bNumConfigurations = 1,
    };
    return 0;
}

int libusb_get_config_descriptor(libusb_device *dev, uint8_t config_index,
                                 struct libusb_config_descriptor **config)
{
    static const struct libusb_endpoint_descriptor endpoint = {.wMaxPacketSize = 512};
    static const struct libusb_interface_descriptor setting = {.bNumEndpoints = 1,
                                                               .endpoint = &endpoint};
    static const struct libusb_interface interface = {&setting, 1};
    static struct libusb_config_descriptor only = {
        .bNumInterfaces = 1, .bConfigurationValue = 1, .interface = &interface};
    *config = &only;
    return 0;
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *config)
{
}

int libusb_get_string_descriptor_ascii(libusb_device_handle *dev_handle, uint8_t desc_index,
                                       unsigned char *data, int length)
{
    const char *strings[] = {NULL, "FTDI", dev_handle->device->product, dev_handle->device->serial};
    if (desc_index == 0)
        return LIBUSB_ERROR_INVALID_PARAM;
    return snprintf((char *)data, (size_t)length, "%s", strings[desc_index]);
}

int libusb_open(libusb_device *dev, libusb_device_handle **dev_handle)
{
    if (strcmp(dev->access, "denied") == 0)
        return LIBUSB_ERROR_ACCESS;
    *dev_handle = calloc(1, sizeof **dev_handle);
    if (!*dev_handle)
        return LIBUSB_ERROR_NO_MEM;
    (*dev_handle)->device = dev;
    (*dev_handle)->board.socket = -1;
    return 0;
}

void libusb_close(libusb_device_handle *dev_handle)
{
    libusb_release_interface(dev_handle, 0);
    ik_sim_close(&dev_handle->board);
    free(dev_handle);
}

int libusb_detach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
    return 0;
}

int libusb_get_configuration(libusb_device_handle *dev, int *config)
{
    *config = 1;
    return 0;
}

int libusb_claim_interface(libusb_device_handle *dev_handle, int interface_number)
{
    struct ik_sim_client *board = &dev_handle->board;
    struct ik_error error;
    board->transfer_ended = standin_transfer_ended;
    board->context = dev_handle;
    if (interface_number != 0 || ik_sim_connect(board, dev_handle->device->socket, &error) != 0)
        return LIBUSB_ERROR_NO_DEVICE;
    if (ik_sim_ask(board, IK_SIM_CLAIM, 0, ICEKEYS_ERROR_IN_USE, &error) != 0)
        return LIBUSB_ERROR_BUSY;
    dev_handle->claimed = true;
    dev_handle->device->context->claimed = dev_handle;
    return 0;
}

int libusb_release_interface(libusb_device_handle *dev_handle, int interface_number)
{
    struct ik_error error;
    if (!dev_handle->claimed)
        return LIBUSB_ERROR_NOT_FOUND;
    dev_handle->claimed = false;
    dev_handle->device->context->claimed = NULL;
    ik_sim_ask(&dev_handle->board, IK_SIM_RELEASE, 0, ICEKEYS_ERROR_LINK, &error);
    return 0;
}

int libusb_control_transfer(libusb_device_handle *dev_handle, uint8_t request_type,
                            uint8_t bRequest, uint16_t wValue, uint16_t wIndex, unsigned char *data,
                            uint16_t wLength, unsigned int timeout)
{
    struct ik_error error;
    icekeys_status status =
        ik_sim_ask(&dev_handle->board, IK_SIM_CONTROL, (uint64_t)bRequest << 16 | wValue,
                   ICEKEYS_ERROR_ARGUMENT, &error);
    if (status == ICEKEYS_OK)
        return 0;
    return status == ICEKEYS_ERROR_ARGUMENT ? LIBUSB_ERROR_PIPE : LIBUSB_ERROR_NO_DEVICE;
}
