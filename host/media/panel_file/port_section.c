#include "media/panel_file/port_section.h"

#include "base/bounds.h"
#include "base/turn.h"
#include "base/util.h"
#include "media/panel_file/key_section.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A tile takes all but the first.
static const char *const PORT_NAMES[] = {
    "grid",  "family",   "at",       "holes",    "rotation", "color", "blink",  "hold",
    "clock", "debounce", "refresh",  "switches", "enhanced", "write", "colors", "reply-timeout",
    "edge",  "gap",      "contrast", "shift",    "flush",    "lanes", "ribbon", NULL};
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

// Without an "at" entry, a port goes below the earlier ports, and a tile to the right of the last.
static void choose_default_place(const struct ik_panel_file *file, int at[2])
{
    if (file->has_tiles && file->port_count > 1) {
        at[0] = file->ports[file->port_count - 2].column + IK_TILE_SIDE;
        at[1] = file->ports[file->port_count - 2].row;
    }
    for (int i = 0; i < file->key_count && !file->has_tiles; i++)
        at[1] = IK_MAX(at[1], file->keys[i].row + 1);
}

// A port's keys fill its grid in reading order. So do a tile's, but they turn with the tile.
static icekeys_status place_keys(const struct ik_section *section, struct ik_file_port *port)
{
    struct ik_panel_file *file = section->file;
    int grid[2] = {IK_TILE_SIDE, IK_TILE_SIDE}, at[2] = {0}, rotation = 0, holes[1024];
    choose_default_place(file, at);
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
                "a hole is outside this %s's grid: count from the panel's corner, from 0",
                file->has_tiles ? "tile" : "port");

    port->column = at[0];
    port->row = at[1];
    struct ik_file_key key = {
        .rotation = rotation, .tile = file->port_count - 1, .line = port->line, .hold_ms = -1};
    int room = IK_MIN(256, IK_FILE_MAX_KEYS - file->key_count);
    IK_TRY(ik_read_style(section, &key));
    for (int i = 0; i < grid[0] * grid[1] && port->key_count <= room; i++) {
        const struct ik_point place = ik_turn((struct ik_point){i % grid[0], i / grid[0]}, grid[0],
                                              grid[1], file->has_tiles ? rotation : 0);
        key.column = at[0] + place.x;
        key.row = at[1] + place.y;
        key.position = i;
        if (!is_hole(holes, hole_numbers, key.column, key.row) && port->key_count++ < room)
            file->keys[file->key_count++] = key;
    }
    if (port->key_count == 0 && file->has_tiles)
        return ik_mistake(section->heading, "this tile has only holes: leave it out");
    if (port->key_count == 0 || port->key_count > room)
        return ik_mistake(
            file->has_tiles ? section->heading : ik_section_find(section, "grid"),
            "this grid is out of range: a port has 1 to 256 keys, and a panel up to %d",
            IK_FILE_MAX_KEYS);
    return ICEKEYS_OK;
}

icekeys_status ik_read_port_section(const struct ik_section *section, bool is_tile)
{
    struct ik_panel_file *file = section->file;
    const struct ik_ini_entry *heading = section->heading,
                              *family = ik_section_find(section, "family");
    const char *kind = is_tile ? "tile" : "port";
    int number = 0;
    IK_TRY(ik_section_check_names(section, PORT_NAMES + is_tile, IK_STYLE_NAMES));
    if ((heading->value[0] && ik_read_numbers(heading->value, "", &number, 1) != 1) ||
        file->port_count == IK_FILE_MAX_PORTS)
        return ik_mistake(heading, "there is no such %s: write as in [%s 0]", kind, kind);
    if (!family || (!is_tile && !ik_section_find(section, "grid")))
        return ik_mistake(heading, "this %s lacks its %s: add a line such as %s", kind,
                          family ? "grid" : "family", family ? "grid = 4x2" : "family = sb6432");
    if (file->port_count > 0 && is_tile != file->has_tiles)
        return ik_mistake(heading, "a panel cannot have both tiles and ports: make two files");
    file->has_tiles = is_tile;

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

static int compare_places(const void *one, const void *other)
{
    const struct ik_file_key *a = one, *b = other;
    if (a->row != b->row)
        return a->row - b->row;
    return a->column != b->column ? a->column - b->column : a->tile - b->tile;
}

void ik_number_in_reading_order(struct ik_panel_file *file)
{
    qsort(file->keys, (size_t)file->key_count, sizeof file->keys[0], compare_places);
}
