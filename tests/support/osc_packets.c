#include "tests/support/osc_packets.h"

enum { LARGEST = 65536 };

static _Alignas(uint32_t) char ring[(1 << 20) + 2 * LARGEST];
static size_t used;

static struct datagram begin(void)
{
    used = used + LARGEST > sizeof ring ? 0 : used;
    return (struct datagram){ring + used, 0};
}

static void add_bytes(struct datagram *datagram, const void *bytes, size_t count)
{
    size_t padded = 4 * IK_DIVIDE_UP(count, 4);
    require(datagram->size + padded <= LARGEST, "the datagram is too large");
    memset(ring + used, 0, padded);
    memcpy(ring + used, bytes, count);
    datagram->size += padded;
    used += padded;
}

static void add_big_endian(struct datagram *datagram, uint64_t value, size_t count)
{
    uint8_t bytes[8];
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(value >> 8 * (count - 1 - i));
    add_bytes(datagram, bytes, count);
}

static void add_real(struct datagram *datagram, double value, bool is_double)
{
    const union {
        float real;
        uint32_t bits;
    } narrow = {(float)value};
    const union {
        double real;
        uint64_t bits;
    } wide = {value};
    add_big_endian(datagram, is_double ? wide.bits : narrow.bits, is_double ? 8 : 4);
}

static void add_string(struct datagram *datagram, const char *text)
{
    add_bytes(datagram, text, strlen(text) + 1);
}

struct datagram message_of(const char *address, const char *types, ...)
{
    struct datagram datagram = begin();
    char tags[128];
    snprintf(tags, sizeof tags, ",%s", types);
    add_string(&datagram, address);
    add_string(&datagram, tags);
    va_list arguments;
    va_start(arguments, types);
    for (; *types; types++) {
        if (*types == 'i')
            add_big_endian(&datagram, (uint32_t)va_arg(arguments, int), 4);
        else if (*types == 'h')
            add_big_endian(&datagram, (uint64_t)va_arg(arguments, long long), 8);
        else if (*types == 'f' || *types == 'd')
            add_real(&datagram, va_arg(arguments, double), *types == 'd');
        else if (*types == 's' || *types == 'S')
            add_string(&datagram, va_arg(arguments, const char *));
    }
    va_end(arguments);
    return datagram;
}

struct datagram bundle_of_array(const struct datagram *parts, size_t count)
{
    struct datagram datagram = begin();
    add_string(&datagram, "#bundle");
    add_big_endian(&datagram, 1, 8);
    for (size_t i = 0; i < count; i++) {
        add_big_endian(&datagram, parts[i].size, 4);
        add_bytes(&datagram, parts[i].bytes, parts[i].size);
    }
    return datagram;
}
