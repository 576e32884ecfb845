#include "lib/link/link.h"

#include "base/util.h"

#include <ftdi.h>
#include <string.h>

// The pins of port A, as an iCEBreaker wires them. CRESET is driven only while CDONE is low,
// because a reset would wipe a running design.
enum { SCK = 0x01, MOSI = 0x02, SELECT = 0x08, FLASH_SELECT = 0x10, CDONE = 0x40, CRESET = 0x80 };
enum { OUTPUTS = SCK | MOSI | SELECT | FLASH_SELECT };

enum { SPI_BYTES_A_SECOND = 30000000 / 8, SHIFT_HEADER = 3 };

// A UP5K reads its bitstream in under a third of the boot time.
enum { LONGEST_WAIT_US = 20000, BOOT_US = 500000 };

// The board's reports reach us only when a write ends, so this limit bounds the delay of an event.
enum { SPI_MOST_A_SEND = 2088 };
// A write to a tile is kept short, because a poll has to wait behind it. This is just enough for
// one packet, or for one resynchronisation.
enum { RIBBON_MOST_A_SEND = 1200 };

#define AT_30_MHZ DIS_DIV_5, DIS_ADAPTIVE, DIS_3_PHASE, LOOPBACK_END, TCK_DIVISOR, 0, 0

// On SPI, the first lane takes twice its rate, because a byte comes back for each that is sent.
static uint32_t most_bus_bytes_a_second(const struct ik_usb *usb)
{
    return usb->has_fifo ? ICEKEYS_USB_BYTES_A_SECOND : 3 * SPI_BYTES_A_SECOND;
}

void ik_links_share_buses(struct ik_link *const *links, size_t count)
{
    for (size_t own = 0; own < count; own++) {
        uint32_t sharers = 0, wanted = 0;
        for (size_t i = 0; i < count; i++) {
            bool shares = links[i]->usb->bus != 0 && links[i]->usb->bus == links[own]->usb->bus;
            sharers += shares;
            wanted += shares ? most_bus_bytes_a_second(links[i]->usb) : 0;
        }
        links[own]->bus_share =
            wanted > ICEKEYS_USB_BYTES_A_SECOND ? ICEKEYS_USB_BYTES_A_SECOND / sharers : 0;
    }
}

static unsigned next_place(struct ik_lane *lane)
{
    return lane->next_buffer = (lane->next_buffer + 1) % IK_USB_MAX_WRITES;
}

static uint8_t *next_buffer(struct ik_link *link)
{
    return link->buffers[next_place(&link->first)];
}

static icekeys_status command_chip(struct ik_link *link, const uint8_t *commands, size_t count,
                                   struct ik_error *error)
{
    return link->usb->ops->write(link->usb, memcpy(next_buffer(link), commands, count), count,
                                 error);
}

static icekeys_status read_pins(struct ik_link *link, uint8_t *pins, uint64_t deadline,
                                struct ik_error *error)
{
    static const uint8_t commands[] = {GET_BITS_LOW, SEND_IMMEDIATE};
    struct ik_usb *usb = link->usb;
    IK_TRY(command_chip(link, commands, sizeof commands, error));
    for (uint64_t now; (now = usb->ops->now_us(usb)) < deadline && !link->abandoned;) {
        IK_TRY(usb->ops->wait(usb, IK_MIN(deadline, now + LONGEST_WAIT_US), error));
        if (usb->inbox_length > 0) {
            *pins = usb->inbox[usb->inbox_length - 1];
            usb->inbox_length = 0;
            return ICEKEYS_OK;
        }
    }
    return ik_fail(error, ICEKEYS_ERROR_LINK,
                   "the FTDI chip of board %s does not answer: plug it in again", usb->name);
}

// Resets the FPGA, so that it boots again. If it was reset while we drove the pins of its flash, it
// has given up booting.
static icekeys_status boot_fpga(struct ik_link *link, uint8_t *pins, uint64_t deadline,
                                struct ik_error *error)
{
    static const uint8_t hold[] = {SET_BITS_LOW, 0, CRESET}, release[] = {SET_BITS_LOW, 0, 0};
    struct ik_usb *usb = link->usb;
    IK_TRY(command_chip(link, hold, sizeof hold, error));
    IK_TRY(read_pins(link, pins, deadline, error));
    IK_TRY(command_chip(link, release, sizeof release, error));
    for (uint64_t end = usb->ops->now_us(usb) + BOOT_US;
         !(*pins & CDONE) && usb->ops->now_us(usb) < end;)
        IK_TRY(read_pins(link, pins, deadline, error));
    return ICEKEYS_OK;
}

