#include "lib/family/settings.h"

#include "base/util.h"
#include "lib/family/family.h"

#include <stdio.h>
#include <string.h>

static const struct part {
    const char *name;
    const struct ik_family *family;
    bool display_only;
    uint32_t lowest_hz; // 0 unless the part needs a faster clock than its family.
} PARTS[] = {
    {"sb6432", .family = &ik_sb6432},
    {"sb6432-b", .family = &ik_sb6432},
    {"sd3624", .family = &ik_sd3624},
    {"sd3624-b", .family = &ik_sd3624},
    {"nkk64x32", .family = &ik_nkk64x32},
    {"is15ebfp4rgb", .family = &ik_nkk64x32},
    {"is15ebfp4rgb-09yn", .family = &ik_nkk64x32},
    {"is15esbfp4rgb", .family = &ik_nkk64x32},
    {"is01ebfrgb", &ik_nkk64x32, .display_only = true},
    {"rgb16", .family = &ik_rgb16},
    {"rgb16t", .family = &ik_rgb16},
    {"lc24", .family = &ik_lc24},
    {"lc24.2", .family = &ik_lc24},
    {"sd3624-legacy", &ik_lc24, .lowest_hz = 128000},
};

icekeys_status ik_settings_init(struct ik_settings *settings, const char *name, size_t length,
                                struct ik_error *error)
{
    for (const struct part *part = PARTS; part < PARTS + IK_COUNT(PARTS); part++) {
        if (strlen(part->name) != length || strncasecmp(part->name, name, length) != 0)
            continue;
        *settings = (struct ik_settings){
            .family = part->family,
            .strictest_name = part->lowest_hz ? part->name : part->family->name,
            .lowest_hz = IK_MAX(part->lowest_hz, part->family->lowest_hz),
            .clock_hz = part->family->top_hz,
            .pause_us = 16000,
            .reply_timeout_us = 10000,
            .debounce_us = 20000,
            .contrast_percent = 25,
            .has_switch = !part->display_only,
            .enhanced = true,
            .flush = true,
            .nibble_write = part->family == &ik_sd3624,
            .both_edges = part->family->framed,
        };
        return ICEKEYS_OK;
    }
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                   "unknown key family \"%.*s\": choose from sb6432, sd3624, nkk64x32, rgb16, lc24",
                   (int)IK_MIN(length, 64), name);
}

// A setting is a choice of two words, a number, or one of the two frequencies.
static const struct setting {
    const char *name;
    unsigned feature;     // The IK_HAS_* bit that the keys need for this setting, or 0.
    unsigned offset;      // Of its member in ik_settings.
    const char *words[2]; // For false and true.
    // The user's number must be from `least` to `most`, and is stored multiplied by `scale`.
    uint32_t scale, least, most;
    bool zero_is_off; // 0 is allowed too.
} SETTINGS[] = {
#define AT(member) offsetof(struct ik_settings, member)
    {"clock", 0, AT(clock_hz), .scale = 1},
    {"shift", 0, AT(shift_pace), .scale = 1},
    {"lanes", 0, AT(one_lane), .words = {"2", "1"}},
    {"ribbon", 0, AT(slow_ribbon), .words = {"24M", "12M"}},
    {"debounce", 0, AT(debounce_us), .scale = 1000, 1, 500},
    {"refresh", 0, AT(refresh_us), .scale = 1000, 20, 30000, .zero_is_off = true},
    {"switches", 0, AT(has_switch), .words = {"no", "yes"}},
    {"enhanced", IK_HAS_BASIC_VARIANT, AT(enhanced), .words = {"no", "yes"}},
    {"write", IK_HAS_E3_COMMANDS, AT(nibble_write), .words = {"bytes", "nibbles"}},
    {"colors", IK_HAS_E3_COMMANDS, AT(six_bit_color), .words = {"rgb", "64"}},
    {"flush", IK_HAS_E3_COMMANDS, AT(flush), .words = {"no", "yes"}},
    {"reply-timeout", IK_HAS_E3_COMMANDS, AT(reply_timeout_us), .scale = 1000, 1, 65},
    {"edge", IK_HAS_UNCONFIRMED_EDGE, AT(both_edges), .words = {"falling", "both"}},
    {"gap", IK_HAS_PICTURE_PAUSE, AT(pause_us), .scale = 1000, 0, 100},
    {"contrast", IK_HAS_FREQUENCY_REGISTER, AT(contrast_percent), .scale = 1, 25, 100},
#undef AT
};

// Returns -1 if there is no number. strtod() is avoided, because its decimal point depends on the
// application's locale.
static double parse_decimal(const char **text)
{
    double value = 0, weight = 1;
    size_t digits = 0;
    for (bool fraction = false; (**text >= '0' && **text <= '9') || (**text == '.' && !fraction);
         ++*text) {
        if (**text == '.') {
            fraction = true;
            continue;
        }
        value = 10 * value + (**text - '0');
        weight *= fraction ? 10 : 1;
        digits++;
    }
    return digits > 0 && digits < 16 ? value / weight : -1;
}

