#include "fronts/osc/packet.h"

#include <arpa/inet.h>
#include <string.h>

static const char BUNDLE[8] = "#bundle";
enum { WORD = 4, BUNDLE_HEADER = sizeof BUNDLE + sizeof(lo_timetag) };

// Only these types reach liblo. It would take a sound message with a colour or an array for a
// malformed one, and it reads the size of a blob before it checks that the size is there.
static const char READABLE_TYPES[] = "ihfdsSTFNIcmt";

static const char *add_message(struct osc_packet *packet, char *bytes, size_t size)
{
    if (size == 0 || bytes[0] != '/')
        return "it is neither an OSC message nor a bundle";
    size_t types_at = (strnlen(bytes, size) / WORD + 1) * WORD;
    if (types_at >= size || bytes[types_at] != ',' || !memchr(bytes + types_at, 0, size - types_at))
        return "a message has no list of types";
    struct osc_message message = {bytes, bytes + types_at + 1, NULL};
    if (!message.types[strspn(message.types, READABLE_TYPES)]) {
        message.arguments = lo_message_deserialise(bytes, size, NULL);
        if (!message.arguments)
            return "a message's padding is wrong, or its arguments do not match its types";
    }
    packet->messages[packet->count++] = message;
    return NULL;
}

// liblo takes bundles apart only in its own server, which recurses without a limit and holds back
// messages with a later time tag. This loop keeps the end of each open bundle on a small stack.
static const char *add_elements(struct osc_packet *packet, char *bytes, size_t size)
{
    size_t ends[OSC_DEEPEST_BUNDLE], depth = 0;
    for (size_t at = 0, length = size;;) {
        if (length % WORD != 0)
            return "its size, or that of a part, is not a multiple of four bytes";
        if (length >= BUNDLE_HEADER && memcmp(bytes + at, BUNDLE, sizeof BUNDLE) == 0) {
            if (depth == OSC_DEEPEST_BUNDLE)
                return "its bundles are nested too deeply";
            ends[depth++] = at + length;
            at += BUNDLE_HEADER;
        } else {
            const char *fault = add_message(packet, bytes + at, length);
            if (fault)
                return fault;
            at += length;
        }
        while (depth > 0 && at == ends[depth - 1])
            depth--;
        if (depth == 0)
            return NULL;

        uint32_t declared = 0;
        memcpy(&declared, bytes + at, WORD);
        at += WORD;
        length = ntohl(declared);
        if (length > ends[depth - 1] - at)
            return "a part is larger than its bundle";
    }
}

const char *osc_packet_parse(struct osc_packet *packet, char *bytes, size_t size)
{
    osc_packet_clear(packet);
    const char *fault =
        size > OSC_LARGEST_PACKET ? "it is too large" : add_elements(packet, bytes, size);
    if (fault)
        osc_packet_clear(packet);
    return fault;
}

void osc_packet_clear(struct osc_packet *packet)
{
    for (size_t i = 0; i < packet->count; i++)
        if (packet->messages[i].arguments)
            lo_message_free(packet->messages[i].arguments);
    packet->count = 0;
}
