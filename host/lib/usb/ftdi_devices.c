#include "lib/usb/ftdi_devices.h"

#include "lib/usb/serial_port.h"
#include "lib/usb/usb.h"

#include <libusb.h>
#include <stdio.h>
#include <string.h>

enum { FT2232H_PRODUCT = 0x6010, FT232H_PRODUCT = 0x6014, STRING_TIMEOUT_MS = 250 };

// What libftdi's calls return.
enum { FTDI_CANNOT_OPEN = -4, FTDI_CANNOT_CLAIM = -5, FTDI_NO_PERMISSION = -8 };

#define PERMISSION_CURE "install the udev rule with \"make udev\", then plug the board in again"

struct candidate {
    struct libusb_device *device;
    // `address` is as in "usb:1.5", and `socket` names the physical USB socket, as in "port:1-2".
    char address[16], socket[48], serial[64], product[64];
    bool accessible; // We can open it.
    bool recognised; // Its product name is that of an iCEBreaker or an icekeys board.
    bool is_ft232h;
};

typedef void candidate_visitor(const struct candidate *candidate, void *context);

icekeys_status ik_ftdi_new(struct ftdi_context **ftdi, struct ik_error *error)
{
    *ftdi = ftdi_new();
    if (!*ftdi)
        return ik_fail(error, ICEKEYS_ERROR_NOT_FOUND,
                       "no board found, because this system offers no USB: use --sim icebreaker "
                       "for a virtual board");
    return ICEKEYS_OK;
}

// Reads a string descriptor, and returns false if the chip does not answer. libusb's own call would
// wait a whole second for each string.
static bool read_string(libusb_device_handle *handle, uint8_t index, char *text, size_t size)
{
    const uint16_t us_english = 0x0409;
    uint8_t descriptor[UINT8_MAX];
    int length =
        index == 0
            ? 0
            : libusb_control_transfer(handle, LIBUSB_ENDPOINT_IN, LIBUSB_REQUEST_GET_DESCRIPTOR,
                                      (uint16_t)(LIBUSB_DT_STRING << 8 | index), us_english,
                                      descriptor, sizeof descriptor, STRING_TIMEOUT_MS);
    size_t count = 0;
    for (int at = 2; at + 1 < length && count + 1 < size; at += 2)
        text[count++] = (char)(descriptor[at + 1] || descriptor[at] > '~' || descriptor[at] < ' '
                                   ? '?'
                                   : descriptor[at]);
    text[count] = '\0';
    return length != LIBUSB_ERROR_TIMEOUT;
}

// Names a USB socket as Linux does: by the bus, and the port of each hub on the way.
static void name_socket(struct libusb_device *device, char *name, size_t size)
{
    uint8_t ports[7];
    int count = libusb_get_port_numbers(device, ports, sizeof ports);
    size_t used = (size_t)snprintf(name, size, "port:%u", libusb_get_bus_number(device));
    for (int i = 0; i < count; i++)
        used += (size_t)snprintf(name + used, size - used, "%c%u", i == 0 ? '-' : '.', ports[i]);
}

static struct candidate examine(struct libusb_device *device,
                                const struct libusb_device_descriptor *descriptor)
{
    struct candidate found = {.device = device,
                              .is_ft232h = descriptor->idProduct == FT232H_PRODUCT};
    name_socket(device, found.socket, sizeof found.socket);
    snprintf(found.address, sizeof found.address, "usb:%u.%u", libusb_get_bus_number(device),
             libusb_get_device_address(device));
    libusb_device_handle *handle = NULL;
    found.accessible = libusb_open(device, &handle) == 0;
    if (found.accessible &&
        read_string(handle, descriptor->iProduct, found.product, sizeof found.product))
        read_string(handle, descriptor->iSerialNumber, found.serial, sizeof found.serial);
    libusb_close(handle);
    found.recognised =
        strcasestr(found.product, "iCEBreaker") || strcasestr(found.product, "icekeys");
    return found;
}

