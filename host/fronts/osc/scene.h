// A scene is what OSC's senders want the keys to show. A message only overwrites values in it, so a
// flood of messages takes no more memory than one, and only the newest values are drawn.
#ifndef IK_FRONTS_OSC_SCENE_H
#define IK_FRONTS_OSC_SCENE_H

#include "fronts/osc/request.h"

// A text that all keys of one message share.
struct osc_text {
    int users;
    char text[];
};

struct osc_content {
    // The parts of the label. Those that no message has set yet come from the panel file.
    struct osc_text *text, *title;
    bool is_bar_set, has_bar;
    double level;

    uint8_t color[3], blink_color[3];
    bool blinks;

    // The rest says what has yet to be drawn.
    bool is_label_new, is_color_new, is_blink_new;
    struct osc_text *file; // The path of a picture or clip that is newer than the label, or NULL.
    bool is_clip;
    int plays; // As in struct osc_request.
};

struct osc_scene {
    struct osc_content *of; // Indexed by key number.
    size_t count;
    int new_brightness; // In percent, or -1.
    bool has_news;
};

// Release the scene even on failure.
icekeys_status osc_scene_init(struct osc_scene *scene, int keys, struct ik_error *error);
void osc_scene_release(struct osc_scene *scene);

// Applies a request to these keys. Its colour must be in `color`. `text` replaces the request's own
// text, and for a file is the whole path.
icekeys_status osc_scene_take(struct osc_scene *scene, const struct osc_request *request,
                              const char *text, const int *keys, size_t count,
                              struct ik_error *error);

// Makes `copy` equal to the scene, which then has nothing new.
void osc_scene_hand_over(struct osc_scene *scene, struct osc_scene *copy);

void osc_content_drop_file(struct osc_content *content);

#endif
