#include "media/play/playlist.h"

#include "base/util.h"
#include "media/decode/network.h"
#include "media/play/digest.h"
#include "media/play/picture_options.h"
#include "media/play/sequence.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

// Decoding thousands of files only to test them would hold the first one up for too long.
enum { MOST_TESTED_FILES = 256 };

// Returns a path that still leads to the clip when its turn comes. By then the working directory
// may have changed, and the caller may have closed a descriptor that it named.
static char *lasting_path(struct ik_playlist *playlist, const char *path)
{
    char *lasting = NULL;
    int own = ik_own_descriptor(path);
    if (own < 0)
        return (lasting = ik_absolute_path(path)) ? lasting : strdup(path);

    size_t at = 0;
    while (at < playlist->duplicate_count && playlist->duplicates[at].original != own)
        at++;
    if (at == playlist->duplicate_count) {
        struct ik_duplicate *more = reallocarray(playlist->duplicates, at + 1, sizeof more[0]);
        if (!more)
            return NULL;
        playlist->duplicates = more;
        more[playlist->duplicate_count++] =
            (struct ik_duplicate){own, fcntl(own, F_DUPFD_CLOEXEC, 0)};
    }
    return asprintf(&lasting, IK_OWN_DESCRIPTORS "%d", playlist->duplicates[at].copy) < 0 ? NULL
                                                                                          : lasting;
}

// Adds the frames of a sequence, or else the one file. `count` is how many paths the caller gave.
static icekeys_status add_entries(struct ik_playlist *playlist, struct ik_sequence *sequence,
                                  const char *path, uint64_t slot_us, size_t count,
                                  struct ik_error *error)
{
    if (sequence->count > 0 && slot_us > 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "%s is a sequence, which cannot have a time of its own: set its --fps",
                       path);
    struct ik_playlist_entry *entries = reallocarray(
        playlist->entries, playlist->count + IK_MAX(sequence->count, 1), sizeof entries[0]);
    if (!entries)
        return ik_fail_memory(error);
    playlist->entries = entries;
    for (size_t i = 0; i < sequence->count; i++) {
        entries[playlist->count++] = (struct ik_playlist_entry){sequence->paths[i], 0, i > 0};
        sequence->paths[i] = NULL;
    }
    if (sequence->count > 0)
        return ICEKEYS_OK;
    char *lasting = count > 1 ? lasting_path(playlist, path) : NULL;
    entries[playlist->count++] = (struct ik_playlist_entry){lasting, slot_us, false};
    return lasting || count == 1 ? ICEKEYS_OK : ik_fail_memory(error);
}

static icekeys_status open_file(const struct ik_playlist *playlist, const char *path,
                                bool is_read_again, const struct ik_renderer *renderer,
                                struct ik_clip **clip)
{
    if (playlist->reading.is_live && playlist->count > 1)
        return ik_fail(renderer->error, ICEKEYS_ERROR_ARGUMENT,
                       "a list or a sequence cannot be live: give one source for each --key");
    ik_clip_close(*clip);
    IK_TRY(ik_clip_open(clip, path, playlist->reading, renderer->error));
    if ((is_read_again || playlist->count > 1) &&
        ((*clip)->feed || !(*clip)->decoder.input.seekable))
        return ik_fail(renderer->error, ICEKEYS_ERROR_ARGUMENT,
                       "--loop and several clips cannot read %s twice: %s", ik_clip_name(*clip),
                       playlist->reading.is_live ? "leave out --live" : "save it to a file first");
    return ICEKEYS_OK;
}

// Adds the entries for one of the drawing's paths. It tests the first by opening it into `clip`.
static icekeys_status add_path(struct ik_playlist *playlist, const struct ik_drawing *drawing,
                               size_t index, const struct ik_renderer *renderer,
                               struct ik_clip **clip)
{
    const icekeys_picture_options *options = &drawing->picture;
    const char *path = drawing->paths[index];
    bool plays = drawing->kind == IK_PLAYS_CLIPS;
    uint64_t slot_us = options->clip_durations_ms ? 1000 * options->clip_durations_ms[index] : 0;
    size_t first = playlist->count;
    struct ik_sequence sequence = {NULL, 0};
    icekeys_status status = plays ? ik_sequence_list(&sequence, path, renderer->error) : ICEKEYS_OK;
    if (status == ICEKEYS_OK)
        status =
            add_entries(playlist, &sequence, path, slot_us, drawing->path_count, renderer->error);
    ik_sequence_release(&sequence);
    IK_TRY(status);

    path = sequence.count > 0 ? playlist->entries[first].path : path;
    if (index >= MOST_TESTED_FILES && faccessat(ik_background_folder(), path, R_OK, 0) == 0)
        return ICEKEYS_OK;
    bool is_read_again = ik_repeats(options) || drawing->path_count > 1 || slot_us > 0;
    IK_TRY(open_file(playlist, path, is_read_again, renderer, clip));
    if (plays && (*clip)->picture.warning)
        ik_warn(renderer->warnings, "%s %s", ik_clip_name(*clip), (*clip)->picture.warning);
    return ICEKEYS_OK;
}

