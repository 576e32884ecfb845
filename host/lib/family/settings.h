// How a port's keys are driven: their family, and the settings of icekeys_options.
#ifndef IK_FAMILY_SETTINGS_H
#define IK_FAMILY_SETTINGS_H

#include "base/error.h"

struct ik_family;

struct ik_settings {
    const struct ik_family *family;
    const char *strictest_name; // The part's, if it allows less than its family. Else the family's.
    uint32_t lowest_hz;
    bool
        raises_clock; // A clock that only the part forbids is raised, as stored files may have one.
    uint32_t clock_hz, pause_us, reply_timeout_us, debounce_us, contrast_percent;
    uint32_t refresh_us; // 0 for none.
    unsigned shift_pace; // A wall's chains run at 48 MHz over 2 to this power.
    bool one_lane, has_switch, enhanced, flush, nibble_write, six_bit_color, both_edges;
};

// The defaults for a family or part number, of which `name` has `length` characters.
icekeys_status ik_settings_init(struct ik_settings *settings, const char *name, size_t length,
                                struct ik_error *error);

icekeys_status ik_settings_set(struct ik_settings *settings, const char *name, const char *value,
                               struct ik_error *error);

// "NAME=VALUE,NAME=VALUE"
icekeys_status ik_settings_parse(struct ik_settings *settings, const char *list,
                                 struct ik_error *error);

// True if these keys have all the ik_feature bits.
bool ik_settings_have(const struct ik_settings *settings, unsigned features);
// NOT_SUPPORTED, naming `what`, unless they have.
icekeys_status ik_settings_require(const struct ik_settings *settings, unsigned features,
                                   const char *what, struct ik_error *error);

#endif
