#include "sim/parts/flash.h"

#include <string.h>

enum {
    PROGRAM_PAGE = 0x02,
    READ = 0x03,
    READ_STATUS = 0x05,
    ENABLE_WRITE = 0x06,
    READ_ID = 0x9F,
    WAKE = 0xAB,
    SLEEP = 0xB9,
    ERASE_BLOCK = 0xD8,
};
enum { PAGE_BYTES = 256, BLOCK_BYTES = 65536, ADDRESS_ENDS = 4 };

// Returns the byte that the flash sends after it has received `count` bytes of a command.
static uint8_t next_answer(struct flash *flash, size_t count)
{
    static const uint8_t w25q128[] = {0xEF, 0x70, 0x18};
    if (flash->command == READ_STATUS)
        return (uint8_t)(flash->write_enabled << 1);
    if (flash->command == READ_ID)
        return count <= sizeof w25q128 ? w25q128[count - 1] : 0;
    if (flash->command == READ && count >= ADDRESS_ENDS)
        return flash->bytes[flash->address++ % FLASH_BYTES];
    return 0xFF;
}

static void take_byte(struct flash *flash, uint8_t byte, size_t count)
{
    if (count == 1) {
        flash->command = flash->asleep && byte != WAKE ? 0 : byte;
        flash->address = 0;
    } else if (count <= ADDRESS_ENDS) {
        flash->address = (flash->address << 8 | byte) % FLASH_BYTES;
    } else if (flash->command == PROGRAM_PAGE && flash->write_enabled) {
        size_t within = (flash->address + count - ADDRESS_ENDS - 1) % PAGE_BYTES;
        flash->bytes[(size_t)flash->address / PAGE_BYTES * PAGE_BYTES + within] &= byte;
    }
    flash->outgoing = next_answer(flash, count);
}

static void end_command(struct flash *flash)
{
    if (flash->command == ERASE_BLOCK && flash->write_enabled && flash->bits / 8 == ADDRESS_ENDS)
        memset(flash->bytes + (size_t)flash->address / BLOCK_BYTES * BLOCK_BYTES, 0xFF,
               BLOCK_BYTES);
    if (flash->command == ENABLE_WRITE || flash->command == ERASE_BLOCK ||
        flash->command == PROGRAM_PAGE)
        flash->write_enabled = flash->command == ENABLE_WRITE;
    if (flash->command == WAKE || flash->command == SLEEP)
        flash->asleep = flash->command == SLEEP;
    flash->command = 0;
    flash->bits = 0;
}

void flash_drive(struct flash *flash, struct flash_pins pins)
{
    struct flash_pins before = flash->pins;
    flash->pins = pins;
    if (!pins.selected) {
        end_command(flash);
        flash->outgoing = 0xFF;
        flash->output = true;
    } else if (pins.clock && !before.clock) {
        flash->incoming = (uint8_t)(flash->incoming << 1 | pins.data);
        if (++flash->bits % 8 == 0)
            take_byte(flash, flash->incoming, flash->bits / 8);
    } else if (!pins.clock && before.clock) {
        flash->output = flash->outgoing >> (7 - flash->bits % 8) & 1;
    }
}

bool flash_holds_bitstream(const struct flash *flash)
{
    return memmem(flash->bytes, PAGE_BYTES, "\x7E\xAA\x99\x7E", 4) != NULL;
}
