// Decodes HEIC and AVIF photos with libheif, which also joins a photo that is stored in pieces, and
// turns it upright.
#include "media/decode/source.h"

#include <libheif/heif.h>

struct photo {
    const struct ik_input *input;
    struct ik_contents file;
    struct heif_context *context;
    struct heif_image_handle *primary;
    struct heif_image *image;
};

static icekeys_status check(const struct photo *photo, struct heif_error problem,
                            struct ik_error *error)
{
    if (problem.code == heif_error_Ok)
        return ICEKEYS_OK;
    return ik_fail(error, ICEKEYS_ERROR_FILE,
                   "%s cannot be read as HEIC or AVIF: export it as JPEG or PNG (%s)",
                   photo->input->name, problem.message);
}

static icekeys_status open_photo(void *state, struct ik_input *input, struct ik_error *error)
{
    struct photo *photo = state;
    photo->input = input;
    IK_TRY(ik_input_read_all(input, &photo->file, error));
    photo->context = heif_context_alloc();
    IK_TRY(check(photo,
                 heif_context_read_from_memory_without_copy(photo->context, photo->file.bytes,
                                                            photo->file.count, NULL),
                 error));
    IK_TRY(check(photo, heif_context_get_primary_image_handle(photo->context, &photo->primary),
                 error));
    int64_t pixels = (int64_t)heif_image_handle_get_width(photo->primary) *
                     heif_image_handle_get_height(photo->primary);
    return ik_may_decode(pixels) ? ICEKEYS_OK : ik_refuse_as_too_large(input, error);
}

static int next_picture(void *state, struct ik_picture *picture, struct ik_error *error)
{
    struct photo *photo = state;
    if (photo->image)
        return 0;
    IK_TRY(check(photo,
                 heif_decode_image(photo->primary, &photo->image, heif_colorspace_RGB,
                                   heif_chroma_interleaved_RGBA, NULL),
                 error));
    const enum heif_channel all = heif_channel_interleaved;
    int stride = 0;
    const uint8_t *rgba = heif_image_get_plane_readonly(photo->image, all, &stride);
    IK_TRY(ik_make_rgba_frame(picture->frame, heif_image_get_width(photo->image, all),
                              heif_image_get_height(photo->image, all), photo->input, error));
    ik_fill_rgba_frame(picture->frame, rgba, (size_t)stride);
    return 1;
}

static void close_photo(void *state)
{
    struct photo *photo = state;
    heif_image_release(photo->image);
    heif_image_handle_release(photo->primary);
    heif_context_free(photo->context);
    free(photo->file.bytes);
}

const struct ik_source ik_heif_source = {sizeof(struct photo), open_photo, next_picture,
                                         close_photo, NULL};
