#include "media/play/recording.h"

#include <stdatomic.h>
#include <stdlib.h>

static atomic_size_t recorded_bytes;

static size_t size_of_bits(const struct ik_canvas *canvas)
{
    return canvas->bits_stride * (size_t)canvas->height;
}

void ik_recording_release(struct ik_recording *recording)
{
    for (size_t i = 0; i < recording->count; i++)
        free(recording->frames[i].bytes);
    free(recording->frames);
    recorded_bytes -= recording->reserved_bytes;
    *recording = (struct ik_recording){.state = IK_NOT_RECORDING};
}

void ik_recording_begin(struct ik_recording *recording, const struct ik_target *target,
                        uint64_t version)
{
    ik_recording_release(recording);
    *recording = (struct ik_recording){
        IK_FIRST_PASS, .frame_bytes = target->key_count * sizeof target->keys[0].color,
        .version = version};
    for (size_t i = 0; i < target->buffer_count; i++)
        recording->frame_bytes += size_of_bits(&target->buffers[i].canvas);
}

// The memory is reserved even for a frame that is dropped, so that the gaps are sure to fit.
static bool add_frame(struct ik_recording *recording, struct ik_frame_timing timing)
{
    size_t bytes = recording->frame_bytes + 2 * sizeof recording->frames[0];
    recording->reserved_bytes += bytes;
    if (atomic_fetch_add(&recorded_bytes, bytes) + bytes > IK_MOST_RECORDED_BYTES)
        return false;
    if (recording->count == recording->room) {
        size_t room = 2 * recording->room + 1;
        struct ik_recorded_frame *frames = realloc(recording->frames, room * sizeof frames[0]);
        if (!frames)
            return false;
        recording->frames = frames;
        recording->room = room;
    }
    recording->position = recording->count++;
    recording->frames[recording->position] = (struct ik_recorded_frame){timing, false, NULL};
    return true;
}

void ik_recording_advance(struct ik_recording *recording, bool begins_pass,
                          struct ik_frame_timing timing)
{
    bool fits = true;
    if (recording->state == IK_FIRST_PASS) {
        fits = add_frame(recording, timing);
    } else if (recording->state != IK_NOT_RECORDING) {
        recording->position = begins_pass ? 0 : recording->position + 1;
        // A file that is being rewritten may have more frames than before.
        fits = recording->position < recording->count;
    }
    if (!fits)
        ik_recording_release(recording);
}

void ik_recording_end_pass(struct ik_recording *recording, const struct ik_target *target,
                           uint64_t version)
{
    if (recording->state == IK_NOT_RECORDING)
        return;
    if (version == 0 || version != recording->version)
        ik_recording_begin(recording, target, version);
    else
        recording->state =
            recording->drawn_count == recording->count ? IK_REPLAYING : IK_FILLING_GAPS;
}

struct ik_recorded_frame *ik_recording_frame(const struct ik_recording *recording)
{
    return recording->count > 0 ? &recording->frames[recording->position] : NULL;
}

static uint8_t *copy(uint8_t *kept, void *live, size_t size, bool restores)
{
    memcpy(restores ? live : kept, restores ? kept : live, size);
    return kept + size;
}

static void copy_frame(uint8_t *kept, struct ik_target *target, bool restores)
{
    for (size_t i = 0; i < target->buffer_count; i++) {
        const struct ik_canvas *canvas = &target->buffers[i].canvas;
        kept = copy(kept, canvas->bits, size_of_bits(canvas), restores);
    }
    for (size_t i = 0; i < target->key_count; i++)
        kept = copy(kept, target->keys[i].color, sizeof target->keys[i].color, restores);
}

bool ik_recording_restore(const struct ik_recording *recording, struct ik_target *target)
{
    const struct ik_recorded_frame *frame = ik_recording_frame(recording);
    if (frame && frame->bytes)
        copy_frame(frame->bytes, target, true);
    return frame && frame->bytes;
}

void ik_recording_save(struct ik_recording *recording, struct ik_target *target)
{
    struct ik_recorded_frame *frame = ik_recording_frame(recording);
    if (!frame || !(frame->bytes = malloc(recording->frame_bytes)))
        return;
    copy_frame(frame->bytes, target, false);
    recording->drawn_count++;
}
