// Parses a panel file into its boards, ports and keys. docs/panel-files.md describes the format.
#ifndef IK_MEDIA_PANEL_FILE_PANEL_FILE_H
#define IK_MEDIA_PANEL_FILE_PANEL_FILE_H

#include "media/panel_file/ini_file.h"
#include "style/style.h"

enum { IK_FILE_SETTINGS_BYTES = 512, IK_FILE_MAX_PORTS = 256, IK_FILE_MAX_KEYS = 4096 };

// A port, or a tile. A tile's board is its head, and its number is its ribbon.
struct ik_file_port {
    int board, number, line, key_count;
    int column, row; // Its top left corner.
    const char *family;
    char settings[IK_FILE_SETTINGS_BYTES];
};

// An entry pointer is NULL if the file does not set that entry for the key.
struct ik_file_key {
    int column, row, rotation;
    int tile, position; // On a tile: its index in `ports`, and the key's position on it.
    int line;           // Where its place, rotation or name was last set.
    const char *name;
    const struct ik_ini_entry *label, *picture, *font_entry;
    // With "size = same", the keys that point to the same entry share one size.
    const struct ik_ini_entry *size_entry;
    struct ik_style style;
    int style_line; // Where the style was last set.
    bool has_color, blinks;
    uint8_t color[3], blink_color[3];
    int hold_ms;                                        // -1 to use the panel's value.
    const struct ik_ini_entry *osc_press, *osc_release; // Their values have been checked.
};

struct ik_panel_file {
    struct ik_ini_file ini;
    int gap_x, gap_y;
    int hold_ms, blink_period_ms, sleep_ms, sleep_brightness;
    int board_count;
    bool has_tiles; // Its boards are heads.
    // In the form of icekeys_options.device. It is empty for a single board without a serial.
    char serials[2048];
    int unnamed_board_line;

    struct ik_file_port ports[IK_FILE_MAX_PORTS];
    struct ik_file_key keys[IK_FILE_MAX_KEYS];
    int port_count, key_count;
};

// `file` must be zeroed. Release its `ini` even on failure.
icekeys_status ik_panel_file_read(struct ik_panel_file *file, const char *path,
                                  struct ik_error *error);

#endif