static const char *name_of(const struct candidate *candidate)
{
    return candidate->serial[0] ? candidate->serial : candidate->address;
}

static bool could_be_a_board(const struct libusb_device_descriptor *descriptor)
{
    return descriptor->idProduct == FT2232H_PRODUCT || descriptor->idProduct == FT232H_PRODUCT;
}

static unsigned position_of(const struct ftdi_device_list *entry)
{
    return (unsigned)libusb_get_bus_number(entry->dev) << 8 | libusb_get_device_address(entry->dev);
}

// libusb lists devices in no useful order.
static void sort_by_address(struct ftdi_device_list **list)
{
    struct ftdi_device_list *unsorted = *list;
    *list = NULL;
    while (unsorted) {
        struct ftdi_device_list *entry = unsorted, **link = list;
        unsorted = entry->next;
        while (*link && position_of(*link) < position_of(entry))
            link = &(*link)->next;
        entry->next = *link;
        *link = entry;
    }
}

// The devices stay valid until the caller frees `list`.
static int visit_all(struct ftdi_context *ftdi, struct ftdi_device_list **list,
                     candidate_visitor *visit, void *context, struct ik_error *error)
{
    // Zeros ask for all of FTDI's own product numbers.
    if (ftdi_usb_find_all(ftdi, list, 0, 0) < 0)
        return ik_fail(error, ICEKEYS_ERROR_LINK, "cannot list USB devices: %s",
                       ftdi_get_error_string(ftdi));
    sort_by_address(list);
    int count = 0;
    for (const struct ftdi_device_list *entry = *list; entry; entry = entry->next) {
        struct libusb_device_descriptor descriptor;
        if (libusb_get_device_descriptor(entry->dev, &descriptor) != 0 ||
            !could_be_a_board(&descriptor))
            continue;
        struct candidate candidate = examine(entry->dev, &descriptor);
        visit(&candidate, context);
        count++;
    }
    return count;
}

struct listing {
    void (*found)(const icekeys_device *device, void *context);
    void *context;
};

static void report(const struct candidate *candidate, void *context)
{
    const struct listing *listing = context;
    const icekeys_device device = {sizeof device,
                                   name_of(candidate),
                                   candidate->product,
                                   candidate->recognised,
                                   candidate->accessible,
                                   candidate->socket,
                                   candidate->is_ft232h ? "FT232H" : "FT2232H",
                                   libusb_get_bus_number(candidate->device),
                                   libusb_get_device_address(candidate->device)};
    if (listing->found)
        listing->found(&device, listing->context);
}

int ik_ftdi_list(void (*found)(const icekeys_device *device, void *context), void *context,
                 struct ik_error *error)
{
    struct ftdi_context *ftdi = NULL;
    if (ik_ftdi_new(&ftdi, error) != ICEKEYS_OK)
        return 0;
    struct ftdi_device_list *list = NULL;
    int count = visit_all(ftdi, &list, report, &(struct listing){found, context}, error);
    ftdi_list_free(&list);
    ftdi_free(ftdi);
    return count;
}

struct search {
    const char *wanted;
    struct candidate match, unrecognised;
    int matches, inaccessible, unrecognised_count;
};

static void consider(const struct candidate *candidate, void *context)
{
    struct search *search = context;
    bool matches = search->wanted ? strcmp(search->wanted, name_of(candidate)) == 0 ||
                                        strcmp(search->wanted, candidate->address) == 0 ||
                                        strcmp(search->wanted, candidate->socket) == 0
                                  : candidate->recognised;
    if (matches) {
        search->match = *candidate;
        search->matches++;
    } else if (candidate->accessible) {
        search->unrecognised = *candidate;
        search->unrecognised_count++;
    } else {
        search->inaccessible++;
    }
}

