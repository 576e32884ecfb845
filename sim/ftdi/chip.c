#include "sim/ftdi/chip.h"

#include <stdlib.h>
#include <string.h>

enum { STATUS_BYTES = 2 };
enum {
    REQUEST_RESET = 0x00,
    REQUEST_FLOW_CONTROL = 0x02,
    REQUEST_BAUD = 0x03,
    REQUEST_MODEM_STATUS = 0x05,
    REQUEST_LATENCY = 0x09,
    REQUEST_GET_LATENCY = 0x0A,
    REQUEST_BITMODE = 0x0B,
    REQUEST_READ_EEPROM = 0x90,
    REQUEST_WRITE_EEPROM = 0x91,
};
enum { RESET_ALL = 0, FLUSH_FROM_HOST = 1, FLUSH_TO_HOST = 2 };

// What a port's SPI engine or FIFO can move in a microframe.
enum { SPI_BYTES_A_MICROFRAME = 469, FIFO_BYTES_A_MICROFRAME = 7500 };

void chip_init(struct chip *chip, size_t buffer_bytes, struct usb_bus *bus)
{
    *chip =
        (struct chip){.latency = MS(16), .shortest_packet = US(1), .can_be_fifo = true, .bus = bus};
    chip->from_host.capacity = chip->to_host.capacity = buffer_bytes;
}

static struct usb_transfer *unlink_first(struct usb_transfer **queue)
{
    struct usb_transfer *transfer = *queue;
    *queue = transfer->next;
    transfer->next = NULL;
    return transfer;
}

static void append(struct usb_transfer **queue, struct usb_transfer *transfer)
{
    while (*queue)
        queue = &(*queue)->next;
    *queue = transfer;
}

void chip_release(struct chip *chip)
{
    struct usb_transfer **queues[] = {&chip->writes, &chip->reads, &chip->finished};
    for (size_t i = 0; i < 3; i++)
        while (*queues[i])
            free(unlink_first(queues[i]));
    chip->write_on_bus = 0;
}

void chip_attach_eeprom(struct chip *chip, uint16_t words[EEPROM_WORDS])
{
    chip->eeprom = words;
    chip->can_be_fifo = eeprom_selects_fifo(words);
}

static bool use_eeprom(struct chip *chip, struct chip_request *request)
{
    if (!chip->eeprom)
        return false;
    uint16_t *word = &chip->eeprom[request->index % EEPROM_WORDS];
    if (request->request == REQUEST_WRITE_EEPROM)
        *word = (uint16_t)request->value;
    request->answer = *word;
    return true;
}

static bool set_mode(struct chip *chip, unsigned mode)
{
    // If the EEPROM does not allow the FIFO mode, the request still succeeds, but the chip gives no
    // clock.
    chip->mode =
        mode == CHIP_MODE_SYNC_FIFO && !chip->can_be_fifo ? CHIP_MODE_RESET : (enum chip_mode)mode;
    return mode == CHIP_MODE_RESET || mode == CHIP_MODE_MPSSE || mode == CHIP_MODE_SYNC_FIFO;
}

unsigned chip_port_of(const struct chip_request *request)
{
    return request->request < REQUEST_READ_EEPROM && (request->index & 0xFF) == 2;
}

bool chip_control(struct chip *chip, struct chip_request *request)
{
    unsigned value = request->value;
    switch (request->request) {
    case REQUEST_RESET:
        if (value != FLUSH_TO_HOST)
            chip->from_host.count = 0;
        if (value != FLUSH_FROM_HOST)
            chip->to_host.count = 0;
        return value <= FLUSH_TO_HOST;
    case REQUEST_LATENCY:
        chip->latency = MS(value & 0xFF);
        return true;
    case REQUEST_GET_LATENCY:
        request->answer = (uint16_t)(chip->latency / MS(1));
        return true;
    case REQUEST_BITMODE:
        return set_mode(chip, value >> 8);
    case REQUEST_READ_EEPROM:
    case REQUEST_WRITE_EEPROM:
        return use_eeprom(chip, request);
    case REQUEST_BAUD:
    case REQUEST_FLOW_CONTROL:
    case REQUEST_MODEM_STATUS:
        return true;
    default:
        return false;
    }
}

// Returns the time at which a transfer that is submitted at `time` reaches the bus, or at which the
// host learns of one that ends at `time`. The queues keep transfers in order despite the jitter.
static sim_time arrival(struct chip *chip, sim_time time)
{
    chip->random = chip->random * 6364136223846793005U + 1442695040888963407U;
    time += chip->host_delay + chip->host_jitter * (sim_time)(chip->random >> 54) / 1024;
    return (time + 2 * MICROFRAME - 1) / MICROFRAME * MICROFRAME;
}

