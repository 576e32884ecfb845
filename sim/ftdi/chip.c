#include "sim/ftdi/chip.h"

#include <stdlib.h>
#include <string.h>

enum { PACKET_BYTES = 512, STATUS_BYTES = 2 };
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

static const sim_time BYTE_TIME = NS(25); // 40 MB/s for both directions together.

void chip_init(struct chip *chip, size_t buffer_bytes)
{
    *chip = (struct chip){.latency = MS(16), .shortest_packet = US(1), .can_be_fifo = true};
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

// Each of the next two functions returns the number of bytes that it put on the bus.

static size_t send_packet_to_host(struct chip *chip, sim_time now)
{
    struct usb_transfer *read = chip->reads;
    size_t count = at_most(chip->to_host.count, PACKET_BYTES - STATUS_BYTES);
    bool full = count == PACKET_BYTES - STATUS_BYTES;
    if (!read || read->due > now ||
        !(full || chip->send_now || now - chip->last_packet_to_host >= chip->latency))
        return 0;

    read->data[read->done++] = 0x32;
    read->data[read->done++] = 0x60;
    for (size_t i = 0; i < count; i++)
        read->data[read->done++] = chip_take(&chip->to_host);
    chip->send_now &= chip->to_host.count > 0;
    chip->last_packet_to_host = now;
    if (!full || read->length - read->done < PACKET_BYTES)
        finish(chip, &chip->reads, now + (sim_time)(count + STATUS_BYTES) * BYTE_TIME);
    return count + STATUS_BYTES;
}

static size_t begin_packet_from_host(struct chip *chip, sim_time now)
{
    const struct usb_transfer *write = chip->writes;
    if (write && write->due <= now && chip_room(&chip->from_host) >= PACKET_BYTES)
        chip->write_on_bus = at_most(write->length - write->done, PACKET_BYTES);
    return chip->write_on_bus;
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

    if (chip->other_port && chip->other_port->on_bus_until > now) {
        chip->next_step = chip->other_port->on_bus_until;
        return;
    }

    size_t bytes = send_packet_to_host(chip, now);
    if (bytes == 0)
        bytes = begin_packet_from_host(chip, now);
    sim_time duration = (sim_time)bytes * BYTE_TIME;
    sim_time least = bytes > 0 ? chip->shortest_packet : US(1);
    chip->next_step = now + (duration > least ? duration : least);
    if (bytes > 0)
        chip->on_bus_until = chip->next_step++; // The other port gets its turn first.
}
