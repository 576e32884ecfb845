// Flipped, dropped and repeated bytes, short writes, failed reads and another protocol.
#include "tests/standin/standin.h"

#include "base/util.h"
#include "generated/protocol.h"
#include "lib/link/crc32.h"

#include <stdlib.h>
#include <string.h>

// Each USB packet for the SPI engine begins with commands, and each from a chip with its status.
enum { PACKET = 512, SPI_COMMANDS = 9, STATUS = 2 };
enum fault { FLIP, DROP, REPEAT, SHORTEN, FAULTS };

struct standin_faults standin_faults;

static uint32_t below(uint32_t limit)
{
    return (uint32_t)rand_r(&standin_faults.seed) % limit;
}

static bool strikes(void)
{
    if (standin_faults.left == 0 || below(standin_faults.one_in) != 0)
        return false;
    standin_faults.left--;
    return true;
}

static uint32_t damage(enum fault fault, uint8_t *bytes, uint32_t length, uint32_t at,
                       uint32_t count)
{
    if (fault == DROP) {
        memmove(bytes + at, bytes + at + count, length - at - count);
        return length - count;
    }
    if (fault == REPEAT) {
        memmove(bytes + at + count, bytes + at, length - at);
        return length + count;
    }
    bytes[at] ^= 1 << below(8);
    return length;
}

// USB's own checksum guards the SPI engine's commands, so there only whole packets go astray.
uint32_t standin_damage_write(uint8_t *bytes, uint32_t length, bool is_spi, uint32_t *taken)
{
    *taken = length;
    if (length <= 2 * SPI_COMMANDS || !strikes())
        return length;
    enum fault fault = below(FAULTS);
    if (fault == SHORTEN && length > PACKET)
        return *taken = PACKET;
    if (is_spi && fault != FLIP && length > PACKET)
        return damage(fault, bytes, length, below((length - 1) / PACKET) * PACKET, PACKET);
    if (!is_spi)
        return damage(fault, bytes, length, below(length), 1);
    uint32_t first_packet = length < PACKET ? length - 1 : PACKET;
    return damage(FLIP, bytes, length, SPI_COMMANDS + below(first_packet - SPI_COMMANDS), 1);
}

static void change_protocol(uint8_t *bytes, uint32_t length)
{
    enum { WORDS = 4, FIRST_WORD = 3, CRC_AT = FIRST_WORD + 4 * WORDS };
    const uint8_t start[] = {IK_REPORT_SYNC, IK_REPORT_IDENTITY << 4 | WORDS};
    uint8_t *report = memmem(bytes, length, start, sizeof start);
    if (!report || report + CRC_AT + 4 > bytes + length)
        return;
    report[FIRST_WORD] = standin_faults.protocol;
    ik_store_le(report + CRC_AT, ik_crc32(report + 1, CRC_AT - 1), 4);
}

void standin_damage_read(struct libusb_transfer *read)
{
    uint32_t length = read->actual_length, last_packet = length / PACKET * PACKET;
    if (standin_faults.protocol)
        change_protocol(read->buffer, length);
    if (length - last_packet <= 2 * SPI_COMMANDS || read->actual_length == read->length ||
        !strikes())
        return;

    enum fault fault = below(FAULTS);
    uint32_t at = last_packet + STATUS + below(length - last_packet - STATUS);
    read->actual_length = fault == SHORTEN ? 0 : (int)damage(fault, read->buffer, length, at, 1);
    if (fault == SHORTEN)
        read->status = LIBUSB_TRANSFER_ERROR;
}
