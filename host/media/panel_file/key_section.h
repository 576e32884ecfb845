// Reads the [key] sections of a panel file.
#ifndef IK_MEDIA_PANEL_FILE_KEY_SECTION_H
#define IK_MEDIA_PANEL_FILE_KEY_SECTION_H

#include "media/panel_file/section.h"

// Reads the colour, blink, hold and style entries. A [port] section has them too, as the defaults
// for its keys.
icekeys_status ik_read_style(const struct ik_section *section, struct ik_file_key *key);

icekeys_status ik_read_key_section(const struct ik_section *section);

#endif