bool chip_submit(struct chip *chip, sim_time now, uint64_t id, const uint8_t *data, size_t length)
{
    struct usb_transfer *transfer = malloc(sizeof *transfer + length);
    if (!transfer)
        return false;
    *transfer = (struct usb_transfer){
        .id = id, .to_host = !data, .length = length, .due = arrival(chip, now)};
    if (data)
        memcpy(transfer->data, data, length);
    append(data ? &chip->writes : &chip->reads, transfer);
    return true;
}

static void finish(struct chip *chip, struct usb_transfer **queue, sim_time when)
{
    struct usb_transfer *transfer = unlink_first(queue);
    transfer->due = arrival(chip, when);
    append(&chip->finished, transfer);
}

void chip_cancel(struct chip *chip, sim_time now, uint64_t id)
{
    if (chip->writes && chip->writes->id == id)
        chip->write_on_bus = 0;
    struct usb_transfer **queues[] = {&chip->writes, &chip->reads};
    for (size_t i = 0; i < 2; i++) {
        struct usb_transfer **link = queues[i];
        while (*link && (*link)->id != id)
            link = &(*link)->next;
        if (*link)
            finish(chip, link, now);
    }
}

struct usb_transfer *chip_collect(struct chip *chip, sim_time now)
{
    return chip->finished && chip->finished->due <= now ? unlink_first(&chip->finished) : NULL;
}

static size_t at_most(size_t count, size_t limit)
{
    return count < limit ? count : limit;
}

sim_time chip_wanted_bus_time(const struct chip *chip, sim_time now)
{
    size_t queued = 0;
    for (const struct usb_transfer *write = chip->writes; write && write->due < now + MICROFRAME;
         write = write->next)
        queued += write->length - write->done;
    bool is_fifo = chip->mode == CHIP_MODE_SYNC_FIFO;
    size_t passed_on = at_most(chip->from_host.count + queued,
                               is_fifo ? FIFO_BYTES_A_MICROFRAME : SPI_BYTES_A_MICROFRAME);
    size_t to_board = at_most(queued, chip_room(&chip->from_host) + passed_on + USB_PACKET_BYTES);
    size_t to_host =
        chip->reads ? STATUS_BYTES + chip->to_host.count + (is_fifo ? 0 : passed_on) : 0;
    return usb_bus_time(to_board) + usb_bus_time(to_host);
}

// Each of the next two functions returns true if it has begun a packet.

static bool send_packet_to_host(struct chip *chip, sim_time now)
{
    struct usb_transfer *read = chip->reads;
    size_t count = at_most(chip->to_host.count, USB_PACKET_BYTES - STATUS_BYTES);
    bool full = count == USB_PACKET_BYTES - STATUS_BYTES;
    if (!read || read->due > now ||
        !(full || chip->send_now || now - chip->last_packet_to_host >= chip->latency))
        return false;

    read->data[read->done++] = 0x32;
    read->data[read->done++] = 0x60;
    for (size_t i = 0; i < count; i++)
        read->data[read->done++] = chip_take(&chip->to_host);
    chip->send_now &= chip->to_host.count > 0;
    chip->last_packet_to_host = now;
    sim_time arrived = usb_bus_carry(chip->bus, now, count + STATUS_BYTES, chip->shortest_packet);
    if (!full || read->length - read->done < USB_PACKET_BYTES)
        finish(chip, &chip->reads, arrived);
    return true;
}

static bool begin_packet_from_host(struct chip *chip, sim_time now)
{
    const struct usb_transfer *write = chip->writes;
    if (!write || write->due > now || chip_room(&chip->from_host) < USB_PACKET_BYTES)
        return false;
    chip->write_on_bus = at_most(write->length - write->done, USB_PACKET_BYTES);
    usb_bus_carry(chip->bus, now, chip->write_on_bus, chip->shortest_packet);
    return true;
}

void chip_step(struct chip *chip, sim_time now)
{
    if (chip->write_on_bus > 0) {
        struct usb_transfer *write = chip->writes;
        for (; chip->write_on_bus > 0; chip->write_on_bus--)
            chip_put(&chip->from_host, write->data[write->done++]);
        if (write->done == write->length)
            finish(chip, &chip->writes, now);
    }

    chip->next_step = usb_bus_next_turn(chip->bus, now);
    if (chip->next_step > now)
        return;
    if (send_packet_to_host(chip, now) || begin_packet_from_host(chip, now))
        chip->next_step = chip->bus->busy_until + 1; // The other port gets its turn first.
    else
        chip->next_step = now + US(1);
}
