// Where something is drawn: some keys, each with the whole of it, or the panel as one surface.
#ifndef IK_MEDIA_PLAY_TARGET_H
#define IK_MEDIA_PLAY_TARGET_H

#include "media/picture/scaler.h"
#include "media/play/glass.h"

// Five families of key, each upright or on its side.
enum { IK_MAX_RENDER_BUFFERS = 10 };

// A scrolling label's whole line, and the rows of its surface through which it moves.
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

struct ik_target_key {
    int number;
    struct ik_render_buffer *buffer; // NULL once something else has taken the key.
    struct ik_render_buffer
        *buffer_before_batch; // What `buffer` was, while that may yet be taken back.
    struct ik_rectangle area; // Of that surface.
};

struct ik_target {
    bool spans, in_region;
    int rotation;          // The surfaces are upright, and are turned as they are staged.
    struct ik_glass glass; // If it is mixed, each kind of pixel has its own picture of the panel.
    struct ik_rectangle region;
    struct ik_target_key *keys;
    size_t key_count;
    struct ik_render_buffer buffers[IK_MAX_RENDER_BUFFERS];
    size_t buffer_count;
};

// `target` must be zeroed, and released even on failure. `options` may be NULL, and so may
// `picture`, which is the size of what will be scaled to it.
icekeys_status ik_target_init(struct ik_target *target, icekeys_media *media, const int *keys,
                              size_t count, const icekeys_picture_options *options,
                              const struct ik_extent *picture);
void ik_target_release(struct ik_target *target);

// Stages the surfaces' bits, and with `light_keys` their scalers' colours.
icekeys_status ik_target_stage(const struct ik_target *target, icekeys_media *media,
                               bool light_keys);

// In these two, a count of 0 means all keys.
bool ik_target_has_any(const struct ik_target *target, const int *keys, size_t count);
void ik_target_give_up_keys(struct ik_target *target, const int *keys, size_t count);
// Makes the yielding so far final, or takes it back.
void ik_target_end_batch(struct ik_target *target, bool is_final);

#endif
