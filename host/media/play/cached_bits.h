// Saves the finished bits of a still drawing in the cache, with its warnings, and brings them back.
#ifndef IK_MEDIA_PLAY_CACHED_BITS_H
#define IK_MEDIA_PLAY_CACHED_BITS_H

#include "media/play/digest.h"
#include "media/play/target.h"

// Gives the digest of a drawing on the target's sizes of key, with the present versions of its
// files. Returns false if the result must not be reused.
bool ik_digest_of_bits(const struct ik_drawing *drawing, const struct ik_target *target,
                       struct ik_digest *digest);

void ik_save_bits(const struct ik_target *target, const struct ik_renderer *renderer,
                  struct ik_digest digest);
// Returns false if the cache does not have them.
bool ik_restore_bits(const struct ik_target *target, const struct ik_renderer *renderer,
                     struct ik_digest digest);

#endif
