// A style says how a picture or label should look. It is built from names and values, which the
// command's options and a panel file's entries have in common.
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
    bool shares_size; // The size is "same": the label takes one size together with others.
};

// The names that ik_style_set() accepts. The list ends with NULL.
extern const char *const IK_STYLE_NAMES[];

// `name` is one of IK_STYLE_NAMES, in any letter case. `what` is how an error message should refer
// to it. `value` must stay valid for as long as the style is used.
icekeys_status ik_style_set(struct ik_style *style, const char *name, const char *what,
                            const char *value, struct ik_error *error);

// The returned options point into the style. A label's options also point to `for_icon`.
icekeys_picture_options ik_style_for_picture(const struct ik_style *style);
icekeys_label_options ik_style_for_label(const struct ik_style *style,
                                         icekeys_picture_options *for_icon);

#endif
