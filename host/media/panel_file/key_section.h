// What a panel file says of keys.
#ifndef IK_MEDIA_PANEL_FILE_KEY_SECTION_H
#define IK_MEDIA_PANEL_FILE_KEY_SECTION_H

#include "media/panel_file/section.h"

// The colour and style entries. A port has them too, as the defaults of its keys.
icekeys_status ik_read_style(const struct ik_section *section, struct ik_file_key *key);

icekeys_status ik_read_key_section(const struct ik_section *section);

#endif
