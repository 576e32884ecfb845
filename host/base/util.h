// Small helpers for arithmetic, time and byte order.
#ifndef IK_BASE_UTIL_H
#define IK_BASE_UTIL_H

#include <stdint.h>
#include <time.h>

#define IK_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define IK_MIN(a, b) ((a) < (b) ? (a) : (b))
#define IK_MAX(a, b) ((a) > (b) ? (a) : (b))
#define IK_DIVIDE_UP(a, b) (((a) + (b)-1) / (b))

#define IK_NEVER UINT64_MAX

static inline uint64_t ik_monotonic_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

static inline uint32_t ik_load_le32(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static inline void ik_store_le(uint8_t *bytes, uint64_t value, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        bytes[i] = (uint8_t)(value >> (8 * i));
}

#endif
