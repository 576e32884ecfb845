// How a port's keys are driven: their family, and the settings of icekeys_options.
#ifndef IK_FAMILY_SETTINGS_H
#define IK_FAMILY_SETTINGS_H

#include "base/error.h"

struct ik_family;

struct ik_settings {
    const struct ik_family *family;
    // The part's name if it has tighter limits than its family, and otherwise the family's name. An
    // error about the clock's range gives this name, and it chooses a virtual board's key model.
    const char *strictest_name;
    uint32_t lowest_hz; // The slowest clock that the part allows.
    // Accept a clock that is too slow for the part but not for its family, so that it can be raised
    // later. icekeys_layout_add_port() sets this, because existing panel files may have such a
    // clock.
    bool raises_clock;

    // The settings of docs/families.md. A comment gives the setting's name where that differs.
    uint32_t clock_hz;
    uint32_t pause_us; // gap: the pause after each picture on NKK keys.
    uint32_t reply_timeout_us, debounce_us, contrast_percent;
    uint32_t refresh_us; // 0 for none.
    unsigned shift_pace; // shift: a wall's shift registers run at 48 MHz / 2^shift_pace.
    bool one_lane;       // lanes=1: do not use the link's second lane.
    bool slow_ribbon;    // ribbon=12M: halve the clock of a head's ribbons.
    bool has_switch;     // switches: false for displays that cannot be pressed.
    bool enhanced;       // Use E3's enhanced commands, which some SB6432 keys lack.
    bool flush;          // A resynchronisation first ends any half-sent E3 command.
    bool nibble_write;   // write=nibbles: send E3 pictures with the 4-bit write command.
    bool six_bit_color;  // colors=64: use E3's command for 64 colours, and not its RGB one.
    bool both_edges;     // edge=both: hold data steady at both edges of the key clock.
};

// Sets the defaults for a family or part number. `name` has `length` characters.
icekeys_status ik_settings_init(struct ik_settings *settings, const char *name, size_t length,
                                struct ik_error *error);

icekeys_status ik_settings_set(struct ik_settings *settings, const char *name, const char *value,
                               struct ik_error *error);

// Applies a list of the form "NAME=VALUE,NAME=VALUE".
icekeys_status ik_settings_parse(struct ik_settings *settings, const char *list,
                                 struct ik_error *error);

// True if these keys have all of `features`, which are IK_HAS_* bits from family.h.
bool ik_settings_have(const struct ik_settings *settings, unsigned features);
// Fails with NOT_SUPPORTED, and a message that names `what`, unless the keys have those features.
icekeys_status ik_settings_require(const struct ik_settings *settings, unsigned features,
                                   const char *what, struct ik_error *error);

#endif