// Gives the clip's current frame its place in the slot.
static void place_in_slot(const struct ik_playlist *playlist, struct ik_picture *picture,
                          uint64_t last_end_us)
{
    uint64_t slot_us = playlist->entries[playlist->current].slot_us;
    if (slot_us == 0)
        return;
    bool has_own_time = picture->timed && playlist->frame_us == 0;
    picture->start_us = has_own_time ? playlist->repeat_start_us + picture->start_us : last_end_us;
    picture->duration_us = playlist->frame_us > 0 ? playlist->frame_us : picture->duration_us;
    picture->start_us = IK_MIN(picture->start_us, slot_us);
    picture->duration_us = IK_MIN(picture->duration_us, slot_us - picture->start_us);
    picture->timed = true;
}

static void begin_slot(struct ik_playlist *playlist, struct ik_clip *clip)
{
    playlist->repeat_start_us = 0;
    playlist->has_one_frame = true;
    place_in_slot(playlist, &clip->picture, 0);
}

icekeys_status ik_playlist_open(struct ik_playlist *playlist, const struct ik_drawing *drawing,
                                const struct ik_renderer *renderer, struct ik_clip **clip)
{
    const icekeys_picture_options *options = &drawing->picture;
    bool plays = drawing->kind == IK_PLAYS_CLIPS;
    playlist->reading = ik_reading_for(options, ik_patience_of(renderer, plays));
    playlist->reading.target_width = renderer->info->width;
    playlist->reading.target_height = renderer->info->height;
    // Rounded up, so that a slot of a whole number of frames does not get one more.
    playlist->frame_us = options->fps > 0 ? (uint64_t)(1e6 / options->fps) + 1 : 0;
    bool is_url = plays && drawing->path_count == 1 && ik_is_url(drawing->paths[0]);
    if (is_url && options->clip_durations_ms && options->clip_durations_ms[0] > 0)
        return ik_fail(renderer->error, ICEKEYS_ERROR_ARGUMENT,
                       "a URL cannot be repeated to fill a time: set duration_ms");
    if (is_url)
        return ik_clip_open_url(clip, drawing->paths[0], playlist->reading, options->live,
                                options->loop ? IK_PLAYS_FOR_EVER : IK_MAX(options->loops, 1),
                                renderer->error);

    struct ik_clip *tested = NULL;
    icekeys_status status = ICEKEYS_OK;
    for (size_t i = 0; i < drawing->path_count && status == ICEKEYS_OK; i++)
        status = add_path(playlist, drawing, i, renderer, i == 0 ? clip : &tested);
    ik_clip_close(tested);
    if (status == ICEKEYS_OK)
        begin_slot(playlist, *clip);
    return status;
}

void ik_playlist_release(struct ik_playlist *playlist)
{
    for (size_t i = 0; i < playlist->duplicate_count; i++)
        if (playlist->duplicates[i].copy >= 0)
            close(playlist->duplicates[i].copy);
    free(playlist->duplicates);
    for (size_t i = 0; i < playlist->count; i++)
        free(playlist->entries[i].path);
    free(playlist->entries);
}

uint64_t ik_playlist_version(const struct ik_playlist *playlist, const struct ik_clip *clip)
{
    char open_file[sizeof IK_OWN_DESCRIPTORS + 16];
    snprintf(open_file, sizeof open_file, IK_OWN_DESCRIPTORS "%d", clip->decoder.input.descriptor);
    struct ik_hasher hasher = ik_hasher_begin();
    for (size_t i = 0; i < playlist->count; i++)
        ik_hash_file_version(&hasher,
                             playlist->entries[i].path ? playlist->entries[i].path : open_file);
    struct ik_digest digest;
    return ik_hasher_end(&hasher, &digest) ? digest.halves[0] | 1 : 0;
}

int ik_playlist_next_frame(struct ik_playlist *playlist, struct ik_clip *clip, uint64_t late_us,
                           struct ik_error *error)
{
    uint64_t slot_us = clip->feed ? 0 : playlist->entries[playlist->current].slot_us;
    if (slot_us == 0)
        return ik_clip_next(clip, late_us, error);
    struct ik_picture *picture = &clip->picture;
    uint64_t end_us = picture->start_us + picture->duration_us;
    if (end_us >= slot_us)
        return 0;
    int result = ik_clip_next(clip, playlist->frame_us > 0 ? 0 : late_us, error);
    if (result < 0)
        return result;
    if (result == 0) {
        playlist->repeat_start_us = end_us;
        // A still picture is not decoded again. It stays for the rest of the slot.
        if (playlist->has_one_frame) {
            picture->start_us = 0;
            picture->duration_us = slot_us;
        } else {
            IK_TRY(ik_clip_rewind(clip, error));
        }
    }
    playlist->has_one_frame &= result == 0;
    place_in_slot(playlist, picture, end_us);
    return 1;
}

icekeys_status ik_playlist_advance(struct ik_playlist *playlist, struct ik_clip **clip,
                                   struct ik_error *error)
{
    if (playlist->count == 1) {
        IK_TRY(ik_clip_rewind(*clip, error));
    } else {
        struct ik_clip *next = NULL;
        playlist->current = (playlist->current + 1) % playlist->count;
        playlist->reading.patience = IK_FOR_A_SECOND;
        IK_TRY(ik_clip_open(&next, playlist->entries[playlist->current].path, playlist->reading,
                            error));
        ik_clip_close(*clip);
        *clip = next;
    }
    begin_slot(playlist, *clip);
    return ICEKEYS_OK;
}
