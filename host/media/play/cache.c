#include "media/play/cache.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/queue.h>

// One large entry must not push out the labels of a whole panel.
enum { BUCKETS = 4096, LARGEST_ENTRY = IK_CACHE_BYTES / 8 };

struct entry {
    LIST_ENTRY(entry) in_bucket;
    TAILQ_ENTRY(entry) by_use;
    struct ik_digest digest;
    size_t size;
    uint8_t bytes[];
};

struct ik_cache {
    pthread_mutex_t lock;
    LIST_HEAD(bucket, entry) buckets[BUCKETS];
    TAILQ_HEAD(, entry) by_use; // The least recently used comes first.
    size_t used_bytes;
};

struct ik_cache *ik_cache_new(void)
{
    struct ik_cache *cache = calloc(1, sizeof *cache);
    if (cache) {
        pthread_mutex_init(&cache->lock, NULL);
        TAILQ_INIT(&cache->by_use);
    }
    return cache;
}

static void shrink_to(struct ik_cache *cache, size_t most_bytes)
{
    for (struct entry *entry = TAILQ_FIRST(&cache->by_use), *next = NULL;
         cache->used_bytes > most_bytes; entry = next) {
        next = TAILQ_NEXT(entry, by_use);
        LIST_REMOVE(entry, in_bucket);
        TAILQ_REMOVE(&cache->by_use, entry, by_use);
        cache->used_bytes -= sizeof *entry + entry->size;
        free(entry);
    }
}

void ik_cache_free(struct ik_cache *cache)
{
    if (!cache)
        return;
    shrink_to(cache, 0);
    pthread_mutex_destroy(&cache->lock);
    free(cache);
}

static struct bucket *bucket_of(struct ik_cache *cache, struct ik_digest digest)
{
    return &cache->buckets[digest.halves[0] % BUCKETS];
}

static struct entry *find(struct ik_cache *cache, struct ik_digest digest)
{
    struct entry *entry = LIST_FIRST(bucket_of(cache, digest));
    while (entry && !ik_digests_match(entry->digest, digest))
        entry = LIST_NEXT(entry, in_bucket);
    return entry;
}

void *ik_cache_get(struct ik_cache *cache, struct ik_digest digest, size_t *size)
{
    pthread_mutex_lock(&cache->lock);
    struct entry *entry = find(cache, digest);
    void *copy = entry ? malloc(entry->size) : NULL;
    if (copy) {
        memcpy(copy, entry->bytes, entry->size);
        *size = entry->size;
        TAILQ_REMOVE(&cache->by_use, entry, by_use);
        TAILQ_INSERT_TAIL(&cache->by_use, entry, by_use);
    }
    pthread_mutex_unlock(&cache->lock);
    return copy;
}

void ik_cache_put(struct ik_cache *cache, struct ik_digest digest, const void *bytes, size_t size)
{
    pthread_mutex_lock(&cache->lock);
    bool is_wanted = size <= LARGEST_ENTRY && !find(cache, digest);
    struct entry *entry = is_wanted ? malloc(sizeof *entry + size) : NULL;
    if (entry) {
        shrink_to(cache, IK_CACHE_BYTES - sizeof *entry - size);
        *entry = (struct entry){.digest = digest, .size = size};
        memcpy(entry->bytes, bytes, size);
        LIST_INSERT_HEAD(bucket_of(cache, digest), entry, in_bucket);
        TAILQ_INSERT_TAIL(&cache->by_use, entry, by_use);
        cache->used_bytes += sizeof *entry + size;
    }
    pthread_mutex_unlock(&cache->lock);
}
