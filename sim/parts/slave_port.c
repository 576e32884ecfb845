#include "sim/parts/slave_port.h"

#include <string.h>

#define WHO "a tile's FPGA"

enum { LEAD_IN_CLOCKS = 8, STARTING_CLOCKS = 49 };
static const sim_time SHORTEST_RESET = NS(200), CLEARING_TIME = US(1200);
static const sim_time SHORTEST_PERIOD = NS(40), LONGEST_PERIOD = US(1), SETUP_AND_HOLD = NS(12);

// A command is one byte, whose low four bits are the length of its argument.
static const uint32_t PREAMBLE = 0x7EAA997E;
enum { ACTION = 0x01, CHECK_CRC = 0x22, SET_WIDTH = 0x62, SET_HEIGHT = 0x72 };
enum { WRITE_LOGIC = 0x01, WRITE_MEMORY = 0x03, RESET_CRC = 0x05, WAKE_UP = 0x06 };
enum { ZEROS_AFTER_DATA = 2 };

static uint16_t add_to_crc(uint16_t crc, uint8_t byte)
{
    crc ^= (uint16_t)(byte << 8);
    for (int bit = 0; bit < 8; bit++)
        crc = (uint16_t)(crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0));
    return crc;
}

void slave_port_power_up(struct slave_port *port, struct violations *log, struct slave_pins pins)
{
    port->log = log;
    port->state = pins.reset_n ? SLAVE_UNCONFIGURED : SLAVE_IN_RESET;
    port->pins = pins;
    port->reset_changed = port->clock_rose = port->data_changed = LONG_AGO;
    port->parser = (struct slave_parser){.bits = 0};
}

static void run_command(struct slave_port *port)
{
    struct slave_parser *parser = &port->parser;
    uint32_t action = parser->command == ACTION ? parser->argument : 0;
    if (parser->command == SET_WIDTH)
        parser->width = parser->argument + 1;
    else if (parser->command == SET_HEIGHT)
        parser->height = parser->argument;
    else if (parser->command == CHECK_CRC)
        parser->has_good_crc = parser->crc == 0;
    else if (action == WRITE_LOGIC || action == WRITE_MEMORY)
        parser->data_left = (size_t)parser->width * parser->height / 8 + ZEROS_AFTER_DATA;
    else if (action == RESET_CRC)
        parser->crc = UINT16_MAX;
    else if (action == WAKE_UP)
        port->state = parser->has_good_crc ? SLAVE_STARTS : SLAVE_UNCONFIGURED;
}

static void take_byte(struct slave_port *port, uint8_t byte)
{
    struct slave_parser *parser = &port->parser;
    parser->crc = add_to_crc(parser->crc, byte);
    if (!parser->has_preamble) {
        parser->has_preamble = parser->recent == PREAMBLE;
    } else if (parser->data_left > 0) {
        parser->data_left--;
    } else if (parser->argument_left == 0) {
        parser->command = byte;
        parser->argument = 0;
        parser->argument_left = byte & 0x0F;
    } else {
        parser->argument = parser->argument << 8 | byte;
        if (--parser->argument_left == 0)
            run_command(port);
    }
}

static void take_bit(struct slave_port *port, sim_time now)
{
    struct slave_parser *parser = &port->parser;
    if (parser->bits == 0 && port->lead_in_clocks < LEAD_IN_CLOCKS)
        violation(port->log, now, WHO, "it got %u clocks before being selected, but needs %d",
                  port->lead_in_clocks, LEAD_IN_CLOCKS);
    if (parser->bits > 0 && now - port->clock_rose > LONGEST_PERIOD)
        violation(port->log, now, WHO, "the configuration clock is slower than 1 MHz");
    require_time(port->log, now, WHO, "data setup", now - port->data_changed, SETUP_AND_HOLD);

    parser->recent = parser->recent << 1 | port->pins.data;
    if (parser->bits == 8 * sizeof port->received || ++parser->bits % 8 != 0)
        return;
    port->received[parser->bits / 8 - 1] = (uint8_t)parser->recent;
    if (port->state == SLAVE_LISTENS)
        take_byte(port, (uint8_t)parser->recent);
}

static void raise_clock(struct slave_port *port, sim_time now)
{
    require_time(port->log, now, WHO, "the wait after reset", now - port->reset_changed,
                 CLEARING_TIME);
    require_time(port->log, now, WHO, "the configuration clock's period", now - port->clock_rose,
                 SHORTEST_PERIOD);
    if (port->state == SLAVE_STARTS && ++port->starting_clocks == STARTING_CLOCKS)
        port->state = SLAVE_CONFIGURED;
    if (port->pins.select_n)
        port->lead_in_clocks++;
    else
        take_bit(port, now);
    port->clock_rose = now;
}

static void change_reset(struct slave_port *port, sim_time now, struct slave_pins pins)
{
    if (pins.reset_n) {
        require_time(port->log, now, WHO, "the reset pulse", now - port->reset_changed,
                     SHORTEST_RESET);
        if (pins.select_n || port->pins.select_n)
            violation(port->log, now, WHO,
                      "it left reset while not selected, and would drive the ribbon");
    }
    port->state = pins.reset_n ? SLAVE_LISTENS : SLAVE_IN_RESET;
    port->reset_changed = now;
    port->lead_in_clocks = port->starting_clocks = 0;
    port->parser = (struct slave_parser){.bits = 0};
}

void slave_port_drive(struct slave_port *port, sim_time now, struct slave_pins pins)
{
    if (pins.reset_n != port->pins.reset_n)
        change_reset(port, now, pins);
    struct slave_pins before = port->pins;
    port->pins = pins;
    if (port->state != SLAVE_LISTENS && port->state != SLAVE_STARTS)
        return;

    if (pins.data != before.data) {
        if (!pins.select_n)
            require_time(port->log, now, WHO, "data hold", now - port->clock_rose, SETUP_AND_HOLD);
        port->data_changed = now;
    }
    if (pins.clock && !before.clock)
        raise_clock(port, now);
}

void slave_port_make_bitstream(uint8_t *bytes, size_t size)
{
    enum { ROW_BYTES = 128 };
    static const uint8_t start[] = {0x7E, 0xAA, 0x99, 0x7E, ACTION, RESET_CRC};
    const size_t rows = size / ROW_BYTES - 1;
    const uint8_t shape[] = {SET_WIDTH,
                             (8 * ROW_BYTES - 1) >> 8,
                             (8 * ROW_BYTES - 1) & 0xFF,
                             SET_HEIGHT,
                             (uint8_t)(rows >> 8),
                             (uint8_t)rows,
                             ACTION,
                             WRITE_LOGIC};
    memset(bytes, 0, size);
    memcpy(bytes, start, sizeof start);
    memcpy(bytes + sizeof start, shape, sizeof shape);
    uint8_t *end = bytes + sizeof start + sizeof shape;
    for (uint32_t noise = 1, left = (uint32_t)(rows * ROW_BYTES); left > 0; left--)
        *end++ = (uint8_t)((noise = noise * 1664525 + 1013904223) >> 24);
    end += ZEROS_AFTER_DATA;
    *end++ = CHECK_CRC;

    uint16_t crc = UINT16_MAX;
    for (const uint8_t *byte = bytes + sizeof start; byte < end; byte++)
        crc = add_to_crc(crc, *byte);
    const uint8_t finish[] = {(uint8_t)(crc >> 8), (uint8_t)crc, ACTION, WAKE_UP};
    memcpy(end, finish, sizeof finish);
}
