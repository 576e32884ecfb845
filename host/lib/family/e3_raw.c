// Raw bytes for E3 keys. These have no select, and find a byte by its leading 0. So half a
// command, an unknown one or a stray top bit could make a key take later bytes for a read.
// Only whole, known commands pass, with the values that the datasheets allow.
#include "lib/family/e3_commands.h"

#include "base/util.h"

// The next two functions return the length of the command at `bytes`, or 0 if it is unknown.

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

// The fault_in functions return why the datasheets forbid a command's values, or NULL.

static const char *fault_in_nibbles(const struct ik_family *family, size_t address,
                                    const uint8_t *nibbles, size_t count)
{
    if (address + count > (size_t)E3_NIBBLES_A_COLUMN * family->width)
        return "it writes beyond the display memory";
    bool has_dummy_nibbles = family->height < 4 * E3_NIBBLES_A_COLUMN;
    for (size_t i = 0; i < count && has_dummy_nibbles; i++) {
        if (nibbles[i] > 0x0F)
            return "each of its pixel bytes is at most 0F";
        if (nibbles[i] != 0 && (address + i) % E3_NIBBLES_A_COLUMN / 2 == 2)
            return "nibbles 4 and 5 of each column must be 00";
    }
    return NULL;
}

static const char *fault_in_color(const uint8_t rgb[3])
{
    bool mixed = (rgb[0] > 0) + (rgb[1] > 0) + (rgb[2] > 0) > 1;
    for (int channel = 0; channel < 3 && mixed; channel++)
        if (rgb[channel] > 0 && rgb[channel] < E3_FIRST_CALIBRATED_LEVEL)
            return "levels 01 to 09 are allowed only while a single channel is lit";
    return NULL;
}

static const char *fault_in_segments(const uint8_t levels[9])
{
    if (levels[6] || levels[7] || levels[8])
        return "its last three bytes must be 00";
    return fault_in_color(levels) ? fault_in_color(levels) : fault_in_color(levels + 3);
}

static const char *fault_in_extended(const struct ik_family *family, const uint8_t *bytes)
{
    if (bytes[1] == E3_SET_MODE && bytes[2] & 0x10 && !(family->features & IK_HAS_POSITIVE_MODE))
        return "bit 4 of the mode is reserved";
    if (bytes[1] == E3_SET_DISPLAY_PARAM && bytes[2] > 0x1F)
        return "the display parameter is at most 1F";
    if (bytes[1] == E3_WRITE_BYTES)
        return fault_in_nibbles(family, 0, bytes + 3, family->eight_bit_write_bytes);
    return NULL;
}

static const char *fault_in(const struct ik_family *family, const uint8_t *bytes, size_t length)
{
    switch (bytes[0]) {
    case E3_WRITE_NIBBLES:
        return fault_in_nibbles(family, (size_t)(bytes[1] << 8 | bytes[2] << 4 | bytes[3]),
                                bytes + 4, length - 4);
    case E3_SET_RGB:
        return fault_in_color(bytes + 1);
    case E3_SET_SEGMENTS:
        return fault_in_segments(bytes + 1);
    case E3_EXTENDED:
        return fault_in_extended(family, bytes);
    default:
        return NULL;
    }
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
        raw->words[raw->count - 1].pause_us = E3_AFTER_END_US;
    if (bytes[0] == E3_EXTENDED && bytes[1] == E3_SET_MODE)
        raw->words[raw->count - 1].pause_us = E3_AFTER_MODE_US;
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
        const char *fault = fault_in(settings->family, bytes + at, length);
        if (fault)
            return ik_refuse_raw(error, last, fault);
    }
    if (last != E3_END)
        ik_raw_add(raw, E3_END, false, E3_AFTER_END_US);
    return ICEKEYS_OK;
}
