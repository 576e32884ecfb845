// How a picture or label is to look, from the words that the command's options and a panel file's
// entries share.
#ifndef IK_STYLE_STYLE_H
#define IK_STYLE_STYLE_H

#include "base/error.h"
#include "icekeys_media.h"

// Starts zeroed, and may be copied.
struct ik_style {
    icekeys_picture_options picture;
    icekeys_label_options label;
    bool has_background;
    uint8_t background[3];
    bool shares_size; // With the other labels of its group.
};

// Ends with NULL.
extern const char *const IK_STYLE_NAMES[];

// `name` is one of those, in any letter case, and `what` stands for it in an error. `value` must
// last as long as the style.
icekeys_status ik_style_set(struct ik_style *style, const char *name, const char *what,
                            const char *value, struct ik_error *error);

// The options point into the style, and a label's also to `for_icon`.
icekeys_picture_options ik_style_for_picture(const struct ik_style *style);
icekeys_label_options ik_style_for_label(const struct ik_style *style,
                                         icekeys_picture_options *for_icon);

#endif
