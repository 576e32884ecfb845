#include "media/panel_file/panel_file.h"

#include "base/bounds.h"
#include "base/text.h"
#include "base/util.h"
#include "media/panel_file/key_section.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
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

static const char *const PORT_NAMES[] = {
    "family", "grid",     "at",       "holes",    "rotation", "color", "blink",  "hold",
    "clock",  "debounce", "refresh",  "switches", "enhanced", "write", "colors", "reply-timeout",
    "edge",   "gap",      "contrast", "shift",    "flush",    "lanes", NULL};
enum { FIRST_SETTING = 8 };

enum { LONGEST_VALUE = 14, LONGEST_SETTING = sizeof ",reply-timeout=" + LONGEST_VALUE };
static_assert((IK_COUNT(PORT_NAMES) - FIRST_SETTING) * LONGEST_SETTING <= IK_FILE_SETTINGS_BYTES,
              "a port must have room for all its settings");

static icekeys_status try_settings(const struct ik_file_port *port)
{
    icekeys_layout *trial = icekeys_layout_new();
    icekeys_status status = icekeys_layout_add_port(trial, 0, 0, port->family, port->settings);
    icekeys_layout_free(trial);
    return status;
}

// Adds and checks the settings one at a time, so that an error names the right line.
static icekeys_status read_settings(const struct ik_section *section, struct ik_file_port *port)
{
    const struct ik_ini_entry *culprit = ik_section_find(section, "family");
    icekeys_status status = try_settings(port);
    for (int i = FIRST_SETTING; PORT_NAMES[i] && status == ICEKEYS_OK; i++) {
        const struct ik_ini_entry *entry = ik_section_find(section, PORT_NAMES[i]);
        if (!entry)
            continue;
        char *end = strchr(port->settings, '\0');
        end += sprintf(end, ",%s=", PORT_NAMES[i]);
        for (size_t at = 0; entry->value[at] && at < LONGEST_VALUE; at++)
            if (entry->value[at] != ' ')
                *end++ = (char)(entry->value[at] == ',' ? '?' : entry->value[at]);
        culprit = entry;
        status = try_settings(port);
    }
    return status == ICEKEYS_OK ? ICEKEYS_OK : ik_mistake(culprit, "%s", icekeys_error(NULL));
}

static bool is_hole(const int *holes, int count, int column, int row)
{
    for (int i = 0; i < count; i += 2)
        if (holes[i] == column && holes[i + 1] == row)
            return true;
    return false;
}

// A port's keys fill its grid in reading order. Without an "at" entry, the grid goes below the
// earlier ports.
static icekeys_status place_keys(const struct ik_section *section, struct ik_file_port *port)
{
    struct ik_panel_file *file = section->file;
    int grid[2] = {0}, at[2] = {0}, rotation = 0, holes[1024];
    for (int i = 0; i < file->key_count; i++)
        at[1] = IK_MAX(at[1], file->keys[i].row + 1);
    IK_TRY(ik_section_read_numbers(section, "grid", grid, 2, 2, "4x2"));
    IK_TRY(ik_section_read_numbers(section, "at", at, 2, 2, "4,0"));
    IK_TRY(ik_section_read_numbers(section, "rotation", &rotation, 1, 1, "180"));
    if (rotation % 90 != 0 || rotation > 270)
        return ik_mistake(ik_section_find(section, "rotation"),
                          "a rotation of %d is not possible: give 0, 90, 180 or 270", rotation);

    const struct ik_ini_entry *hole_list = ik_section_find(section, "holes");
    int hole_numbers =
        hole_list ? ik_read_numbers(hole_list->value, ",", holes, IK_COUNT(holes)) : 0;
    if (hole_list && (hole_numbers == 0 || hole_numbers % 2))
        return ik_mistake(hole_list, "these are no places: write as in holes = 1,0 2,0");
    for (int i = 0; i < hole_numbers; i++)
        if (holes[i] < at[i % 2] || holes[i] >= at[i % 2] + grid[i % 2])
            return ik_mistake(
                hole_list,
                "a hole is outside this port's grid: count from the panel's corner, from 0");

    struct ik_file_key key = {.rotation = rotation, .line = port->line, .hold_ms = -1};
    int room = IK_MIN(256, IK_FILE_MAX_KEYS - file->key_count);
    IK_TRY(ik_read_style(section, &key));
    for (int i = 0; i < grid[0] * grid[1] && port->key_count <= room; i++) {
        key.column = at[0] + i % grid[0];
        key.row = at[1] + i / grid[0];
        if (!is_hole(holes, hole_numbers, key.column, key.row) && port->key_count++ < room)
            file->keys[file->key_count++] = key;
    }
    if (port->key_count == 0 || port->key_count > room)
        return ik_mistake(
            ik_section_find(section, "grid"),
            "this grid is out of range: a port has 1 to 256 keys, and a panel up to %d",
            IK_FILE_MAX_KEYS);
    return ICEKEYS_OK;
}

static icekeys_status read_port(const struct ik_section *section)
{
    struct ik_panel_file *file = section->file;
    const struct ik_ini_entry *heading = section->heading,
                              *family = ik_section_find(section, "family");
    int number = 0;
    IK_TRY(ik_section_check_names(section, PORT_NAMES, IK_STYLE_NAMES));
    if ((heading->value[0] && ik_read_numbers(heading->value, "", &number, 1) != 1) ||
        file->port_count == IK_FILE_MAX_PORTS)
        return ik_mistake(heading, "there is no such port: write as in [port 0]");
    if (!family || !ik_section_find(section, "grid"))
        return ik_mistake(heading, "this port lacks its %s: add a line such as %s",
                          family ? "grid" : "family", family ? "grid = 4x2" : "family = sb6432");

    // A single board needs no [board] section.
    if (file->board_count == 0)
        file->unnamed_board_line = heading->line;
    file->board_count = IK_MAX(file->board_count, 1);
    struct ik_file_port *port = &file->ports[file->port_count++];
    *port = (struct ik_file_port){file->board_count - 1, number, heading->line,
                                  .family = family->value};
    IK_TRY(read_settings(section, port));
    return place_keys(section, port);
}

// Keys are read in a pass of their own, so that they may come before their ports.
static icekeys_status read_section(const struct ik_section *section, bool keys)
{
    const char *kind = section->heading->name;
    if (!section->heading->is_heading)
        return ik_mistake(section->heading,
                          "this needs a heading above it: add one such as [port 0]");
    IK_TRY(ik_section_check_name(section, section->heading,
                                 (const char *const[]){"panel", "board", "port", "key", NULL},
                                 NULL));
    if (keys || strcasecmp(kind, "key") == 0)
        return keys && strcasecmp(kind, "key") == 0 ? ik_read_key_section(section) : ICEKEYS_OK;
    if (strcasecmp(kind, "panel") == 0)
        return read_panel(section);
    return strcasecmp(kind, "board") == 0 ? read_board(section) : read_port(section);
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
    }
    return ICEKEYS_OK;
}
