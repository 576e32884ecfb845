#include "media/panel_file/panel_file.h"

#include "base/bounds.h"
#include "base/text.h"
#include "base/util.h"
#include "media/picture/color.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 1, LARGEST_NUMBER = 9999 };

// A heading and the entries under it.
struct section {
    struct ik_panel_file *file;
    const struct ik_ini_entry *heading, *end;
    struct ik_error *error;
};

#define mistake(entry, ...) \
    ik_ini_fail(&section->file->ini, (entry)->line, section->error, __VA_ARGS__)

static const struct ik_ini_entry *find(const struct section *section, const char *name)
{
    for (const struct ik_ini_entry *entry = section->heading + 1; entry < section->end; entry++)
        if (strcasecmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

static icekeys_status check_name(const struct section *section, const struct ik_ini_entry *entry,
                                 const char *const *names)
{
    char all[256] = "";
    for (const char *const *name = names; *name; name++) {
        if (strcasecmp(entry->name, *name) == 0)
            return ICEKEYS_OK;
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", all[0] ? ", " : "", *name);
    }
    const char *closest = ik_closest_word(entry->name, names);
    if (closest)
        return mistake(entry, "\"%s\" is unknown here: did you mean \"%s\"?", entry->name, closest);
    return mistake(entry, "\"%s\" is unknown here: choose from %s", entry->name, all);
}

static icekeys_status check_names(const struct section *section, const char *const *names)
{
    for (const struct ik_ini_entry *entry = section->heading + 1; entry < section->end; entry++) {
        IK_TRY(check_name(section, entry, names));
        if (find(section, entry->name) != entry)
            return mistake(entry, "%s is set on line %d already: keep one", entry->name,
                           find(section, entry->name)->line);
    }
    return ICEKEYS_OK;
}

// Reads up to `most` whole numbers with one of `separators`, or blanks, between them. Returns
// how many there were, or 0 if there is anything else.
static int read_numbers(const char *text, const char *separators, int *numbers, int most)
{
    for (int count = 0; count < most && *text >= '0' && *text <= '9';) {
        char *end = NULL;
        long number = strtol(text, &end, 10);
        if (number > LARGEST_NUMBER)
            return 0;
        numbers[count++] = (int)number;
        text = end + strspn(end, " \t");
        if (!*text)
            return count;
        text += strchr(separators, *text) != NULL;
        text += strspn(text, " \t");
    }
    return 0;
}

// Leaves the numbers alone if the entry is absent. One number may stand for `least` to `most`.
static icekeys_status read_entry(const struct section *section, const char *name, int *numbers,
                                 int least, int most, const char *example)
{
    const struct ik_ini_entry *entry = find(section, name);
    int count = entry ? read_numbers(entry->value, ",xX", numbers, most) : most;
    if (count < least)
        return mistake(entry, "\"%s\" makes no sense for %s: write as in %s = %s", entry->value,
                       name, name, example);
    for (; count < most; count++)
        numbers[count] = numbers[0];
    return ICEKEYS_OK;
}

static icekeys_status read_panel(const struct section *section)
{
    int version = FORMAT_VERSION, gap[2] = {0};
    IK_TRY(read_entry(section, "version", &version, 1, 1, "1"));
    if (version != FORMAT_VERSION)
        return mistake(find(section, "version"),
                       "this icekeys reads version %d: install a later one", FORMAT_VERSION);
    IK_TRY(check_names(section, (const char *const[]){"version", "gap", NULL}));
    IK_TRY(read_entry(section, "gap", gap, 1, 2, "8x16"));
    if (gap[0] > IK_WIDEST_GAP || gap[1] > IK_WIDEST_GAP)
        return mistake(find(section, "gap"), "the gap is out of range: give 0 to %d pixels",
                       IK_WIDEST_GAP);
    section->file->gap_x = gap[0];
    section->file->gap_y = gap[1];
    return ICEKEYS_OK;
}

static icekeys_status read_board(const struct section *section)
{
    struct ik_panel_file *file = section->file;
    IK_TRY(check_names(section, (const char *const[]){"serial", NULL}));
    const struct ik_ini_entry *serial = find(section, "serial");
    size_t used = strlen(file->serials);
    if (serial && (!serial->value[0] || strlen(serial->value) > 100 || strchr(serial->value, ',')))
        return mistake(serial, "this is no serial number: take one from \"icekeys list\"");
    if (file->board_count == IK_MAX_BOARDS)
        return mistake(section->heading, "there are too many boards: a panel has at most %d",
                       IK_MAX_BOARDS);
    if (serial)
        snprintf(file->serials + used, sizeof file->serials - used, "%s%s", used ? "," : "",
                 serial->value);
    else
        file->unnamed_board_line = section->heading->line;
    file->board_count++;
    return ICEKEYS_OK;
}

static const char *const PORT_NAMES[] = {
    "family",   "grid",     "at",    "holes",  "rotation",      "clock", "debounce", "refresh",
    "switches", "enhanced", "write", "colors", "reply-timeout", "edge",  "gap",      "contrast",
    "shift",    "flush",    "lanes", NULL};
enum { FIRST_SETTING = 5 };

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

// Tries each by itself, so that a wrong one gets its own line.
static icekeys_status read_settings(const struct section *section, struct ik_file_port *port)
{
    const struct ik_ini_entry *culprit = find(section, "family");
    icekeys_status status = try_settings(port);
    for (int i = FIRST_SETTING; PORT_NAMES[i] && status == ICEKEYS_OK; i++) {
        const struct ik_ini_entry *entry = find(section, PORT_NAMES[i]);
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
    return status == ICEKEYS_OK ? ICEKEYS_OK : mistake(culprit, "%s", icekeys_error(NULL));
}

static bool is_hole(const int *holes, int count, int column, int row)
{
    for (int i = 0; i < count; i += 2)
        if (holes[i] == column && holes[i + 1] == row)
            return true;
    return false;
}

// A port's keys fill its grid in reading order. Unless it says where, the grid goes below the
// others.
static icekeys_status place_keys(const struct section *section, struct ik_file_port *port)
{
    struct ik_panel_file *file = section->file;
    int grid[2] = {0}, at[2] = {0}, rotation = 0, holes[1024];
    for (int key = 0; key < file->key_count; key++)
        at[1] = IK_MAX(at[1], file->keys[key].row + 1);
    IK_TRY(read_entry(section, "grid", grid, 2, 2, "4x2"));
    IK_TRY(read_entry(section, "at", at, 2, 2, "4,0"));
    IK_TRY(read_entry(section, "rotation", &rotation, 1, 1, "180"));
    if (rotation % 90 != 0 || rotation > 270)
        return mistake(find(section, "rotation"),
                       "a rotation of %d is not possible: give 0, 90, 180 or 270", rotation);

    const struct ik_ini_entry *hole_list = find(section, "holes");
    int hole_numbers = hole_list ? read_numbers(hole_list->value, ",", holes, IK_COUNT(holes)) : 0;
    if (hole_list && (hole_numbers == 0 || hole_numbers % 2))
        return mistake(hole_list, "these are no places: write as in holes = 1,0 2,0");
    for (int i = 0; i < hole_numbers; i++)
        if (holes[i] < at[i % 2] || holes[i] >= at[i % 2] + grid[i % 2])
            return mistake(
                hole_list,
                "a hole is outside this port's grid: count from the panel's corner, from 0");

    for (int i = 0; i < grid[0] * grid[1] && port->key_count <= 256; i++) {
        int column = at[0] + i % grid[0], row = at[1] + i / grid[0];
        if (is_hole(holes, hole_numbers, column, row) || port->key_count++ == 256 ||
            file->key_count == IK_FILE_MAX_KEYS)
            continue;
        file->keys[file->key_count++] =
            (struct ik_file_key){column, row, rotation, port->line, .name = NULL};
    }
    if (port->key_count == 0 || port->key_count > 256 || file->key_count == IK_FILE_MAX_KEYS)
        return mistake(find(section, "grid"),
                       "this grid is out of range: a port has 1 to 256 keys");
    return ICEKEYS_OK;
}

static icekeys_status read_port(const struct section *section)
{
    struct ik_panel_file *file = section->file;
    const struct ik_ini_entry *heading = section->heading, *family = find(section, "family");
    int number = 0;
    IK_TRY(check_names(section, PORT_NAMES));
    if ((heading->value[0] && read_numbers(heading->value, "", &number, 1) != 1) ||
        file->port_count == IK_FILE_MAX_PORTS)
        return mistake(heading, "there is no such port: write as in [port 0]");
    if (!family || !find(section, "grid"))
        return mistake(heading, "this port lacks its %s: add a line such as %s",
                       family ? "grid" : "family", family ? "grid = 4x2" : "family = sb6432");

    // One board needs no heading of its own.
    if (file->board_count == 0)
        file->unnamed_board_line = heading->line;
    file->board_count = IK_MAX(file->board_count, 1);
    struct ik_file_port *port = &file->ports[file->port_count++];
    *port = (struct ik_file_port){file->board_count - 1, number, heading->line,
                                  .family = family->value};
    IK_TRY(read_settings(section, port));
    return place_keys(section, port);
}

static icekeys_status describe_key(const struct section *section, struct ik_file_key *key)
{
    const struct ik_ini_entry *name = find(section, "name"), *label = find(section, "label");
    const struct ik_ini_entry *picture = find(section, "picture"), *color = find(section, "color");
    int at[2] = {key->column, key->row};
    IK_TRY(read_entry(section, "at", at, 2, 2, "4,0"));
    IK_TRY(read_entry(section, "rotation", &key->rotation, 1, 1, "180"));
    const struct ik_ini_entry *placing[] = {find(section, "at"), name, find(section, "rotation")};
    for (size_t i = 0; i < IK_COUNT(placing); i++)
        if (placing[i] && (i < 2 || key->rotation % 90 != 0 || key->rotation > 270))
            key->line = placing[i]->line;

    *key = (struct ik_file_key){at[0],
                                at[1],
                                key->rotation,
                                key->line,
                                name ? name->value : key->name,
                                label ? label : key->label,
                                picture ? picture : key->picture,
                                color ? color : key->color};
    return ICEKEYS_OK;
}

static icekeys_status read_keys(const struct section *section)
{
    struct ik_panel_file *file = section->file;
    const struct ik_ini_entry *color = find(section, "color"), *label = find(section, "label");
    int range[2] = {0};
    IK_TRY(check_names(section, (const char *const[]){"name", "at", "rotation", "label", "picture",
                                                      "color", NULL}));
    int count = read_numbers(section->heading->value, "-", range, 2);
    if (count == 0 || range[count - 1] < range[0] || range[count - 1] >= file->key_count)
        return mistake(
            section->heading,
            "there is no key %s: the ports have keys 0 to %d, as in [key 5] or [key 0-3]",
            section->heading->value, file->key_count - 1);

    struct ik_error wrong;
    if (color && ik_parse_color(color->value, (uint8_t[3]){0}, &wrong) != ICEKEYS_OK)
        return mistake(color, "%s", wrong.text);
    if (label)
        ik_unescape(label->value);
    for (int key = range[0]; key <= range[count - 1]; key++)
        IK_TRY(describe_key(section, &file->keys[key]));
    return ICEKEYS_OK;
}

// Keys are read in a pass of their own, so that they may come before their ports.
static icekeys_status read_section(const struct section *section, bool keys)
{
    const char *kind = section->heading->name;
    if (!section->heading->is_heading)
        return mistake(section->heading, "this needs a heading above it: add one such as [port 0]");
    IK_TRY(check_name(section, section->heading,
                      (const char *const[]){"panel", "board", "port", "key", NULL}));
    if (keys || strcasecmp(kind, "key") == 0)
        return keys && strcasecmp(kind, "key") == 0 ? read_keys(section) : ICEKEYS_OK;
    if (strcasecmp(kind, "panel") == 0)
        return read_panel(section);
    return strcasecmp(kind, "board") == 0 ? read_board(section) : read_port(section);
}

icekeys_status ik_panel_file_read(struct ik_panel_file *file, const char *path,
                                  struct ik_error *error)
{
    IK_TRY(ik_ini_read(&file->ini, path, error));
    const struct ik_ini_entry *end = file->ini.entries + file->ini.count;
    for (int pass = 0; pass < 2; pass++) {
        for (struct section section = {file, file->ini.entries, NULL, error}; section.heading < end;
             section.heading = section.end) {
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
