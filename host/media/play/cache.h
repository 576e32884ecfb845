// Keeps finished pixels, so that what has been drawn before need not be decoded or set again. When
// it is full, it drops the entries that have gone unused for longest. Any thread may use it.
#ifndef IK_MEDIA_PLAY_CACHE_H
#define IK_MEDIA_PLAY_CACHE_H

#include "media/play/digest.h"

enum { IK_CACHE_BYTES = 8 << 20 };

struct ik_cache;

// Returns NULL if memory ran out.
struct ik_cache *ik_cache_new(void);
void ik_cache_free(struct ik_cache *cache);

// Returns a copy of the entry, or NULL if there is none. Release it with free().
void *ik_cache_get(struct ik_cache *cache, struct ik_digest digest, size_t *size);
// Stores a copy of the bytes. It does nothing if they are too many, or if memory runs out.
void ik_cache_put(struct ik_cache *cache, struct ik_digest digest, const void *bytes, size_t size);

#endif