static icekeys_status explain_no_choice(const struct search *search, struct ik_error *error)
{
    if (search->matches > 1)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "%d boards are plugged in: choose one from \"icekeys list\" with --device",
                       search->matches);
    if (search->inaccessible > 0)
        return ik_fail(error, ICEKEYS_ERROR_PERMISSION,
                       "no permission to open an FTDI device that may be the board: %s",
                       PERMISSION_CURE);
    if (search->wanted)
        return ik_fail(
            error, ICEKEYS_ERROR_NOT_FOUND,
            "no board has the place or serial number \"%s\": see \"icekeys list\", or use --sim "
            "icebreaker for a virtual board",
            search->wanted);
    if (search->unrecognised_count == 1)
        return ik_fail(error, ICEKEYS_ERROR_NOT_FOUND,
                       "no board found, only other FTDI devices: if \"%s\" is your board, add "
                       "--device %s, or set ICEKEYS_DEVICE to that",
                       search->unrecognised.product,
                       search->unrecognised.serial[0] ? search->unrecognised.serial
                                                      : search->unrecognised.socket);
    if (search->unrecognised_count > 0)
        return ik_fail(error, ICEKEYS_ERROR_NOT_FOUND,
                       "no board found, only other FTDI devices: name one from \"icekeys list\" "
                       "with --device, or use --sim icebreaker for a virtual board");
    return ik_fail(error, ICEKEYS_ERROR_NOT_FOUND,
                   "no board found: plug one in, or use --sim icebreaker for a virtual board");
}

static icekeys_status claim(struct ftdi_context *ftdi, const struct candidate *chosen,
                            struct ik_error *error)
{
    // The layout of reads and writes, and the link's timing, all rest on packets of high speed.
    int packet = libusb_get_max_packet_size(chosen->device, (unsigned char)ftdi->out_ep);
    if (packet > 0 && packet != IK_USB_PACKET)
        return ik_fail(
            error, ICEKEYS_ERROR_NOT_SUPPORTED,
            "board %s is connected at full speed, with USB packets of %d bytes: give it a USB 2.0 "
            "high-speed port, with no slower hub, isolator or virtual machine on the way",
            name_of(chosen), packet);

    int result = ftdi_usb_open_dev(ftdi, chosen->device);
    if (result == FTDI_CANNOT_OPEN || result == FTDI_NO_PERMISSION)
        return ik_fail(error, ICEKEYS_ERROR_PERMISSION, "no permission to open board %s: %s",
                       name_of(chosen), PERMISSION_CURE);
    if (result == FTDI_CANNOT_CLAIM)
        return ik_fail(error, ICEKEYS_ERROR_IN_USE,
                       "board %s is in use: stop the other program that has it open",
                       name_of(chosen));
    if (result < 0)
        return ik_fail(error, ICEKEYS_ERROR_LINK, "cannot open board %s (%s): plug it in again",
                       name_of(chosen), ftdi_get_error_string(ftdi));
    return ICEKEYS_OK;
}

icekeys_status ik_ftdi_open(struct ftdi_context *ftdi, const char *wanted, char *name,
                            size_t name_size, struct ik_error *error)
{
    struct ftdi_device_list *list = NULL;
    struct search search = {.wanted = wanted};
    icekeys_status status = ICEKEYS_ERROR_LINK;
    if (visit_all(ftdi, &list, consider, &search, error) >= 0)
        status = search.matches == 1 ? claim(ftdi, &search.match, error)
                                     : explain_no_choice(&search, error);
    ftdi_list_free(&list);
    bool by_socket = wanted && strcmp(wanted, search.match.socket) == 0;
    snprintf(name, name_size, "%s", by_socket ? wanted : name_of(&search.match));
    return status;
}

bool ik_ftdi_is_serial_port_open(struct ftdi_context *ftdi, unsigned interface)
{
    char socket[48];
    name_socket(libusb_get_device(ftdi->usb_dev), socket, sizeof socket);
    return ik_serial_port_is_open(socket + strlen("port:"), interface);
}
