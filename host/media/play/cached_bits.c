// An entry holds the bits of each render buffer, and then the warnings as a string.
#include "media/play/cached_bits.h"

#include "media/play/cache.h"

#include <stdlib.h>

bool ik_digest_of_bits(const struct ik_drawing *drawing, const struct ik_target *target,
                       struct ik_digest *digest)
{
    struct ik_hasher hasher = ik_hasher_begin();
    ik_hash_drawing(&hasher, drawing);
    ik_hash_file_version(&hasher, drawing->label.font);
    ik_hash_file_version(&hasher, drawing->label.icon);
    for (size_t i = 0; i < drawing->path_count; i++)
        ik_hash_file_version(&hasher, drawing->paths[i]);
    for (size_t i = 0; i < target->buffer_count; i++)
        ik_hash_canvas_shape(&hasher, &target->buffers[i].canvas);
    return ik_hasher_end(&hasher, digest);
}

static size_t size_of_bits(const struct ik_canvas *canvas)
{
    return canvas->bits_stride * (size_t)canvas->height;
}

void ik_save_bits(const struct ik_target *target, const struct ik_renderer *renderer,
                  struct ik_digest digest)
{
    size_t warnings_size = strlen(renderer->warnings->text) + 1, size = warnings_size;
    for (size_t i = 0; i < target->buffer_count; i++)
        size += size_of_bits(&target->buffers[i].canvas);
    uint8_t *entry = malloc(size), *next = entry;
    if (!entry)
        return;
    for (size_t i = 0; i < target->buffer_count; i++) {
        const struct ik_canvas *canvas = &target->buffers[i].canvas;
        next = mempcpy(next, canvas->bits, size_of_bits(canvas));
    }
    memcpy(next, renderer->warnings->text, warnings_size);
    ik_cache_put(renderer->cache, digest, entry, size);
    free(entry);
}

bool ik_restore_bits(const struct ik_target *target, const struct ik_renderer *renderer,
                     struct ik_digest digest)
{
    size_t size = 0, used = 0;
    uint8_t *entry = ik_cache_get(renderer->cache, digest, &size);
    if (!entry)
        return false;
    for (size_t i = 0; i < target->buffer_count; i++) {
        const struct ik_canvas *canvas = &target->buffers[i].canvas;
        memcpy(canvas->bits, entry + used, size_of_bits(canvas));
        used += size_of_bits(canvas);
    }
    memcpy(renderer->warnings->text, entry + used, size - used);
    free(entry);
    return true;
}
