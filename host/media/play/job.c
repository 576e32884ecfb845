#include "media/play/job.h"

#include "base/util.h"

#include <stdlib.h>

bool ik_digest_of_call(const struct ik_drawing *drawing, struct ik_digest *digest)
{
    struct ik_hasher hasher = ik_hasher_begin();
    ik_hash_drawing(&hasher, drawing);
    ik_hash_bytes(&hasher, drawing->keys, drawing->key_count * sizeof drawing->keys[0]);
    return ik_hasher_end(&hasher, digest);
}

// The memory that follows a job. While `bytes` is NULL, it only counts what is asked of it.
struct arena {
    char *bytes;
    size_t used;
};

static void *reserve(struct arena *arena, size_t size)
{
    void *room = arena->bytes ? arena->bytes + arena->used : NULL;
    arena->used += IK_DIVIDE_UP(size, sizeof(void *)) * sizeof(void *);
    return room;
}

static void *copy_bytes(struct arena *arena, const void *bytes, size_t size)
{
    void *room = bytes ? reserve(arena, size) : NULL;
    return room ? memcpy(room, bytes, size) : NULL;
}

static const char *copy_text(struct arena *arena, const char *text)
{
    return copy_bytes(arena, text, text ? strlen(text) + 1 : 0);
}

static struct ik_drawing copy_drawing(struct arena *arena, const struct ik_drawing *drawing)
{
    struct ik_drawing copy = *drawing;
    copy.keys = copy_bytes(arena, drawing->keys, drawing->key_count * sizeof drawing->keys[0]);
    copy.picture.background = copy_bytes(arena, drawing->picture.background, 3);
    copy.picture.raw_format = copy_text(arena, drawing->picture.raw_format);
    copy.picture.clip_durations_ms = copy_bytes(arena, drawing->picture.clip_durations_ms,
                                                drawing->path_count * sizeof(uint64_t));
    copy.text = copy_text(arena, drawing->text);
    copy.label.font = copy_text(arena, drawing->label.font);
    copy.label.icon = copy_text(arena, drawing->label.icon);
    copy.label.title = copy_text(arena, drawing->label.title);
    copy.label.size_of = copy_text(arena, drawing->label.size_of);

    const char **paths = reserve(arena, drawing->path_count * sizeof paths[0]);
    copy.paths = paths;
    for (size_t i = 0; i < drawing->path_count; i++) {
        const char *path = copy_text(arena, drawing->paths[i]);
        if (paths)
            paths[i] = path;
    }

    copy.stride = 3 * (size_t)drawing->width;
    uint8_t *rgb = drawing->rgb ? reserve(arena, copy.stride * (size_t)drawing->height) : NULL;
    copy.rgb = rgb;
    for (size_t y = 0; rgb && y < (size_t)drawing->height; y++)
        memcpy(rgb + y * copy.stride, drawing->rgb + y * drawing->stride, copy.stride);
    return copy;
}

struct ik_job *ik_job_new(const struct ik_drawing *drawing, struct ik_digest digest)
{
    struct arena measured = {NULL, 0};
    copy_drawing(&measured, drawing);
    struct ik_job *job = malloc(sizeof *job + measured.used);
    if (job)
        *job =
            (struct ik_job){.drawing = copy_drawing(&(struct arena){(char *)(job + 1), 0}, drawing),
                            .digest = digest,
                            .held_bytes = sizeof *job + measured.used};
    return job;
}

void ik_jobs_free(struct ik_job *list)
{
    for (struct ik_job *job = list, *next = NULL; job; job = next) {
        next = job->next;
        if (job->rendering.track)
            ik_track_free(job->rendering.track);
        free(job->message);
        free(job);
    }
}

// A region is staged into the key's picture. If another program drew that, the library first reads
// it back from the board, which the caller's thread must not wait for.
static void read_pictures_back(const struct ik_drawing *drawing, icekeys *panel)
{
    uint8_t bits[ICEKEYS_MAX_KEY_WIDTH][ICEKEYS_MAX_KEY_WIDTH / 8];
    for (size_t i = 0; i < drawing->key_count; i++)
        icekeys_get_picture(panel, drawing->keys[i], bits[0], sizeof bits[0]);
}

void ik_job_run(struct ik_job *job, const struct ik_renderer *renderer)
{
    renderer->warnings->text[0] = '\0';
    job->status = ik_render(&job->drawing, renderer, &job->rendering);
    const char *message =
        job->status == ICEKEYS_OK ? renderer->warnings->text : renderer->error->text;
    job->message = message[0] ? strdup(message) : NULL;
    job->held_bytes += job->rendering.track ? ik_track_held_bytes(job->rendering.track) : 0;
    if (job->status == ICEKEYS_OK && job->drawing.picture.region_width != 0)
        read_pictures_back(&job->drawing, renderer->panel);
    job->is_done = true;
}
