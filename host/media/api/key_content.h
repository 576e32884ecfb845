// Turns a panel file's entries for a key into the arguments of the calls that draw.
#ifndef IK_MEDIA_API_KEY_CONTENT_H
#define IK_MEDIA_API_KEY_CONTENT_H

#include "media/panel_file/panel_file.h"

#include <limits.h>

// Its options point into itself and into the file, so it must not be moved.
struct ik_key_content {
    const char *text;            // NULL for a picture by itself.
    icekeys_label_options label; // Its `icon` is the key's picture, if that can be one.
    // For a key without text: its picture or clip, and what stands in for that while nothing plays.
    // Either may be NULL. A stream has no stand-in, because its first frame may never come.
    const char *picture, *still;
    bool moves; // The picture is played, or the text scrolls.
    icekeys_picture_options as_icon, as_picture;
    char picture_path[PATH_MAX], still_path[PATH_MAX], font_path[PATH_MAX];
};

void ik_describe_key(struct ik_key_content *content, const struct ik_panel_file *file, int key);

// The size that was last found for a "size = same" entry. It starts zeroed.
struct ik_shared_size {
    const struct ik_ini_entry *entry;
    int size;
};

// If the key has "size = same", gives its label the largest size that fits all labels with that
// entry.
void ik_apply_shared_size(struct ik_key_content *content, icekeys_media *media,
                          const struct ik_panel_file *file, int key, struct ik_shared_size *last);

#endif
