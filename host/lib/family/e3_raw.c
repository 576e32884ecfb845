// Raw bytes for E3 keys. These have no select, and find a byte by its leading 0. So half a
// command, an unknown one or a stray top bit could make a key take later bytes for a read.
// Only whole, known commands pass.
#include "lib/family/e3_commands.h"

#include "base/util.h"

// Each of these gives the length of the command that `bytes` begin, or 0 if it is unknown.

static size_t extended_length(const struct ik_settings *settings, const uint8_t *bytes,
                              size_t count)
{
    if (!settings->enhanced)
        return 0;
    if (count < 2 || bytes[1] == E3_NOOP)
        return 2;
    if (bytes[1] == E3_SET_MODE ||
        (bytes[1] == E3_SET_DISPLAY_PARAM && settings->family->features & IK_HAS_DISPLAY_PARAM))
        return 3;
    if (bytes[1] == E3_WRITE_BYTES && (count < 3 || bytes[2] == 0xFF))
        return 3 + settings->family->eight_bit_write_bytes;
    return 0;
}

static size_t command_length(const struct ik_settings *settings, const uint8_t *bytes, size_t count)
{
    size_t length = 1;
    switch (bytes[0]) {
    case E3_WRITE_NIBBLES:
        while (length < count && bytes[length] <= 0x0F)
            length++;
        return IK_MAX(length, 5);
    case E3_SET_COLOR:
        return 2;
    case E3_SET_RGB:
        return 4;
    case E3_END:
        return 1;
    case E3_SET_SEGMENTS:
        return settings->family->features & IK_HAS_SPLIT_COLOR ? 10 : 0;
    case E3_EXTENDED:
        return extended_length(settings, bytes, count);
    default:
        return 0;
    }
}

static uint8_t widest_argument(uint8_t command)
{
    if (command == E3_EXTENDED)
        return 0xFF;
    if (command == E3_WRITE_NIBBLES)
        return 0x0F;
    return command == E3_SET_COLOR ? 0x3F : 0x7F;
}

static icekeys_status add_command(struct ik_raw *raw, const uint8_t *bytes, size_t length,
                                  struct ik_error *error)
{
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && bytes[i] > widest_argument(bytes[0]))
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "raw byte %zu is %02X, but command %02X takes at most %02X",
                           raw->count + 1, bytes[i], bytes[0], widest_argument(bytes[0]));
        ik_raw_add(raw, bytes[i], false, 0);
    }
    raw->needs_all_keys |= bytes[0] == E3_EXTENDED && bytes[1] == E3_WRITE_BYTES;
    if (bytes[0] == E3_END)
        raw->words[raw->count - 1].gap_us = E3_AFTER_END_US;
    if (bytes[0] == E3_EXTENDED && bytes[1] == E3_SET_MODE)
        raw->words[raw->count - 1].gap_us = E3_AFTER_MODE_US;
    return ICEKEYS_OK;
}

icekeys_status ik_e3_check_raw(const struct ik_settings *settings, const struct ik_slot *slot,
                               const uint8_t *bytes, size_t count, struct ik_raw *raw,
                               struct ik_error *error)
{
    (void)slot;
    uint8_t last = 0;
    for (size_t at = 0, length = 0; at < count; at += length) {
        last = bytes[at];
        length = command_length(settings, bytes + at, count - at);
        if (last == E3_READ_ID || last == E3_READ_SERIAL)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "raw byte %zu, %02X, would start a read: use ids for that", at + 1,
                           last);
        if (length == 0)
            return ik_fail(error, ICEKEYS_ERROR_NOT_SUPPORTED,
                           "raw byte %zu, %02X, begins a command that is not supported by these %s "
                           "keys",
                           at + 1, last, settings->family->name);
        if (length > count - at)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "the raw bytes end within command %02X: it takes %zu", last, length);
        IK_TRY(add_command(raw, bytes + at, length, error));
    }
    if (last != E3_END)
        ik_raw_add(raw, E3_END, false, E3_AFTER_END_US);
    return ICEKEYS_OK;
}
