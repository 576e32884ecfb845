// Arranges and draws the parts of a label. From the top, they are a title, an icon, the text and a
// level bar.
#ifndef IK_MEDIA_PLAY_LABEL_CONTENT_H
#define IK_MEDIA_PLAY_LABEL_CONTENT_H

#include "media/play/icon.h"
#include "media/play/target.h"

struct ik_label_content {
    const char *text;
    icekeys_label_options options;
    struct ik_icon icon;
};

// Scrolling text is drawn into the buffer's strip, and not onto its canvas.
icekeys_status ik_label_content_draw(struct ik_label_content *content,
                                     struct ik_render_buffer *buffer,
                                     const struct ik_renderer *renderer);

// Gives the font size that the text would get in this buffer.
icekeys_status ik_label_content_measure(const struct ik_label_content *content,
                                        const struct ik_render_buffer *buffer,
                                        const struct ik_renderer *renderer, int *size);

#endif
