// The CRC takes eight bytes a step, because every byte of a 40 MB/s link passes through it.
#include "lib/link/crc32.h"

#include "base/util.h"

#include <pthread.h>

static uint32_t tables[8][256];

static void fill_tables(void)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int slice = 0; slice < 8; slice++) {
            for (int bit = 0; bit < 8; bit++)
                crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320U : 0);
            tables[slice][byte] = crc;
        }
    }
}

static uint32_t fold(uint32_t word, int first_table)
{
    return tables[first_table + 3][word & 0xFF] ^ tables[first_table + 2][word >> 8 & 0xFF] ^
           tables[first_table + 1][word >> 16 & 0xFF] ^ tables[first_table][word >> 24];
}

uint32_t ik_crc32(const void *data, size_t length)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_tables);

    const uint8_t *bytes = data;
    uint32_t crc = UINT32_MAX;
    for (; length >= 8; length -= 8, bytes += 8)
        crc = fold(crc ^ ik_load_le32(bytes), 4) ^ fold(ik_load_le32(bytes + 4), 0);
    for (; length > 0; length--)
        crc = crc >> 8 ^ tables[0][(crc ^ *bytes++) & 0xFF];
    return ~crc;
}
