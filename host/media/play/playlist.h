// The files that a track plays in turn.
#ifndef IK_MEDIA_PLAY_PLAYLIST_H
#define IK_MEDIA_PLAY_PLAYLIST_H

#include "media/decode/clip.h"

// Starts zeroed.
struct ik_playlist {
    char **paths; // A lone clip is rewound and never reopened, so its path is NULL.
    size_t count, current;
    enum ik_patience patience; // Set it before opening.
};

// Opens the first clip. It also tests that the others open, so that a bad file is refused before
// anything plays. Release the playlist and close the clip even on failure.
icekeys_status ik_playlist_open(struct ik_playlist *playlist, const char *const *paths,
                                size_t count, bool repeats, struct ik_clip **clip,
                                struct ik_error *error);
void ik_playlist_release(struct ik_playlist *playlist);

// Returns a number that changes when any of the files does, or 0 if one has only just changed.
// `clip` is the open one.
uint64_t ik_playlist_version(const struct ik_playlist *playlist, const struct ik_clip *clip);

static inline bool ik_playlist_is_at_last(const struct ik_playlist *playlist)
{
    return playlist->current + 1 >= playlist->count;
}

// Moves to the first frame of the next clip, and from the last clip back to the first.
icekeys_status ik_playlist_advance(struct ik_playlist *playlist, struct ik_clip **clip,
                                   struct ik_error *error);

#endif
