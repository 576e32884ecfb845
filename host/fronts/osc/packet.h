// Takes a datagram apart into its OSC messages. Bundles are flattened, and their time tags ignored.
#ifndef IK_FRONTS_OSC_PACKET_H
#define IK_FRONTS_OSC_PACKET_H

#include <lo/lo.h>
#include <stdbool.h>

enum {
    OSC_LARGEST_PACKET = 65536, // UDP cannot carry more.
    // In a bundle, a message takes at least four bytes each for its size, address and types.
    OSC_MOST_MESSAGES = OSC_LARGEST_PACKET / 12,
    OSC_DEEPEST_BUNDLE = 16,
};

struct osc_message {
    const char *address, *types; // They point into the datagram. `types` has no comma.
    lo_message arguments;        // NULL if a type is one that no address takes, such as a blob.
};

// Starts zeroed.
struct osc_packet {
    struct osc_message messages[OSC_MOST_MESSAGES];
    size_t count;
};

// Replaces the packet's messages. `bytes` must stay unchanged while they are used. Returns NULL on
// success. If any part is malformed, it returns the reason, and the packet has no messages.
const char *osc_packet_parse(struct osc_packet *packet, char *bytes, size_t size);
void osc_packet_clear(struct osc_packet *packet);

#endif
