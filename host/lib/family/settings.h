// How a port's keys are driven: their family, and the settings of icekeys_options.
#ifndef IK_FAMILY_SETTINGS_H
#define IK_FAMILY_SETTINGS_H

#include "base/error.h"

struct ik_family;

struct ik_settings {
    const struct ik_family *family;
    // The part's name if it has tighter limits than its family, and otherwise the family's name.
    const char *strictest_name;
    uint32_t lowest_hz;
    // Raise a clock that is too slow for the part but not for its family, instead of refusing it.
    // Existing panel files may have such a clock.
    bool raises_clock;
    uint32_t clock_hz, pause_us, reply_timeout_us, debounce_us, contrast_percent;
    uint32_t refresh_us; // 0 for none.
    unsigned shift_pace; // A wall's shift registers run at 48 MHz / 2^shift_pace.
    bool one_lane, has_switch, enhanced, flush, nibble_write, six_bit_color, both_edges;
};

// Sets the defaults for a family or part number. `name` has `length` characters.
icekeys_status ik_settings_init(struct ik_settings *settings, const char *name, size_t length,
                                struct ik_error *error);

icekeys_status ik_settings_set(struct ik_settings *settings, const char *name, const char *value,
                               struct ik_error *error);

// Applies a list of the form "NAME=VALUE,NAME=VALUE".
icekeys_status ik_settings_parse(struct ik_settings *settings, const char *list,
                                 struct ik_error *error);

// True if these keys have all the ik_feature bits.
bool ik_settings_have(const struct ik_settings *settings, unsigned features);
// Fails with NOT_SUPPORTED, and a message that names `what`, unless the keys have those features.
icekeys_status ik_settings_require(const struct ik_settings *settings, unsigned features,
                                   const char *what, struct ik_error *error);

#endif
