#ifndef IK_LINK_CRC32_H
#define IK_LINK_CRC32_H

#include <stddef.h>
#include <stdint.h>

// The CRC-32 of Ethernet and zlib.
uint32_t ik_crc32(const void *data, size_t length);

#endif
