// Writes OSC packets byte by byte, so that tests do not depend on the library that reads them.
#ifndef OSC_PACKETS_H
#define OSC_PACKETS_H

#include "tests/support/testing.h"

struct datagram {
    char *bytes;
    size_t size;
};

// Takes an int for i, a long long for h, a double for f and d, and a string for s and S. Other
// types get no data. A datagram lasts until 1 MiB of later ones have been made.
struct datagram message_of(const char *address, const char *types, ...);

struct datagram bundle_of_array(const struct datagram *parts, size_t count);
#define bundle_of(...)                                      \
    bundle_of_array((const struct datagram[]){__VA_ARGS__}, \
                    IK_COUNT(((const struct datagram[]){__VA_ARGS__})))

#endif
