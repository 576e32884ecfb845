// All that a label puts on a surface. From the top: a title, an icon, the text and a level bar.
#ifndef IK_MEDIA_PLAY_LABEL_CONTENT_H
#define IK_MEDIA_PLAY_LABEL_CONTENT_H

#include "media/decode/clip.h"
#include "media/play/target.h"

struct ik_label_content {
    const char *text;
    icekeys_label_options options;
    struct ik_clip *icon; // NULL if there is none.
    icekeys_picture_options icon_options;
};

// A scrolling text goes to the surface's strip.
icekeys_status ik_label_content_draw(const struct ik_label_content *content,
                                     struct ik_render_buffer *buffer, icekeys_media *media);

// The size that the text would have there.
icekeys_status ik_label_content_measure(const struct ik_label_content *content,
                                        const struct ik_render_buffer *buffer, icekeys_media *media,
                                        int *size);

#endif
