// Decodes with gdk-pixbuf the pictures that FFmpeg misreads. FFmpeg drops an icon's mask, knows few
// of BMP's colour masks, and gives a black picture for a TIFF with JPEG compression.
#include "media/decode/source.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

struct loading {
    const struct ik_input *input;
    GdkPixbufLoader *loader;
    bool too_large, is_taken;
};

// Setting the size to 0 makes gdk-pixbuf stop loading.
static void check_size(GdkPixbufLoader *loader, int width, int height, void *state)
{
    struct loading *loading = state;
    loading->too_large = !ik_may_decode((int64_t)width * height);
    if (loading->too_large)
        gdk_pixbuf_loader_set_size(loader, 0, 0);
}

static icekeys_status open_loading(void *state, struct ik_input *input, struct ik_error *error)
{
    struct loading *loading = state;
    struct ik_contents file;
    loading->input = input;
    IK_TRY(ik_input_read_all(input, &file, error));
    loading->loader = gdk_pixbuf_loader_new();
    g_signal_connect(loading->loader, "size-prepared", G_CALLBACK(check_size), loading);
    GError *problem = NULL;
    // A write that fails closes the loader.
    bool done = gdk_pixbuf_loader_write(loading->loader, file.bytes, file.count, &problem) &&
                gdk_pixbuf_loader_close(loading->loader, &problem) &&
                gdk_pixbuf_loader_get_pixbuf(loading->loader);
    free(file.bytes);
    if (!done)
        ik_set_error(error, ICEKEYS_ERROR_FILE, "%s cannot be read: save it as PNG (%s)",
                     input->name, problem ? problem->message : "it holds no picture");
    g_clear_error(&problem);
    if (loading->too_large)
        return ik_refuse_as_too_large(input, error);
    return done ? ICEKEYS_OK : ICEKEYS_ERROR_FILE;
}

static int next_picture(void *state, struct ik_picture *picture, struct ik_error *error)
{
    struct loading *loading = state;
    if (loading->is_taken)
        return 0;
    loading->is_taken = true;
    GdkPixbuf *upright =
        gdk_pixbuf_apply_embedded_orientation(gdk_pixbuf_loader_get_pixbuf(loading->loader));
    GdkPixbuf *rgba = upright ? gdk_pixbuf_add_alpha(upright, FALSE, 0, 0, 0) : NULL;
    if (upright)
        g_object_unref(upright);
    if (!rgba)
        return ik_fail_memory(error);
    icekeys_status status = ik_make_rgba_frame(picture->frame, gdk_pixbuf_get_width(rgba),
                                               gdk_pixbuf_get_height(rgba), loading->input, error);
    if (status == ICEKEYS_OK)
        ik_fill_rgba_frame(picture->frame, gdk_pixbuf_read_pixels(rgba),
                           (size_t)gdk_pixbuf_get_rowstride(rgba));
    g_object_unref(rgba);
    return status == ICEKEYS_OK ? 1 : status;
}

static void close_loading(void *state)
{
    struct loading *loading = state;
    if (loading->loader)
        g_object_unref(loading->loader);
}

const struct ik_source ik_pixbuf_source = {sizeof(struct loading), open_loading, next_picture,
                                           close_loading, NULL};
