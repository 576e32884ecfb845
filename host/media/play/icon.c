#include "media/play/icon.h"

#include "media/play/cache.h"
#include "media/play/picture_options.h"

// An entry of the cache.
struct scaled_icon {
    char name[IK_FILE_NAME_BYTES];
    bool has_dark_background;
    uint8_t grey[];
};

struct ik_icon ik_icon_from(const char *path, const icekeys_picture_options *options)
{
    struct ik_icon icon = {path, *options, .clip = NULL};
    icon.is_reusable = path && ik_file_version_of(path, &icon.version);
    return icon;
}

static bool digest_of(const struct ik_icon *icon, const struct ik_canvas *band,
                      struct ik_digest *digest)
{
    struct ik_hasher hasher = ik_hasher_begin();
    ik_hash_text(&hasher, icon->path);
    ik_hash_value(&hasher, icon->version);
    ik_hash_picture_options(&hasher, &icon->options);
    ik_hash_canvas_shape(&hasher, band);
    return ik_hasher_end(&hasher, digest) && icon->is_reusable;
}

static size_t size_of_grey(const struct ik_canvas *band)
{
    return band->grey_stride * (size_t)band->height;
}

static icekeys_status decode_and_scale(struct ik_icon *icon, const struct ik_canvas *band,
                                       const struct ik_renderer *renderer,
                                       struct scaled_icon *scaled)
{
    struct ik_error *error = renderer->error;
    if (!icon->clip) {
        IK_TRY(ik_clip_open(&icon->clip, icon->path,
                            (struct ik_reading){.patience = ik_patience_of(renderer, false)},
                            error));
        IK_TRY(ik_clip_complete_still(icon->clip, error));
    }
    const struct ik_picture *picture = &icon->clip->picture;
    const struct ik_scale_options options =
        ik_scale_options_for(&icon->options, picture->orientation);
    IK_TRY(ik_clip_draw_for(icon->clip, band->width, band->height, error));
    struct ik_scaler scaler = {0};
    icekeys_status status = ik_scaler_draw(&scaler, picture->frame, &options, band, error);
    scaled->has_dark_background = scaler.artwork.is_flat && scaler.artwork.has_dark_background;
    ik_scaler_release(&scaler);
    if (scaled->has_dark_background != icon->options.invert)
        ik_canvas_invert(band);
    memcpy(scaled->name, ik_clip_name(icon->clip), sizeof scaled->name);
    memcpy(scaled->grey, band->grey, size_of_grey(band));
    return status;
}

icekeys_status ik_icon_draw(struct ik_icon *icon, const struct ik_canvas *band,
                            const struct ik_renderer *renderer, bool *has_dark_background)
{
    struct ik_digest digest;
    size_t size = sizeof(struct scaled_icon) + size_of_grey(band);
    bool is_reusable = digest_of(icon, band, &digest);
    struct scaled_icon *scaled = is_reusable ? ik_cache_get(renderer->cache, digest, &size) : NULL;
    icekeys_status status = ICEKEYS_OK;
    if (scaled) {
        memcpy(band->grey, scaled->grey, size_of_grey(band));
    } else {
        scaled = calloc(1, size);
        if (!scaled)
            return ik_fail_memory(renderer->error);
        status = decode_and_scale(icon, band, renderer, scaled);
        if (status == ICEKEYS_OK && is_reusable)
            ik_cache_put(renderer->cache, digest, scaled, size);
    }
    *has_dark_background = scaled->has_dark_background;
    if (status == ICEKEYS_OK && ik_canvas_is_plain(band))
        ik_warn_of_blank(renderer, scaled->name);
    free(scaled);
    return status;
}
