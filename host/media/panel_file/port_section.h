// Reads the sections of a panel file that add keys: [port N] and [tile N].
#ifndef IK_MEDIA_PANEL_FILE_PORT_SECTION_H
#define IK_MEDIA_PANEL_FILE_PORT_SECTION_H

#include "media/panel_file/section.h"

icekeys_status ik_read_port_section(const struct ik_section *section, bool is_tile);

// Sorts the keys of all tiles by their places, so that moving or turning a tile changes no number.
void ik_number_in_reading_order(struct ik_panel_file *file);

#endif
