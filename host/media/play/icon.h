// Draws a label's icon. The scaled icon is cached by itself, so that labels with different texts
// share one decoding.
#ifndef IK_MEDIA_PLAY_ICON_H
#define IK_MEDIA_PLAY_ICON_H

#include "media/decode/clip.h"
#include "media/picture/scaler.h"
#include "media/play/renderer.h"

struct ik_icon {
    const char *path; // NULL if the label has no icon.
    icekeys_picture_options options;
    struct ik_clip *clip; // Opened when it is first needed. The owner closes it.
    // The file's version from before it was opened. If the file changes after that, nobody asks for
    // this version again, so what is cached under it does no harm.
    struct ik_file_version version;
    bool is_reusable;
};

// `path` may be NULL.
struct ik_icon ik_icon_from(const char *path, const icekeys_picture_options *options);

// Draws the icon on a light background. `has_dark_background` tells whether its own background was
// dark, in which case the caller inverts the whole label.
icekeys_status ik_icon_draw(struct ik_icon *icon, const struct ik_canvas *band,
                            const struct ik_renderer *renderer, bool *has_dark_background);

#endif
