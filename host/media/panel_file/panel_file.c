#include "media/panel_file/panel_file.h"

#include "base/bounds.h"
#include "base/text.h"
#include "base/util.h"
#include "media/panel_file/key_section.h"
#include "media/panel_file/port_section.h"

#include <stdio.h>
#include <string.h>

enum { FORMAT_VERSION = 1 };

static icekeys_status read_panel(const struct ik_section *section)
{
    int version = FORMAT_VERSION, gap[2] = {0};
    IK_TRY(ik_section_read_numbers(section, "version", &version, 1, 1, "1"));
    if (version != FORMAT_VERSION)
        return ik_mistake(ik_section_find(section, "version"),
                          "this icekeys reads version %d: install a later one", FORMAT_VERSION);
    IK_TRY(ik_section_check_names(section,
                                  (const char *const[]){"version", "gap", "hold", "blink-period",
                                                        "sleep", "sleep-brightness", NULL},
                                  NULL));
    struct ik_panel_file *file = section->file;
    IK_TRY(ik_section_read_amount(section, "hold", 0, INT_MAX, &file->hold_ms));
    IK_TRY(ik_section_read_amount(section, "blink-period", IK_SHORTEST_BLINK_MS, INT_MAX,
                                  &file->blink_period_ms));
    IK_TRY(ik_section_read_amount(section, "sleep", 0, INT_MAX, &file->sleep_ms));
    IK_TRY(ik_section_read_amount(section, "sleep-brightness", 0, 100, &file->sleep_brightness));
    IK_TRY(ik_section_read_numbers(section, "gap", gap, 1, 2, "8x16"));
    if (gap[0] > IK_WIDEST_GAP || gap[1] > IK_WIDEST_GAP)
        return ik_mistake(ik_section_find(section, "gap"),
                          "the gap is out of range: give 0 to %d pixels", IK_WIDEST_GAP);
    file->gap_x = gap[0];
    file->gap_y = gap[1];
    return ICEKEYS_OK;
}

static icekeys_status read_board(const struct ik_section *section)
{
    struct ik_panel_file *file = section->file;
    IK_TRY(ik_section_check_names(section, (const char *const[]){"serial", NULL}, NULL));
    const struct ik_ini_entry *serial = ik_section_find(section, "serial");
    size_t used = strlen(file->serials);
    if (serial && (!serial->value[0] || strlen(serial->value) > 100 || strchr(serial->value, ',')))
        return ik_mistake(serial, "this is no serial number: take one from \"icekeys list\"");
    if (file->board_count == IK_MAX_CHIPS)
        return ik_mistake(section->heading, "there are too many boards: a panel has at most %d",
                          IK_MAX_CHIPS);
    if (serial)
        snprintf(file->serials + used, sizeof file->serials - used, "%s%s", used ? "," : "",
                 serial->value);
    else
        file->unnamed_board_line = section->heading->line;
    file->board_count++;
    return ICEKEYS_OK;
}

// Keys are read in a pass of their own, so that they may come before their ports.
static icekeys_status read_section(const struct ik_section *section, bool keys)
{
    const char *kind = section->heading->name;
    if (!section->heading->is_heading)
        return ik_mistake(section->heading,
                          "this needs a heading above it: add one such as [port 0]");
    IK_TRY(ik_section_check_name(
        section, section->heading,
        (const char *const[]){"panel", "board", "head", "port", "tile", "key", NULL}, NULL));
    if (keys || strcasecmp(kind, "key") == 0)
        return keys && strcasecmp(kind, "key") == 0 ? ik_read_key_section(section) : ICEKEYS_OK;
    if (strcasecmp(kind, "panel") == 0)
        return read_panel(section);
    if (strcasecmp(kind, "board") == 0 || strcasecmp(kind, "head") == 0)
        return read_board(section);
    return ik_read_port_section(section, strcasecmp(kind, "tile") == 0);
}

static void unescape_texts(const struct ik_ini_file *ini)
{
    for (const struct ik_ini_entry *entry = ini->entries; entry < ini->entries + ini->count;
         entry++)
        if (strcasecmp(entry->name, "label") == 0 || strcasecmp(entry->name, "title") == 0 ||
            strcasecmp(entry->name, "size-of") == 0)
            ik_unescape(entry->value);
}

icekeys_status ik_panel_file_read(struct ik_panel_file *file, const char *path,
                                  struct ik_error *error)
{
    IK_TRY(ik_ini_read(&file->ini, path, error));
    unescape_texts(&file->ini);
    const struct ik_ini_entry *end = file->ini.entries + file->ini.count;
    for (int pass = 0; pass < 2; pass++) {
        for (struct ik_section section = {file, file->ini.entries, NULL, error};
             section.heading < end; section.heading = section.end) {
            for (section.end = section.heading + 1; section.end < end && !section.end->is_heading;)
                section.end++;
            IK_TRY(read_section(&section, pass == 1));
        }
        if (file->port_count == 0)
            return ik_ini_fail(&file->ini, 1, error,
                               "there is no port: add [port 0] with a family and a grid");
        if (pass == 0 && file->has_tiles)
            ik_number_in_reading_order(file);
    }
    return ICEKEYS_OK;
}
