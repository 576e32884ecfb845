// A target is the set of keys that a picture or label is drawn on. Either each key shows all of it,
// or it spans the panel. The target has a render buffer for each size and shape of key, so that
// identical keys share one rendering.
#ifndef IK_MEDIA_PLAY_TARGET_H
#define IK_MEDIA_PLAY_TARGET_H

#include "media/picture/scaler.h"
#include "media/play/context.h"
#include "media/play/glass.h"

// Five families of key, each upright or on its side.
enum { IK_MAX_RENDER_BUFFERS = 10 };

// The whole line of a scrolling label. It moves through the rows of the canvas that start at `top`.
struct ik_strip {
    struct ik_canvas line;
    int top;
    bool moves_right, is_inverted;
};

struct ik_render_buffer {
    struct ik_canvas canvas;
    struct ik_scaler scaler;
    struct ik_strip strip;
};

enum ik_key_state {
    IK_KEY_IS_OURS,
    IK_KEY_TAKEN_IN_BATCH, // It comes back if the batch that drew on it is discarded.
    IK_KEY_TAKEN,          // Something else has been drawn on it.
};

struct ik_target_key {
    int number;
    enum ik_key_state state; // Rendering never reads this, so it may change meanwhile.
    struct ik_render_buffer *buffer;
    struct ik_rectangle area; // The part of the buffer that the key shows.
    uint8_t color[3];         // That part's average colour, from ik_target_average_colors().
};

struct ik_target {
    bool spans, in_region;
    int rotation;          // The buffers are upright, and are rotated as they are staged.
    struct ik_glass glass; // If pixel sizes are mixed, the panel is rendered once for each size.
    struct ik_rectangle region;
    struct ik_target_key *keys;
    size_t key_count;
    struct ik_render_buffer buffers[IK_MAX_RENDER_BUFFERS];
    size_t buffer_count;
};

// `target` must be zeroed, and must be released even on failure. The keys must exist. `picture` is
// the size of the picture that will be drawn. Both `options` and `picture` may be NULL.
icekeys_status ik_target_init(struct ik_target *target, const struct ik_renderer *renderer,
                              const int *keys, size_t count, const icekeys_picture_options *options,
                              const struct ik_extent *picture);
void ik_target_release(struct ik_target *target);

// The buffers' scalers must have kept the colours of their last frame.
void ik_target_average_colors(struct ik_target *target);

// Stages the buffers' bits. With `light_keys`, it also stages each key's average colour.
icekeys_status ik_target_stage(const struct ik_target *target, icekeys_media *media,
                               bool light_keys);

// In these two functions, a `count` of 0 means all keys.
bool ik_target_has_any(const struct ik_target *target, const int *keys, size_t count);
void ik_target_give_up_keys(struct ik_target *target, const int *keys, size_t count);
// Makes the loss of the keys that were given up final, or gives them back to the target.
void ik_target_end_batch(struct ik_target *target, bool is_final);

#endif
