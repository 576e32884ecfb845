// The public calls that stage colours, brightness and modes.
#include "lib/api/call.h"

static icekeys_status set_colors(icekeys *panel, int number, const uint8_t *upper,
                                 const uint8_t *lower)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, number, &keys));
    for (const struct ik_key *key = keys.first; key < keys.end; key++) {
        bool upside_down = key->place.rotation == 180;
        ik_lights_set_color(&key->port->lights, key->index, upside_down ? lower : upper,
                            upside_down ? upper : lower);
    }
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_color(icekeys *panel, int key, uint8_t red, uint8_t green, uint8_t blue)
{
    const uint8_t rgb[3] = {red, green, blue};
    return IK_CALL(panel, set_colors(panel, key, rgb, rgb));
}

static icekeys_status set_split_color(icekeys *panel, int number, const uint8_t *upper,
                                      const uint8_t *lower)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, number, &keys));
    IK_TRY(ik_require_feature(panel, &keys, IK_HAS_SPLIT_COLOR, "a colour for each half"));
    if (!upper || !lower)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT, "a colour is NULL");
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        if (key->port->settings.six_bit_color)
            return ik_fail(&panel->error, ICEKEYS_ERROR_NOT_SUPPORTED,
                           "a colour for each half is not supported with colors=64");
    return set_colors(panel, number, upper, lower);
}

icekeys_status icekeys_set_split_color(icekeys *panel, int key, const uint8_t upper[3],
                                       const uint8_t lower[3])
{
    return IK_CALL(panel, set_split_color(panel, key, upper, lower));
}

static icekeys_status set_brightness(icekeys *panel, int percent)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, ICEKEYS_ALL_KEYS, &keys));
    if (percent < 0 || percent > 100)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "a brightness of %d is out of range: give 0 to 100", percent);
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        ik_lights_set_brightness(&key->port->lights, (unsigned)percent);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_brightness(icekeys *panel, int percent)
{
    return IK_CALL(panel, set_brightness(panel, percent));
}

static icekeys_status check_modes(icekeys *panel, const struct ik_key_range *keys, unsigned which)
{
    if (which & ~(unsigned)(ICEKEYS_MODE_DISPLAY | ICEKEYS_MODE_BACKLIGHT | ICEKEYS_MODE_POSITIVE))
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "0x%X holds a mode that is unknown: use the ICEKEYS_MODE bits", which);
    IK_TRY(ik_require_feature(panel, keys, IK_HAS_ENHANCED_SET, "setting a mode"));
    if (which & ICEKEYS_MODE_POSITIVE)
        IK_TRY(ik_require_feature(panel, keys, IK_HAS_POSITIVE_MODE, "Positive Mode"));
    return ICEKEYS_OK;
}

static icekeys_status set_mode(icekeys *panel, int number, unsigned which, bool on)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, number, &keys));
    IK_TRY(check_modes(panel, &keys, which));
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        ik_lights_set_mode(&key->port->lights, key->index, which, on);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_mode(icekeys *panel, int key, unsigned which, bool on)
{
    return IK_CALL(panel, set_mode(panel, key, which, on));
}

static icekeys_status check_group(icekeys *panel, int group)
{
    if (group < 0 || group >= IK_GROUPS)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "there is no group %d: choose from 0 to %d", group, IK_GROUPS - 1);
    return ICEKEYS_OK;
}

static icekeys_status set_group(icekeys *panel, int number, int group)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, number, &keys));
    IK_TRY(ik_require_feature(panel, &keys, IK_HAS_ENHANCED_SET, "grouping"));
    IK_TRY(check_group(panel, group));
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        ik_lights_set_group(&key->port->lights, key->index, (unsigned)group);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_group(icekeys *panel, int key, int group)
{
    return IK_CALL(panel, set_group(panel, key, group));
}

static bool has_groups(const struct ik_key *key)
{
    return ik_settings_have(&key->port->settings, IK_HAS_ENHANCED_SET);
}

// On a mixed panel, keys of families without groups belong to none.
static icekeys_status set_group_mode(icekeys *panel, int group, unsigned which, bool on)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, ICEKEYS_ALL_KEYS, &keys));
    IK_TRY(check_group(panel, group));
    bool any = false;
    for (const struct ik_key *key = keys.first; key < keys.end; key++) {
        any |= has_groups(key);
        if (has_groups(key) &&
            ik_lights_group_of(&key->port->lights, key->index) == (unsigned)group)
            IK_TRY(check_modes(panel, &(struct ik_key_range){key, key + 1}, which));
    }
    if (!any)
        return ik_require_feature(panel, &keys, IK_HAS_ENHANCED_SET, "grouping");

    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        if (has_groups(key) &&
            ik_lights_group_of(&key->port->lights, key->index) == (unsigned)group)
            ik_lights_set_mode_as_group(&key->port->lights, key->index, which, on);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_group_mode(icekeys *panel, int group, unsigned which, bool on)
{
    return IK_CALL(panel, set_group_mode(panel, group, which, on));
}