// Returns a negative value if the text is not a frequency.
static double parse_hz(const char *text)
{
    double hz = parse_decimal(&text);
    if (*text && strchr("kKmM", *text))
        hz *= strchr("kK", *text++) ? 1e3 : 1e6;
    return *text && strcasecmp(text, "hz") != 0 ? -1 : hz;
}

static icekeys_status set_shift(struct ik_settings *settings, const char *value,
                                struct ik_error *error)
{
    for (unsigned pace = 0; pace < 4; pace++) {
        if (parse_hz(value) == (48000000 >> pace)) {
            settings->shift_pace = pace;
            return ICEKEYS_OK;
        }
    }
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "shift=%s is unknown: give 48M, 24M, 12M or 6M",
                   value);
}

static icekeys_status set_clock(struct ik_settings *settings, const char *value,
                                struct ik_error *error)
{
    const struct ik_family *family = settings->family;
    double hz = parse_hz(value);
    if (hz < (settings->raises_clock ? family->lowest_hz : settings->lowest_hz) ||
        hz > family->top_hz)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "clock=%s is outside the range of %s keys: give %uk to %uM", value,
                       settings->strictest_name, settings->lowest_hz / 1000,
                       family->top_hz / 1000000);
    settings->clock_hz = (uint32_t)(hz + 0.5);
    return ICEKEYS_OK;
}

static icekeys_status set_number(uint32_t *member, const struct setting *setting, const char *value,
                                 struct ik_error *error)
{
    const char *rest = value;
    double number = parse_decimal(&rest);
    bool in_ms = setting->scale == 1000;
    bool off = setting->zero_is_off && number == 0;
    if ((*rest && strcasecmp(rest, in_ms ? "ms" : "%") != 0) || (number < setting->least && !off) ||
        number > setting->most)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "%s=%s is out of range: give %u to %u %s%s",
                       setting->name, value, setting->least, setting->most,
                       in_ms ? "milliseconds" : "percent",
                       setting->zero_is_off ? ", or 0 for none" : "");
    *member = (uint32_t)(number * setting->scale + 0.5);
    return ICEKEYS_OK;
}

static icekeys_status set_choice(bool *member, const struct setting *setting, const char *value,
                                 struct ik_error *error)
{
    bool second = strcasecmp(value, setting->words[1]) == 0;
    if (!second && strcasecmp(value, setting->words[0]) != 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "%s=%s is unknown: give %s or %s",
                       setting->name, value, setting->words[0], setting->words[1]);
    *member = second;
    return ICEKEYS_OK;
}

icekeys_status ik_settings_set(struct ik_settings *settings, const char *name, const char *value,
                               struct ik_error *error)
{
    char known[192] = "";
    for (const struct setting *setting = SETTINGS; setting < SETTINGS + IK_COUNT(SETTINGS);
         setting++) {
        size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", setting->name);
        if (strcasecmp(name, setting->name) != 0)
            continue;

        IK_TRY(ik_settings_require(settings, setting->feature, setting->name, error));
        void *member = (char *)settings + setting->offset;
        if (member == &settings->clock_hz)
            return set_clock(settings, value, error);
        if (member == &settings->shift_pace)
            return set_shift(settings, value, error);
        return setting->words[0] ? set_choice(member, setting, value, error)
                                 : set_number(member, setting, value, error);
    }
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "unknown setting \"%s\": choose from %s", name,
                   known);
}

icekeys_status ik_settings_parse(struct ik_settings *settings, const char *list,
                                 struct ik_error *error)
{
    while (*(list += strspn(list, ", "))) {
        char item[64];
        size_t length = strcspn(list, ", ");
        snprintf(item, sizeof item, "%.*s", (int)IK_MIN(length, sizeof item), list);
        char *equals = strchr(item, '=');
        if (!equals || length >= sizeof item)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "\"%s\" is not a setting: write NAME=VALUE, as in clock=500k", item);
        *equals = '\0';
        IK_TRY(ik_settings_set(settings, item, equals + 1, error));
        list += length;
    }
    return ICEKEYS_OK;
}

bool ik_settings_have(const struct ik_settings *settings, unsigned features)
{
    unsigned turned_off = settings->enhanced ? 0 : IK_HAS_ENHANCED_SET;
    return (features & (~settings->family->features | turned_off)) == 0;
}

icekeys_status ik_settings_require(const struct ik_settings *settings, unsigned features,
                                   const char *what, struct ik_error *error)
{
    const struct ik_family *family = settings->family;
    if (ik_settings_have(settings, features))
        return ICEKEYS_OK;
    return ik_fail(error, ICEKEYS_ERROR_NOT_SUPPORTED, "%s is not supported by %s keys%s", what,
                   family->name, features & ~family->features ? "" : " with enhanced=no");
}