icekeys_status ik_link_start(struct ik_link *link, struct ik_error *error)
{
    struct ik_usb *usb = link->usb;
    link->clocked_in = link->clocked_out;
    link->timed_bytes = 0;
    link->second_has_clock = false;
    link->clocked_by_host = !usb->has_fifo;
    link->bytes_a_second = usb->has_fifo ? ICEKEYS_USB_BYTES_A_SECOND : SPI_BYTES_A_SECOND;
    link->most_a_send = usb->has_fifo ? IK_USB_MAX_WRITE : SPI_MOST_A_SEND;
    if (ik_link_is_ribbon(link)) {
        link->bytes_a_second = usb->ribbon_bytes_a_second;
        link->most_a_send = RIBBON_MOST_A_SEND;
    }
    if (usb->has_fifo)
        return usb->ops->enter_mode(usb, IK_USB_MODE_SYNC_FIFO, error);
    IK_TRY(usb->ops->enter_mode(usb, IK_USB_MODE_MPSSE, error));

    static const uint8_t at_30_mhz[] = {AT_30_MHZ};
    IK_TRY(command_chip(link, at_30_mhz, sizeof at_30_mhz, error));

    // No SPI pin is driven until CDONE is high, because a booting FPGA uses those pins for its
    // flash.
    uint8_t pins = 0;
    uint64_t deadline = usb->ops->now_us(usb) + ICEKEYS_SILENCE_MS * UINT64_C(1000);
    IK_TRY(read_pins(link, &pins, deadline, error));
    if (!(pins & CDONE))
        IK_TRY(boot_fpga(link, &pins, deadline, error));
    if (!(pins & CDONE))
        return ik_fail(error, ICEKEYS_ERROR_NO_GATEWARE,
                       "board %s has no bitstream: program it with \"make flash\"", usb->name);
    return ICEKEYS_OK;
}

// Each USB packet holds whole commands. If one is lost, or the host dies between two,
// the chip can never take pixels for commands and pull CRESET low.
static size_t add_shifts(uint8_t *buffer, size_t used, uint8_t opcode, const uint8_t *bytes,
                         size_t length)
{
    for (size_t done = 0; done < length;) {
        size_t count = IK_MIN(length - done, IK_USB_PACKET - used % IK_USB_PACKET - SHIFT_HEADER);
        buffer[used] = opcode;
        ik_store_le(buffer + used + 1, count - 1, 2);
        memcpy(buffer + used + SHIFT_HEADER, bytes + done, count);
        used += SHIFT_HEADER + count;
        done += count;
    }
    return used;
}

static size_t wrap_for_spi(uint8_t *buffer, const uint8_t *bytes, size_t length, bool realign)
{
    static const uint8_t reselect[] = {
        SET_BITS_LOW, FLASH_SELECT | SELECT, OUTPUTS, SET_BITS_LOW, FLASH_SELECT, OUTPUTS,
    };
    size_t used = realign ? sizeof reselect : 0;
    memcpy(buffer, reselect, used);
    used =
        add_shifts(buffer, used, MPSSE_DO_WRITE | MPSSE_DO_READ | MPSSE_WRITE_NEG, bytes, length);
    buffer[used++] = SEND_IMMEDIATE;
    return used;
}

static void occupy(struct ik_link *link, struct ik_lane *lane, size_t length, uint64_t now)
{
    link->bytes_sent += length;
    lane->idle_at_ns = ik_lane_free_ns(lane, now) + ik_link_ns(link, length);
}

icekeys_status ik_link_send(struct ik_link *link, const uint8_t *bytes, size_t length, bool realign,
                            uint64_t now, struct ik_error *error)
{
    uint8_t *buffer = next_buffer(link);
    occupy(link, &link->first, length, now);
    if (link->usb->has_fifo)
        return link->usb->ops->write(link->usb, memcpy(buffer, bytes, length), length, error);

    if (link->clocked_in == link->clocked_out) {
        link->timed_from_us = now + ik_link_ns(link, length) / 1000;
        link->timed_bytes = length;
    }
    link->clocked_out += length;
    return link->usb->ops->write(link->usb, buffer, wrap_for_spi(buffer, bytes, length, realign),
                                 error);
}

// The data pin is driven only during a write, so a host that dies seldom leaves it driven.
void ik_link_send_second(struct ik_link *link, const uint8_t *bytes, size_t length, uint64_t now)
{
    static const uint8_t at_30_mhz[] = {AT_30_MHZ};
    static const uint8_t drive[] = {SET_BITS_LOW, 0, SCK | MOSI},
                         release[] = {SET_BITS_LOW, 0, SCK};
    if (!link->second_has_clock)
        link->usb->ops->write_second(
            link->usb,
            memcpy(link->second_buffers[next_place(&link->second)], at_30_mhz, sizeof at_30_mhz),
            sizeof at_30_mhz);
    link->second_has_clock = true;

    uint8_t *buffer = link->second_buffers[next_place(&link->second)];
    occupy(link, &link->second, length, now);
    memcpy(buffer, drive, sizeof drive);
    size_t used = add_shifts(buffer, sizeof drive, MPSSE_DO_WRITE | MPSSE_WRITE_NEG, bytes, length);
    while (used % IK_USB_PACKET > IK_USB_PACKET - sizeof release)
        buffer[used++] = LOOPBACK_END; // A no-op, to keep the next command within one USB packet.
    memcpy(buffer + used, release, sizeof release);
    link->usb->ops->write_second(link->usb, buffer, used + sizeof release);
}

void ik_link_count_in(struct ik_link *link, size_t count, uint64_t now)
{
    link->clocked_in = IK_MIN(link->clocked_in + count, link->clocked_out);
    if (link->timed_bytes > count) {
        link->timed_bytes -= count;
    } else if (link->timed_bytes > 0) {
        const uint64_t longest_us = 10000;
        uint64_t delay = IK_MIN(now - IK_MIN(now, link->timed_from_us), longest_us);
        link->delay_us =
            (uint32_t)(link->delay_us ? (UINT64_C(3) * link->delay_us + delay) / 4 : delay);
        link->timed_bytes = 0;
    }
}
