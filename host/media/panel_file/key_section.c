#include "media/panel_file/key_section.h"

#include "base/util.h"
#include "media/panel_file/osc_message.h"
#include "style/color.h"

static const struct ik_ini_entry *newer(const struct ik_section *section, const char *name,
                                        const struct ik_ini_entry *before)
{
    const struct ik_ini_entry *entry = ik_section_find(section, name);
    return entry ? entry : before;
}

icekeys_status ik_read_style(const struct ik_section *section, struct ik_file_key *key)
{
    struct ik_error wrong;
    const struct ik_ini_entry *color = ik_section_find(section, "color");
    if (color && ik_parse_color(color->value, key->color, &wrong) != ICEKEYS_OK)
        return ik_mistake(color, "%s", wrong.text);
    const struct ik_ini_entry *blink = ik_section_find(section, "blink");
    if (blink && ik_parse_blink(blink->value, &key->blinks, key->blink_color, &wrong) != ICEKEYS_OK)
        return ik_mistake(blink, "%s", wrong.text);
    IK_TRY(ik_section_read_amount(section, "hold", 0, INT_MAX, &key->hold_ms));
    key->has_color |= color != NULL;
    key->font_entry = newer(section, "font", key->font_entry);
    key->size_entry = newer(section, "size", key->size_entry);
    for (const char *const *name = IK_STYLE_NAMES; *name; name++) {
        const struct ik_ini_entry *entry = ik_section_find(section, *name);
        if (entry && ik_style_set(&key->style, *name, *name, entry->value, &wrong) != ICEKEYS_OK)
            return ik_mistake(entry, "%s", wrong.text);
        key->style_line = entry ? entry->line : key->style_line;
    }
    return ICEKEYS_OK;
}

static icekeys_status check_osc_message(const struct ik_section *section, const char *name)
{
    const struct ik_ini_entry *entry = ik_section_find(section, name);
    struct ik_osc_message message;
    struct ik_error wrong;
    if (entry && ik_osc_message_parse(&message, entry->value, &wrong) != ICEKEYS_OK)
        return ik_mistake(entry, "%s", wrong.text);
    return ICEKEYS_OK;
}

static icekeys_status describe_key(const struct ik_section *section, struct ik_file_key *key)
{
    const struct ik_ini_entry *name = ik_section_find(section, "name");
    int at[2] = {key->column, key->row};
    IK_TRY(ik_section_read_numbers(section, "at", at, 2, 2, "4,0"));
    IK_TRY(ik_section_read_numbers(section, "rotation", &key->rotation, 1, 1, "180"));
    const struct ik_ini_entry *placing[] = {ik_section_find(section, "at"), name,
                                            ik_section_find(section, "rotation")};
    for (size_t i = 0; i < IK_COUNT(placing); i++)
        if (placing[i] && (i < 2 || key->rotation % 90 != 0 || key->rotation > 270))
            key->line = placing[i]->line;

    key->column = at[0];
    key->row = at[1];
    key->name = name ? name->value : key->name;
    key->label = newer(section, "label", key->label);
    key->picture = newer(section, "picture", key->picture);
    key->osc_press = newer(section, "osc-press", key->osc_press);
    key->osc_release = newer(section, "osc-release", key->osc_release);
    return ik_read_style(section, key);
}

icekeys_status ik_read_key_section(const struct ik_section *section)
{
    static const char *const names[] = {"name",      "at",          "rotation", "label",
                                        "picture",   "color",       "blink",    "hold",
                                        "osc-press", "osc-release", NULL};
    struct ik_panel_file *file = section->file;
    int range[2] = {0};
    IK_TRY(ik_section_check_names(section, names, IK_STYLE_NAMES));
    IK_TRY(check_osc_message(section, "osc-press"));
    IK_TRY(check_osc_message(section, "osc-release"));
    int count = ik_read_numbers(section->heading->value, "-", range, 2);
    if (count == 0 || range[count - 1] < range[0] || range[count - 1] >= file->key_count)
        return ik_mistake(
            section->heading,
            "there is no key %s: the ports have keys 0 to %d, as in [key 5] or [key 0-3]",
            section->heading->value, file->key_count - 1);
    for (int key = range[0]; key <= range[count - 1]; key++)
        IK_TRY(describe_key(section, &file->keys[key]));
    return ICEKEYS_OK;
}
