#include "lib/link/link.h"

#include "base/util.h"

#include <ftdi.h>
#include <string.h>

// Port A as an iCEBreaker wires it. CDONE and CRESET are never outputs: a low CRESET
// would wipe the running design.
enum { SCK = 0x01, MOSI = 0x02, SELECT = 0x08, FLASH_SELECT = 0x10, CDONE = 0x40 };
enum { OUTPUTS = SCK | MOSI | SELECT | FLASH_SELECT };

enum { SPI_BYTES_A_SECOND = 30000000 / 8, FIFO_BYTES_A_SECOND = 40000000, SHIFT_HEADER = 3 };

enum { LONGEST_WAIT_US = 20000 };

// What the board says meanwhile reaches us when a send ends, so this bounds an event's delay.
enum { SPI_MOST_A_SEND = 2080 };

static uint8_t *next_buffer(struct ik_link *link)
{
    link->next_buffer = (link->next_buffer + 1) % IK_USB_MAX_WRITES;
    return link->buffers[link->next_buffer];
}

static icekeys_status read_pins(struct ik_link *link, uint8_t *pins, struct ik_error *error)
{
    static const uint8_t commands[] = {
        DIS_DIV_5,    DIS_ADAPTIVE,   DIS_3_PHASE, LOOPBACK_END, TCK_DIVISOR, 0, 0, // 30 MHz
        GET_BITS_LOW, SEND_IMMEDIATE,
    };
    struct ik_usb *usb = link->usb;
    uint8_t *buffer = memcpy(next_buffer(link), commands, sizeof commands);
    IK_TRY(usb->ops->write(usb, buffer, sizeof commands, error));

    uint64_t deadline = usb->ops->now_us(usb) + ICEKEYS_SILENCE_MS * UINT64_C(1000);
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

icekeys_status ik_link_start(struct ik_link *link, struct ik_error *error)
{
    struct ik_usb *usb = link->usb;
    link->clocked_by_host = !usb->has_fifo;
    link->bytes_a_second = usb->has_fifo ? FIFO_BYTES_A_SECOND : SPI_BYTES_A_SECOND;
    link->most_a_send = usb->has_fifo ? IK_USB_MAX_WRITE : SPI_MOST_A_SEND;
    if (usb->has_fifo)
        return usb->ops->enter_mode(usb, IK_USB_MODE_SYNC_FIFO, error);
    IK_TRY(usb->ops->enter_mode(usb, IK_USB_MODE_MPSSE, error));

    // No pin is driven before this is known, because a booting FPGA uses them for its flash.
    uint8_t pins = 0;
    IK_TRY(read_pins(link, &pins, error));
    if (!(pins & CDONE))
        return ik_fail(error, ICEKEYS_ERROR_NO_GATEWARE,
                       "board %s has no bitstream: program it with \"make flash\"", usb->name);
    return ICEKEYS_OK;
}

// Each USB packet holds whole commands. If one is lost, or the host dies between two,
// the chip can never take pixels for commands and pull CRESET low.
static size_t wrap_for_spi(uint8_t *buffer, const uint8_t *bytes, size_t length, bool realign)
{
    static const uint8_t reselect[] = {
        SET_BITS_LOW, FLASH_SELECT | SELECT, OUTPUTS, SET_BITS_LOW, FLASH_SELECT, OUTPUTS,
    };
    size_t used = realign ? sizeof reselect : 0;
    memcpy(buffer, reselect, used);

    for (size_t done = 0; done < length;) {
        size_t count = IK_MIN(length - done, IK_USB_PACKET - used % IK_USB_PACKET - SHIFT_HEADER);
        buffer[used] = MPSSE_DO_WRITE | MPSSE_DO_READ | MPSSE_WRITE_NEG;
        ik_store_le(buffer + used + 1, count - 1, 2);
        memcpy(buffer + used + SHIFT_HEADER, bytes + done, count);
        used += SHIFT_HEADER + count;
        done += count;
    }
    buffer[used++] = SEND_IMMEDIATE;
    return used;
}

icekeys_status ik_link_send(struct ik_link *link, const uint8_t *bytes, size_t length, bool realign,
                            struct ik_error *error)
{
    uint8_t *buffer = next_buffer(link);
    link->bytes_sent += length;
    if (link->usb->has_fifo)
        memcpy(buffer, bytes, length);
    else
        length = wrap_for_spi(buffer, bytes, length, realign);
    return link->usb->ops->write(link->usb, buffer, length, error);
}
