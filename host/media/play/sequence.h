// Lists the files of an image sequence, which is named by its folder or by a pattern such as
// frames/%03d.png.
#ifndef IK_MEDIA_PLAY_SEQUENCE_H
#define IK_MEDIA_PLAY_SEQUENCE_H

#include "base/error.h"

struct ik_sequence {
    char **paths; // Absolute, and in numeric order.
    size_t count;
};

// The count is 0 if `path` names something else, such as a file with a % in its name. Release the
// sequence even on failure.
icekeys_status ik_sequence_list(struct ik_sequence *sequence, const char *path,
                                struct ik_error *error);
// Frees the list, and those of its paths that have not been set to NULL.
void ik_sequence_release(struct ik_sequence *sequence);

#endif
