// The USB side of one port of an FTDI high-speed chip, and the host controller in front of it:
// buffers of the real size, 512-byte packets with status bytes, the latency timer,
// and a microframe or more of delay each way.
#ifndef SIM_FTDI_CHIP_H
#define SIM_FTDI_CHIP_H

#include "sim/base/sim_time.h"
#include "sim/ftdi/eeprom.h"

#include <stdbool.h>
#include <stddef.h>

#define MICROFRAME US(125)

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
    sim_time due; // When the bus may begin it, and later when the host learns of its end.
    uint8_t data[];
};

struct chip {
    enum chip_mode mode;
    uint16_t *eeprom; // NULL for one that is already right, and that nobody may touch.
    bool can_be_fifo; // As the EEPROM said at power-up.
    struct chip_buffer from_host, to_host;
    bool send_now; // Ends the wait for a full packet.

    sim_time host_delay, host_jitter; // Each way, on top of the microframe: fixed, and at most.
    sim_time shortest_packet;         // Longer on a bus that other devices crowd.
    uint64_t random;

    sim_time latency, last_packet_to_host;
    struct usb_transfer *writes, *reads, *finished;
    size_t write_on_bus; // Bytes of the first write that arrive at `next_step`.
    sim_time next_step;
    sim_time on_bus_until;
    const struct chip *other_port; // It shares the cable. May be NULL.
};

void chip_init(struct chip *chip, size_t buffer_bytes);
void chip_release(struct chip *chip);

// Call at power-up, if at all.
void chip_attach_eeprom(struct chip *chip, uint16_t words[EEPROM_WORDS]);

struct chip_request {
    unsigned request, value, index;
    uint16_t answer;
};

// 0 for port A or the whole chip, and 1 for port B.
unsigned chip_port_of(const struct chip_request *request);
// A vendor request. False if the chip would stall it.
bool chip_control(struct chip *chip, struct chip_request *request);

// `data` is NULL for a read. False if memory ran out.
bool chip_submit(struct chip *chip, sim_time now, uint64_t id, const uint8_t *data, size_t length);
void chip_cancel(struct chip *chip, sim_time now, uint64_t id);
// A transfer whose end the host knows by now, or NULL. Release it with free().
struct usb_transfer *chip_collect(struct chip *chip, sim_time now);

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
