// The files that a track plays in turn.
#ifndef IK_MEDIA_PLAY_PLAYLIST_H
#define IK_MEDIA_PLAY_PLAYLIST_H

#include "media/decode/clip.h"
#include "media/play/drawing.h"
#include "media/play/renderer.h"

struct ik_playlist_entry {
    char *path;       // A lone clip is rewound and never reopened, so its path is NULL.
    uint64_t slot_us; // The time that the clip must fill, or 0 to play it once.
    bool continues;   // It is a further frame of the same sequence as the entry before.
};

// Starts zeroed.
struct ik_playlist {
    struct ik_playlist_entry *entries;
    size_t count, current;
    struct ik_reading reading;
    // One copy of each descriptor that the paths name, however often they name it.
    struct ik_duplicate {
        int original, copy;
    } * duplicates;
    size_t duplicate_count;

    // For a clip that fills a slot.
    uint64_t frame_us;        // The time of each frame if the rate is overridden, or else 0.
    uint64_t repeat_start_us; // When, in its slot, the clip last began.
    bool has_one_frame;       // No second frame has been seen, so it may be a still picture.
};

// Opens the first clip. It also tests that the others open, so that a bad file is refused before
// anything plays. Of a sequence or a long list, only the first files are decoded for that. Release
// the playlist and close the clip even on failure.
icekeys_status ik_playlist_open(struct ik_playlist *playlist, const struct ik_drawing *drawing,
                                const struct ik_renderer *renderer, struct ik_clip **clip);
void ik_playlist_release(struct ik_playlist *playlist);

// Returns a number that changes when any of the files does, or 0 if one has only just changed.
// `clip` is the open one.
uint64_t ik_playlist_version(const struct ik_playlist *playlist, const struct ik_clip *clip);

static inline bool ik_playlist_is_at_last(const struct ik_playlist *playlist)
{
    return playlist->current + 1 >= playlist->count;
}

// Works as ik_clip_next() does, but cuts or repeats a clip that has a slot to fill.
int ik_playlist_next_frame(struct ik_playlist *playlist, struct ik_clip *clip, uint64_t late_us,
                           struct ik_error *error);
// Moves to the first frame of the next clip, and from the last clip back to the first.
icekeys_status ik_playlist_advance(struct ik_playlist *playlist, struct ik_clip **clip,
                                   struct ik_error *error);

#endif
