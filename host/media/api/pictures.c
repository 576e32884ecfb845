// The public calls that draw pictures and start clips.
#include "media/api/draw.h"
#include "media/decode/source.h"
#include "media/play/picture_options.h"

// `subject` is the path or the pixels, which must not be NULL.
static icekeys_status take_options(icekeys_media *media, struct ik_drawing *drawing,
                                   const void *subject, const icekeys_picture_options *given)
{
    IK_TRY(ik_media_begin(media, subject, &drawing->picture, sizeof drawing->picture, given));
    return ik_resolve_picture_options(&drawing->picture, drawing->kind == IK_PLAYS_CLIPS,
                                      &media->error);
}

icekeys_status icekeys_draw_picture(icekeys_media *media, const int *keys, size_t count,
                                    const char *path, const icekeys_picture_options *options)
{
    struct ik_drawing drawing = {IK_DRAWS_PICTURE, keys, count, .paths = &path, .path_count = 1};
    IK_TRY(take_options(media, &drawing, path, options));
    return ik_draw(media, &drawing);
}

icekeys_status icekeys_play_clip(icekeys_media *media, const int *keys, size_t count,
                                 const char *path, const icekeys_picture_options *options)
{
    return icekeys_play_clips(media, keys, count, &path, 1, options);
}

icekeys_status icekeys_play_clips(icekeys_media *media, const int *keys, size_t count,
                                  const char *const *paths, size_t path_count,
                                  const icekeys_picture_options *options)
{
    struct ik_drawing drawing = {IK_PLAYS_CLIPS, keys, count, .paths = paths,
                                 .path_count = path_count};
    IK_TRY(take_options(media, &drawing, paths && path_count > 0 ? paths[0] : NULL, options));
    IK_TRY(ik_check_clip_durations(&drawing.picture, path_count, &media->error));
    for (size_t i = 0; i < path_count && path_count > 1; i++)
        if (!paths[i] || strcmp(paths[i], "-") == 0)
            return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                           "each clip in a list needs a file's name");
    return ik_draw(media, &drawing);
}

icekeys_status icekeys_draw_pixels(icekeys_media *media, const int *keys, size_t count,
                                   const uint8_t *rgb, int width, int height, size_t stride,
                                   const icekeys_picture_options *options)
{
    struct ik_drawing drawing = {IK_DRAWS_PIXELS, keys,           count,
                                 .rgb = rgb,      .width = width, .height = height,
                                 .stride = stride};
    IK_TRY(take_options(media, &drawing, rgb, options));
    if (width < 1 || height < 1 || (int64_t)width * height > IK_MOST_PIXELS ||
        stride < 3 * (size_t)width)
        return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                       "%dx%d pixels with a stride of %zu are out of range", width, height, stride);
    return ik_draw(media, &drawing);
}
