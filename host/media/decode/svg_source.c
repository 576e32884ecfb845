// Renders SVG with librsvg. The document is given no base URL, so it cannot load another file or
// anything from the network.
#include "base/util.h"
#include "media/decode/source.h"

#include <librsvg/rsvg.h>
#include <math.h>

// The picture is rendered finer than the keys' pixels, to measure how much of each a thin line
// covers.
enum { OVERSAMPLING = 4, LONGEST_SIDE = 4096, SIDE_WITHOUT_A_SIZE = 100, DOTS_PER_INCH = 96 };

struct drawing {
    const struct ik_input *input;
    RsvgHandle *document;
    double width, height;
    bool is_animated, is_drawn;
};

static icekeys_status refuse(const struct drawing *drawing, GError *problem, struct ik_error *error)
{
    ik_set_error(error, ICEKEYS_ERROR_FILE, "%s cannot be drawn as SVG: %s", drawing->input->name,
                 problem ? g_strchomp(problem->message) : "it has no size");
    g_clear_error(&problem);
    return ICEKEYS_ERROR_FILE;
}

static void find_size(struct drawing *drawing)
{
    gboolean has_box = FALSE;
    RsvgRectangle box;
    if (rsvg_handle_get_intrinsic_size_in_pixels(drawing->document, &drawing->width,
                                                 &drawing->height))
        return;
    rsvg_handle_get_intrinsic_dimensions(drawing->document, NULL, NULL, NULL, NULL, &has_box, &box);
    if (!has_box) {
        const RsvgRectangle guess = {0, 0, SIDE_WITHOUT_A_SIZE, SIDE_WITHOUT_A_SIZE};
        box = guess;
        rsvg_handle_get_geometry_for_layer(drawing->document, NULL, &guess, &box, NULL, NULL);
    }
    drawing->width = box.width + (has_box ? 0 : 2 * fmax(box.x, 0));
    drawing->height = box.height + (has_box ? 0 : 2 * fmax(box.y, 0));
}

static bool needs_other_files(const struct ik_contents *text)
{
    return !memchr(text->bytes, 0, text->count) &&
           g_regex_match_simple("<(image|use)\\s[^>]*href\\s*=\\s*[\"'](?!#|data:)",
                                (const char *)text->bytes, G_REGEX_RAW, 0);
}

// librsvg plays neither SMIL nor CSS animation.
static bool is_animated(const struct ik_contents *text)
{
    return g_regex_match_simple("<(\\w+:)?(animate(Transform|Motion|Color)?|set)\\s|@keyframes\\s",
                                (const char *)text->bytes, G_REGEX_RAW, 0);
}

static icekeys_status open_drawing(void *state, struct ik_input *input, struct ik_error *error)
{
    struct drawing *drawing = state;
    struct ik_contents text;
    GError *problem = NULL;
    drawing->input = input;
    IK_TRY(ik_input_read_all(input, &text, error));
    drawing->document = rsvg_handle_new_from_data(text.bytes, text.count, &problem);
    bool is_partial = needs_other_files(&text), is_packed = text.bytes[0] == 0x1F;
    drawing->is_animated = is_animated(&text);
    free(text.bytes);
    if (!drawing->document && is_packed) {
        g_clear_error(&problem);
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s is packed with gzip: unpack it", input->name);
    }
    if (!drawing->document)
        return refuse(drawing, problem, error);
    if (is_partial)
        return ik_fail(error, ICEKEYS_ERROR_FILE,
                       "%s links to another file, which is not read: embed that picture in it",
                       input->name);
    rsvg_handle_set_dpi(drawing->document, DOTS_PER_INCH);
    find_size(drawing);
    bool has_size =
        drawing->width > 0 && drawing->height > 0 && isfinite(drawing->width * drawing->height);
    return has_size ? ICEKEYS_OK : refuse(drawing, NULL, error);
}

// Converts Cairo's pixels, which are words of premultiplied ARGB, to plain RGBA bytes.
static void unpremultiply(const AVFrame *frame)
{
    for (int y = 0; y < frame->height; y++) {
        uint8_t *pixel = frame->data[0] + (ptrdiff_t)y * frame->linesize[0];
        for (int x = 0; x < frame->width; x++, pixel += 4) {
            uint32_t word = 0;
            memcpy(&word, pixel, sizeof word);
            unsigned alpha = word >> 24;
            for (int channel = 0; channel < 3 && alpha > 0; channel++)
                pixel[channel] =
                    (uint8_t)(((word >> (16 - 8 * channel) & 0xFF) * 255 + alpha / 2) / alpha);
            pixel[3] = (uint8_t)alpha;
        }
    }
}

static icekeys_status draw_for(void *state, int width, int height, AVFrame *frame,
                               struct ik_error *error)
{
    const struct drawing *drawing = state;
    double scale = fmin(OVERSAMPLING * fmax(width / drawing->width, height / drawing->height),
                        LONGEST_SIDE / fmax(drawing->width, drawing->height));
    if (drawing->width == width && drawing->height == height)
        scale = 1;
    av_frame_unref(frame);
    IK_TRY(ik_make_rgba_frame(frame, lround(fmax(1, scale * drawing->width)),
                              lround(fmax(1, scale * drawing->height)), drawing->input, error));
    memset(frame->data[0], 0, (size_t)frame->linesize[0] * (size_t)frame->height);

    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        frame->data[0], CAIRO_FORMAT_ARGB32, frame->width, frame->height, frame->linesize[0]);
    cairo_t *pen = cairo_create(surface);
    cairo_scale(pen, frame->width / drawing->width, frame->height / drawing->height);
    GError *problem = NULL;
    bool done = rsvg_handle_render_document(
        drawing->document, pen, &(RsvgRectangle){0, 0, drawing->width, drawing->height}, &problem);
    cairo_destroy(pen);
    cairo_surface_destroy(surface);
    unpremultiply(frame);
    return done ? ICEKEYS_OK : refuse(drawing, problem, error);
}

// This renders only a tiny picture. draw_for() replaces it once the size of the target is known.
static int next_picture(void *state, struct ik_picture *picture, struct ik_error *error)
{
    struct drawing *drawing = state;
    if (drawing->is_drawn)
        return 0;
    drawing->is_drawn = true;
    if (drawing->is_animated)
        picture->warning = "is shown as a still picture, because SVG animation is not played: "
                           "export it as GIF, WebP or video";
    IK_TRY(draw_for(drawing, 1, 1, picture->frame, error));
    return 1;
}

static void close_drawing(void *state)
{
    struct drawing *drawing = state;
    if (drawing->document)
        g_object_unref(drawing->document);
}

const struct ik_source ik_svg_source = {sizeof(struct drawing), open_drawing, next_picture,
                                        close_drawing, draw_for};
