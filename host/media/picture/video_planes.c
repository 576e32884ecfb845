#include "media/picture/video_planes.h"

#include "base/util.h"

#include <libavutil/pixdesc.h>

// A large picture gets cells of 8 x 8 pixels, and a small one gets finer cells.
enum { WIDEST_CELL = 8, LEAST_COLUMNS = 128 };

static struct ik_plane plane_of(const AVFrame *frame, int number)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    return (struct ik_plane){frame->data[number], frame->linesize[number],
                             AV_CEIL_RSHIFT(frame->width, number ? layout->log2_chroma_w : 0),
                             AV_CEIL_RSHIFT(frame->height, number ? layout->log2_chroma_h : 0),
                             layout->comp[number].depth};
}

bool ik_video_planes_suit(const AVFrame *frame)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    return layout->flags == AV_PIX_FMT_FLAG_PLANAR && layout->nb_components == 3 &&
           layout->comp[2].plane == 2 && layout->comp[0].shift == 0 &&
           plane_of(frame, 1).width >= IK_NARROWEST_PLANE;
}

static void take_color_space(struct ik_video_planes *planes, const AVFrame *frame)
{
    bool is_709 = frame->colorspace == AVCOL_SPC_BT709;
    bool is_2020 = frame->colorspace == AVCOL_SPC_BT2020_NCL;
    planes->red_share = is_709 ? 0.2126 : is_2020 ? 0.2627 : 0.299;
    planes->blue_share = is_709 ? 0.0722 : is_2020 ? 0.0593 : 0.114;
    planes->has_full_range = frame->color_range == AVCOL_RANGE_JPEG ||
                             strncmp(av_get_pix_fmt_name(frame->format), "yuvj", 4) == 0;
}

static bool draw_cells(struct ik_video_planes *planes, const AVFrame *frame,
                       const struct ik_output *picture)
{
    int side = IK_MIN(IK_DIVIDE_UP(picture->width, LEAST_COLUMNS), WIDEST_CELL);
    if (!planes->cells || planes->width != picture->width || planes->height != picture->height) {
        planes->width = picture->width;
        planes->height = picture->height;
        planes->columns = IK_DIVIDE_UP(picture->width, side);
        planes->rows = IK_DIVIDE_UP(picture->height, side);
        free(planes->cells);
        planes->cells = calloc(3 * (size_t)planes->columns, (size_t)planes->rows);
    }
    bool done = planes->cells != NULL;
    for (int number = 0; number < 3 && done; number++) {
        struct ik_plane from = plane_of(frame, number);
        size_t columns = (size_t)planes->columns;
        done = ik_resample(
            &planes->to_cells[number], &from,
            &(struct ik_output){planes->cells + (size_t)(number * planes->rows) * columns, columns,
                                planes->columns, planes->rows, false});
    }
    return done;
}

bool ik_video_planes_draw(struct ik_video_planes *planes, const AVFrame *frame,
                          struct ik_output picture, bool keep_color)
{
    struct ik_plane luma = plane_of(frame, 0);
    take_color_space(planes, frame);
    picture.widens_range = !planes->has_full_range;
    return ik_resample(&planes->to_grey, &luma, &picture) &&
           (!keep_color || draw_cells(planes, frame, &picture));
}

// A range of cells: those whose centres lie within a range of pixels, or else the nearest one.
struct span {
    size_t first, end;
};

static struct span cells_of(unsigned from, unsigned count, int pixels, int cells)
{
    size_t first = (2 * (size_t)from * (size_t)cells + (size_t)pixels) / (2 * (size_t)pixels);
    size_t end =
        (2 * (size_t)(from + count) * (size_t)cells + (size_t)pixels) / (2 * (size_t)pixels);
    first = IK_MIN(first, (size_t)cells - 1);
    return (struct span){first, IK_MAX(end, first + 1)};
}

void ik_video_planes_average(const struct ik_video_planes *planes, const struct ik_rectangle *area,
                             uint8_t rgb[3])
{
    struct span across = cells_of(area->x, area->width, planes->width, planes->columns);
    struct span down = cells_of(area->y, area->height, planes->height, planes->rows);
    double means[3];
    for (size_t number = 0; number < 3; number++) {
        unsigned sum = 0;
        for (size_t y = down.first; y < down.end; y++) {
            const uint8_t *row =
                planes->cells + (number * (size_t)planes->rows + y) * (size_t)planes->columns;
            for (size_t x = across.first; x < across.end; x++)
                sum += row[x];
        }
        means[number] = sum / (double)((across.end - across.first) * (down.end - down.first));
    }

    double luma = planes->has_full_range ? means[0] : (means[0] - 16) * 255 / 219;
    double gain = planes->has_full_range ? 2 : 2 * 255.0 / 224;
    double blue = luma + (means[1] - 128) * gain * (1 - planes->blue_share);
    double red = luma + (means[2] - 128) * gain * (1 - planes->red_share);
    double green = (luma - planes->red_share * red - planes->blue_share * blue) /
                   (1 - planes->red_share - planes->blue_share);
    const double channels[3] = {red, green, blue};
    for (size_t i = 0; i < 3; i++)
        rgb[i] = (uint8_t)IK_MIN(IK_MAX(channels[i] + 0.5, 0), 255);
}

void ik_video_planes_release(struct ik_video_planes *planes)
{
    ik_resampler_release(&planes->to_grey);
    for (size_t i = 0; i < 3; i++)
        ik_resampler_release(&planes->to_cells[i]);
    free(planes->cells);
}
