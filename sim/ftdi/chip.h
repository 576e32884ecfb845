// Models the USB side of one port of an FTDI high-speed chip, together with the host controller. It
// has buffers of the real size, 512-byte packets with status bytes, the latency timer, and a delay
// of a microframe or more in each direction.
#ifndef SIM_FTDI_CHIP_H
#define SIM_FTDI_CHIP_H

#include "sim/ftdi/eeprom.h"
#include "sim/ftdi/usb_bus.h"

#include <stdbool.h>
#include <stddef.h>

enum chip_mode { CHIP_MODE_RESET = 0x00, CHIP_MODE_MPSSE = 0x02, CHIP_MODE_SYNC_FIFO = 0x40 };

struct chip_buffer {
    uint8_t bytes[4096];
    size_t capacity, first, count;
};

struct usb_transfer {
    struct usb_transfer *next;
    uint64_t id;
    bool to_host;
    size_t length, done;
    // When the transfer may start. Once it has finished, when the host learns of that.
    sim_time due;
    uint8_t data[];
};

struct chip {
    enum chip_mode mode;
    // If this is NULL, the EEPROM counts as correctly programmed, and requests to access it fail.
    uint16_t *eeprom;
    bool can_be_fifo; // The EEPROM allowed the FIFO mode at power-up.
    struct chip_buffer from_host, to_host;
    bool send_now; // The chip sends what it has, without waiting for a full packet.

    // The extra delay in each direction, beyond the microframe: a fixed part, and the limit of a
    // random part.
    sim_time host_delay, host_jitter;
    // The least bus time that a packet takes, which is longer on a busy bus.
    sim_time shortest_packet;
    uint64_t random;

    sim_time latency, last_packet_to_host;
    struct usb_transfer *writes, *reads, *finished;
    size_t write_on_bus; // The bytes of the first write that will arrive at `next_step`.
    sim_time next_step;
    struct usb_bus *bus; // Both ports of a chip have the same.
};

void chip_init(struct chip *chip, size_t buffer_bytes, struct usb_bus *bus);
void chip_release(struct chip *chip);

// Gives the chip an EEPROM that the host can read and write. Call it only at power-up.
void chip_attach_eeprom(struct chip *chip, uint16_t words[EEPROM_WORDS]);

struct chip_request {
    unsigned request, value, index;
    uint16_t answer;
};

// Returns 0 for a request to port A or to the whole chip, and 1 for a request to port B.
unsigned chip_port_of(const struct chip_request *request);
// Carries out a USB vendor request. Returns false if the chip would stall it.
bool chip_control(struct chip *chip, struct chip_request *request);

// Queues a bulk transfer, which is a read if `data` is NULL. Returns false if memory ran out.
bool chip_submit(struct chip *chip, sim_time now, uint64_t id, const uint8_t *data, size_t length);
void chip_cancel(struct chip *chip, sim_time now, uint64_t id);
// Returns the next transfer whose completion has reached the host, or NULL. Release it with free().
struct usb_transfer *chip_collect(struct chip *chip, sim_time now);

// Estimates, generously, the bus time that the port could use in the microframe from `now`.
sim_time chip_wanted_bus_time(const struct chip *chip, sim_time now);

// Call at `next_step`.
void chip_step(struct chip *chip, sim_time now);

static inline void chip_put(struct chip_buffer *buffer, uint8_t byte)
{
    buffer->bytes[(buffer->first + buffer->count++) % sizeof buffer->bytes] = byte;
}

static inline uint8_t chip_take(struct chip_buffer *buffer)
{
    uint8_t byte = buffer->bytes[buffer->first];
    buffer->first = (buffer->first + 1) % sizeof buffer->bytes;
    buffer->count--;
    return byte;
}

static inline size_t chip_room(const struct chip_buffer *buffer)
{
    return buffer->capacity - buffer->count;
}

#endif
