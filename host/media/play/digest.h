// A digest is a 128-bit hash that stands for the inputs of a drawing. Two drawings with the same
// digest count as the same. It is quick, and is not meant to resist a forger.
#ifndef IK_MEDIA_PLAY_DIGEST_H
#define IK_MEDIA_PLAY_DIGEST_H

#include "media/picture/canvas.h"
#include "media/play/drawing.h"

#include <string.h>

struct ik_digest {
    uint64_t halves[2];
};

static inline bool ik_digests_match(struct ik_digest one, struct ik_digest other)
{
    return memcmp(&one, &other, sizeof one) == 0;
}

// Collects the inputs of a digest. Every ik_hasher_begin() needs its ik_hasher_end().
struct ik_hasher {
    struct AVMurMur3 *state;
    bool has_failed;
};

struct ik_hasher ik_hasher_begin(void);
// Returns false if the inputs cannot be identified, so that their result must not be reused.
bool ik_hasher_end(struct ik_hasher *hasher, struct ik_digest *digest);

void ik_hash_bytes(struct ik_hasher *hasher, const void *bytes, size_t count);
#define ik_hash_value(hasher, value) ik_hash_bytes(hasher, &(value), sizeof(value))
// `text` may be NULL.
void ik_hash_text(struct ik_hasher *hasher, const char *text);
void ik_hash_picture_options(struct ik_hasher *hasher, const icekeys_picture_options *options);
void ik_hash_canvas_shape(struct ik_hasher *hasher, const struct ik_canvas *canvas);
// Adds everything but the keys. Of a file, it adds only the path.
void ik_hash_drawing(struct ik_hasher *hasher, const struct ik_drawing *drawing);
// Adds the version of a file, which means asking the file system. `path` may be NULL.
void ik_hash_file_version(struct ik_hasher *hasher, const char *path);

#endif
