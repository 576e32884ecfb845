#include "media/play/playlist.h"

#include "media/play/digest.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static icekeys_status open_file(struct ik_clip **clip, const char *path, enum ik_patience patience,
                                bool is_read_again, struct ik_error *error)
{
    IK_TRY(ik_clip_open(clip, path, patience, error));
    if (is_read_again && !(*clip)->input.seekable)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "--loop and several clips cannot read %s twice: save it to a file first",
                       (*clip)->input.name);
    return ICEKEYS_OK;
}

// Returns a path that still leads to the clip when its turn comes. By then the working directory
// may have changed, and the caller may have closed a descriptor that it named.
static char *lasting_path(const char *path)
{
    char *lasting = NULL;
    int own = ik_own_descriptor(path);
    if (own < 0)
        return (lasting = ik_absolute_path(path)) ? lasting : strdup(path);
    int duplicate = fcntl(own, F_DUPFD_CLOEXEC, 0);
    if (asprintf(&lasting, IK_OWN_DESCRIPTORS "%d", duplicate) >= 0)
        return lasting;
    close(duplicate);
    return NULL;
}

icekeys_status ik_playlist_open(struct ik_playlist *playlist, const char *const *paths,
                                size_t count, bool repeats, struct ik_clip **clip,
                                struct ik_error *error)
{
    playlist->paths = calloc(count, sizeof playlist->paths[0]);
    if (!playlist->paths)
        return ik_fail_memory(error);
    playlist->count = count;
    for (size_t i = 0; i < count && count > 1; i++)
        if (!(playlist->paths[i] = lasting_path(paths[i])))
            return ik_fail_memory(error);
    for (size_t i = count; i-- > 0;) {
        ik_clip_close(*clip);
        IK_TRY(open_file(clip, paths[i], playlist->patience, repeats || count > 1, error));
    }
    return ICEKEYS_OK;
}

void ik_playlist_release(struct ik_playlist *playlist)
{
    for (size_t i = 0; i < playlist->count && playlist->paths[i]; i++) {
        int duplicate = ik_own_descriptor(playlist->paths[i]);
        if (duplicate >= 0)
            close(duplicate);
        free(playlist->paths[i]);
    }
    free(playlist->paths);
}

uint64_t ik_playlist_version(const struct ik_playlist *playlist, const struct ik_clip *clip)
{
    char open_file[sizeof IK_OWN_DESCRIPTORS + 16];
    snprintf(open_file, sizeof open_file, IK_OWN_DESCRIPTORS "%d", clip->input.descriptor);
    struct ik_hasher hasher = ik_hasher_begin();
    for (size_t i = 0; i < playlist->count; i++)
        ik_hash_file_version(&hasher, playlist->paths[i] ? playlist->paths[i] : open_file);
    struct ik_digest digest;
    return ik_hasher_end(&hasher, &digest) ? digest.halves[0] | 1 : 0;
}

icekeys_status ik_playlist_advance(struct ik_playlist *playlist, struct ik_clip **clip,
                                   struct ik_error *error)
{
    if (playlist->count == 1)
        return ik_clip_rewind(*clip, error);
    struct ik_clip *next = NULL;
    playlist->current = (playlist->current + 1) % playlist->count;
    IK_TRY(ik_clip_open(&next, playlist->paths[playlist->current], IK_FOR_A_SECOND, error));
    ik_clip_close(*clip);
    *clip = next;
    return ICEKEYS_OK;
}
