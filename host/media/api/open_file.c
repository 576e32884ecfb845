// Opens the panel that a panel file describes, and stages its start-up content.
#include "media/api/file_contents.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static icekeys_status add_tiles(const struct ik_panel_file *file, icekeys_layout *layout,
                                struct ik_error *error)
{
    for (const struct ik_file_port *tile = file->ports; tile < file->ports + file->port_count;
         tile++)
        if (icekeys_layout_add_tile(layout, tile->board, tile->number, tile->family,
                                    tile->settings) != ICEKEYS_OK)
            return ik_ini_fail(&file->ini, tile->line, error, "%s", icekeys_error(NULL));
    for (const struct ik_file_key *key = file->keys; key < file->keys + file->key_count; key++) {
        const struct ik_file_port *tile = &file->ports[key->tile];
        if (icekeys_layout_add_tile_key(layout, tile->board, tile->number, key->position,
                                        key->column, key->row, key->rotation,
                                        key->name) != ICEKEYS_OK)
            return ik_ini_fail(&file->ini, key->line, error, "%s", icekeys_error(NULL));
    }
    return ICEKEYS_OK;
}

static icekeys_status add_ports(const struct ik_panel_file *file, icekeys_layout *layout,
                                struct ik_error *error)
{
    const struct ik_file_key *key = file->keys;
    for (const struct ik_file_port *port = file->ports; port < file->ports + file->port_count;
         port++) {
        if (icekeys_layout_add_port(layout, port->board, port->number, port->family,
                                    port->settings) != ICEKEYS_OK)
            return ik_ini_fail(&file->ini, port->line, error, "%s", icekeys_error(NULL));
        for (int i = 0; i < port->key_count; i++, key++)
            if (icekeys_layout_add_key(layout, key->column, key->row, key->rotation, key->name) !=
                ICEKEYS_OK)
                return ik_ini_fail(&file->ini, key->line, error, "%s", icekeys_error(NULL));
    }
    return ICEKEYS_OK;
}

// Some mistakes, such as too many keys on a port, show only when the board is opened. If the error
// names a port, this adds that port's line in the file.
static icekeys_status explain_refusal(const struct ik_panel_file *file, icekeys_status status,
                                      struct ik_error *error)
{
    const char *text = icekeys_error(NULL);
    for (const struct ik_file_port *port = file->ports; port < file->ports + file->port_count;
         port++) {
        char start[64];
        int length =
            snprintf(start, sizeof start, "port %d of board %d ", port->number, port->board);
        if (strncmp(text, start, (size_t)length) == 0)
            return ik_ini_fail(&file->ini, port->line, error, "%s", text);
    }
    return ik_fail(error, status, "%s", text);
}

static icekeys_status open_boards(icekeys **panel, const struct ik_panel_file *file,
                                  icekeys_options options, struct ik_error *error)
{
    char each[256];
    if (options.device && strncmp(options.device, "sim:", 4) == 0 &&
        !strpbrk(options.device + 4, ",:")) {
        snprintf(each, sizeof each, "%s:%d", options.device, file->board_count);
        options.device = each;
    }
    if (!options.device && file->board_count > 1 && file->unnamed_board_line)
        return ik_ini_fail(&file->ini, file->unnamed_board_line, error,
                           "this board lacks its serial: add one from \"icekeys list\"");
    if (!options.device && file->serials[0])
        options.device = file->serials;
    if (options.gap_x == 0 && options.gap_y == 0) {
        options.gap_x = file->gap_x;
        options.gap_y = file->gap_y;
    }
    icekeys_status status = icekeys_open_with(panel, &options);
    return status == ICEKEYS_OK ? ICEKEYS_OK : explain_refusal(file, status, error);
}

static icekeys_status stage_contents(icekeys *panel, const struct ik_panel_file *file, bool restore,
                                     struct ik_error *error)
{
    icekeys_media *media = icekeys_media_new(panel);
    if (!media)
        return ik_fail_memory(error);
    icekeys_status status =
        ik_stage_file_contents(media, file, restore ? IK_ON_ALL_KEYS : IK_ON_FRESH_KEYS);
    if (status == ICEKEYS_OK)
        *ik_media_thread_warnings() = media->warnings;
    else
        *error = media->error;
    icekeys_media_free(media);
    return status;
}

static icekeys_status open_file(icekeys **panel, struct ik_panel_file *file, icekeys_layout *layout,
                                const char *path, const icekeys_options *given, bool restore)
{
    struct ik_error *error = ik_media_thread_error();
    icekeys_options options = {0};
    if (given)
        IK_TRY(ik_take_struct(&options, sizeof options, given, error));
    options.size = sizeof options;
    options.layout = layout;
    IK_TRY(ik_panel_file_read(file, path, error));
    IK_TRY(file->has_tiles ? add_tiles(file, layout, error) : add_ports(file, layout, error));
    IK_TRY(open_boards(panel, file, options, error));
    return stage_contents(*panel, file, restore, error);
}

icekeys_status icekeys_open_file(icekeys **panel, const char *path, const icekeys_options *options,
                                 bool restore)
{
    if (!panel || !path)
        return ik_fail(ik_media_thread_error(), ICEKEYS_ERROR_ARGUMENT,
                       "the panel's address or the path is NULL");
    *panel = NULL;
    ik_media_thread_warnings()->text[0] = '\0';
    struct ik_panel_file *file = calloc(1, sizeof *file);
    icekeys_layout *layout = icekeys_layout_new();
    icekeys_status status = file && layout ? open_file(panel, file, layout, path, options, restore)
                                           : ik_fail_memory(ik_media_thread_error());
    if (status != ICEKEYS_OK) {
        icekeys_close(*panel);
        *panel = NULL;
    }
    if (file)
        ik_ini_release(&file->ini);
    free(file);
    icekeys_layout_free(layout);
    return status;
}
