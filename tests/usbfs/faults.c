// Flipped, dropped and repeated bytes, short writes, failed reads and another protocol.
#include "tests/usbfs/kernel.h"

#include "base/util.h"
#include "generated/protocol.h"
#include "lib/link/crc32.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// Bytes that faults must spare: the commands at the start of each USB packet for the SPI engine,
// the command at the end of a write, and the status at the start of each packet from a chip.
enum { PACKET = 512, SPI_COMMANDS = 9, LAST_COMMAND = 3, STATUS = 2 };
enum fault { FLIP, DROP, REPEAT, SHORTEN, FAULTS };

struct usbfs_faults usbfs_faults = {.seed = 1};

__attribute__((constructor)) static void take_faults_from_environment(void)
{
    _Atomic unsigned *members[] = {&usbfs_faults.one_in, &usbfs_faults.left, &usbfs_faults.protocol,
                                   &usbfs_faults.deaf};
    char *text = getenv(USBFS_FAULTS_VARIABLE);
    for (size_t i = 0; i < IK_COUNT(members) && text; i++)
        *members[i] = strtoul(text, &text, 10);
}

uint32_t random_in(struct device *device, uint32_t limit)
{
    return (uint32_t)rand_r(&device->random) % limit;
}

static bool strikes(struct device *device)
{
    if (usbfs_faults.left == 0 || random_in(device, usbfs_faults.one_in) != 0)
        return false;
    usbfs_faults.left--;
    return true;
}

static uint32_t damage(struct device *device, enum fault fault, uint8_t *bytes, uint32_t length,
                       uint32_t at, uint32_t count)
{
    if (fault == DROP) {
        memmove(bytes + at, bytes + at + count, length - at - count);
        return length - count;
    }
    if (fault == REPEAT) {
        memmove(bytes + at + count, bytes + at, length - at);
        return length + count;
    }
    bytes[at] ^= 1 << random_in(device, 8);
    return length;
}

// USB's own checksum guards the SPI engine's commands, so there only whole packets go astray.
uint32_t damage_write(struct device *device, uint8_t *bytes, uint32_t length, int *taken)
{
    bool is_spi = !device->is_ft232h;
    *taken = (int)length;
    if (length <= 2 * SPI_COMMANDS || !strikes(device))
        return length;
    enum fault fault = random_in(device, FAULTS);
    if (fault == SHORTEN && length > PACKET)
        return *taken = PACKET;
    if (is_spi && fault != FLIP && length > PACKET)
        return damage(device, fault, bytes, length,
                      random_in(device, (length - 1) / PACKET) * PACKET, PACKET);
    if (!is_spi)
        return damage(device, fault, bytes, length, random_in(device, length), 1);
    uint32_t first_packet = IK_MIN(length - LAST_COMMAND, PACKET);
    return damage(device, FLIP, bytes, length,
                  SPI_COMMANDS + random_in(device, first_packet - SPI_COMMANDS), 1);
}

static void change_protocol(uint8_t *bytes, uint32_t length)
{
    enum { WORDS = 4, FIRST_WORD = 3, CRC_AT = FIRST_WORD + 4 * WORDS };
    const uint8_t start[] = {IK_REPORT_SYNC, IK_REPORT_IDENTITY << 4 | WORDS};
    uint8_t *report = memmem(bytes, length, start, sizeof start);
    if (!report || report + CRC_AT + 4 > bytes + length)
        return;
    report[FIRST_WORD] = usbfs_faults.protocol;
    ik_store_le(report + CRC_AT, ik_crc32(report + 1, CRC_AT - 1), 4);
}

void damage_read(struct device *device, struct usbdevfs_urb *read)
{
    uint32_t length = read->actual_length, last_packet = length / PACKET * PACKET;
    if (usbfs_faults.protocol)
        change_protocol(read->buffer, length);
    if (length - last_packet <= 2 * SPI_COMMANDS || read->actual_length == read->buffer_length ||
        !strikes(device))
        return;

    enum fault fault = random_in(device, FAULTS);
    uint32_t at = last_packet + STATUS + random_in(device, length - last_packet - STATUS);
    read->actual_length =
        fault == SHORTEN ? 0 : (int)damage(device, fault, read->buffer, length, at, 1);
    if (fault == SHORTEN)
        read->status = -EPROTO;
}
