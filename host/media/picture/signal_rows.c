#include "media/picture/signal_rows.h"

#include "base/util.h"
#include "media/picture/rgba_rows.h"

#include <libavutil/pixdesc.h>

typedef uint32_t four_sums __attribute__((vector_size(16)));

// The samples that one value averages, and the weight of each.
struct span {
    int first, end;
    float weight;
};

// The spans of one vector of values. Their weights also bring the codes to the range of the values.
struct ik_signal_spans {
    int first[IK_FLOATS], end[IK_FLOATS];
    ik_floats weight;
};

bool ik_signal_rows_suit(enum AVPixelFormat format)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(format);
    return !(layout->flags & (AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_PAL)) &&
           layout->comp[0].depth >= 8 && layout->comp[0].depth <= 16;
}

// Divides `length` samples into `parts` spans. If there are too few samples, neighbours share one.
static struct span span_of(int part, int parts, int length)
{
    if (length < parts) {
        int nearest = (int)((2 * (int64_t)part + 1) * length / parts / 2);
        return (struct span){nearest, nearest + 1, 1};
    }
    int first = (int)(((int64_t)part * length + parts / 2) / parts);
    int end = (int)((((int64_t)part + 1) * length + parts / 2) / parts);
    return (struct span){first, end, 1 / (float)(end - first)};
}

// FFmpeg numbers alpha as the second component of a grey picture.
static int place_of(const AVPixFmtDescriptor *layout, int component)
{
    return layout->nb_components == 2 && component == 1 ? IK_ALPHA : component;
}

static bool is_chroma(const AVPixFmtDescriptor *layout, int component)
{
    int place = place_of(layout, component);
    return (place == 1 || place == 2) && !(layout->flags & AV_PIX_FMT_FLAG_RGB);
}

static int columns_of(const AVFrame *frame, int component)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    return AV_CEIL_RSHIFT(frame->width, is_chroma(layout, component) ? layout->log2_chroma_w : 0);
}

static bool init_component(struct ik_signal_rows *rows, int component)
{
    const AVFrame *frame = rows->frame;
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    struct ik_signal_row *row = &rows->components[place_of(layout, component)];
    bool is_full = frame->color_range == AVCOL_RANGE_JPEG || layout->flags & AV_PIX_FMT_FLAG_RGB ||
                   place_of(layout, component) == IK_ALPHA;
    int unit = 1 << (layout->comp[component].depth - 8);
    int black = is_full ? 0 : 16 * unit;
    int limited_range = (is_chroma(layout, component) ? 224 : 219) * unit;
    float range = (float)(is_full ? 256 * unit - 1 : limited_range);
    row->zero = (float)(is_chroma(layout, component) ? 128 * unit : black) / range;
    row->spans = av_calloc(IK_DIVIDE_UP((size_t)rows->width, IK_FLOATS), sizeof row->spans[0]);
    for (int x = 0, columns = columns_of(frame, component); x < rows->width && row->spans; x++) {
        struct span span = span_of(x, rows->width, columns);
        struct ik_signal_spans *four = &row->spans[x / IK_FLOATS];
        four->first[x % IK_FLOATS] = span.first;
        four->end[x % IK_FLOATS] = span.end;
        four->weight[x % IK_FLOATS] = span.weight / range;
    }
    return row->spans != NULL;
}

bool ik_signal_rows_init(struct ik_signal_rows *rows, const AVFrame *frame, int width, int height)
{
    *rows = (struct ik_signal_rows){
        .frame = frame,
        .width = width,
        .height = height,
        .unpacked = calloc((size_t)frame->width, sizeof rows->unpacked[0]),
        .sums = calloc((size_t)frame->width + 1, sizeof rows->sums[0]),
    };
    bool done = rows->unpacked && rows->sums;
    for (size_t i = 0; i < IK_COUNT(rows->components) && done; i++) {
        rows->components[i].values =
            av_calloc(IK_DIVIDE_UP((size_t)width, IK_FLOATS), sizeof(ik_floats));
        done = rows->components[i].values != NULL;
    }
    for (int i = 0; i < av_pix_fmt_desc_get(frame->format)->nb_components && done; i++)
        done = init_component(rows, i);
    return done;
}

void ik_signal_rows_release(struct ik_signal_rows *rows)
{
    for (size_t i = 0; i < IK_COUNT(rows->components); i++) {
        av_free(rows->components[i].values);
        av_free(rows->components[i].spans);
    }
    free(rows->unpacked);
    free(rows->sums);
}

// Returns one row of a component as 16-bit codes. Decoders of HDR video nearly always give planes
// of that form, which need no copy.
static const uint16_t *codes_of(const struct ik_signal_rows *rows, int component, int y, int count)
{
    const AVFrame *frame = rows->frame;
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    const AVComponentDescriptor *stored = &layout->comp[component];
    const uint8_t *line =
        frame->data[stored->plane] + (ptrdiff_t)y * frame->linesize[stored->plane];
    if (stored->depth > 8 && stored->step == 2 && stored->shift == 0 &&
        !(layout->flags & AV_PIX_FMT_FLAG_BE))
        return (const uint16_t *)line;

    int x = 0;
    for (; stored->step == 1 && x + 8 <= count; x += 8) {
        uint8_t __attribute__((vector_size(8))) bytes;
        memcpy(&bytes, line + x, sizeof bytes);
        ik_store_bytes(rows->unpacked + x, (ik_bytes) __builtin_convertvector(bytes, ik_words));
    }
    const uint8_t *planes[4] = {frame->data[0], frame->data[1], frame->data[2], frame->data[3]};
    av_read_image_line2(rows->unpacked + x, planes, frame->linesize, layout, x, y, component,
                        count - x, 0, sizeof rows->unpacked[0]);
    return rows->unpacked;
}

static void add_codes(uint32_t *sums, const uint16_t *codes, int count)
{
    const ik_words zero = {0};
    int x = 0;
    for (; x + 8 <= count; x += 8) {
        ik_words eight = (ik_words)ik_load_bytes(codes + x);
        four_sums left = (four_sums)__builtin_shufflevector(eight, zero, 0, 8, 1, 9, 2, 10, 3, 11);
        four_sums right =
            (four_sums)__builtin_shufflevector(eight, zero, 4, 12, 5, 13, 6, 14, 7, 15);
        ik_store_bytes(sums + x, (ik_bytes)((four_sums)ik_load_bytes(sums + x) + left));
        ik_store_bytes(sums + x + 4, (ik_bytes)((four_sums)ik_load_bytes(sums + x + 4) + right));
    }
    for (; x < count; x++)
        sums[x] += codes[x];
}

// Replaces each number with the sum of all up to it. The sums may wrap around, which does not
// change the difference between two of them.
static void accumulate(uint32_t *sums, int count)
{
    const four_sums zero = {0};
    four_sums before = zero;
    int x = 0;
    for (; x + 4 <= count; x += 4) {
        four_sums four = (four_sums)ik_load_bytes(sums + x);
        four += __builtin_shufflevector(zero, four, 3, 4, 5, 6);
        four += __builtin_shufflevector(zero, four, 2, 3, 4, 5) + before;
        ik_store_bytes(sums + x, (ik_bytes)four);
        before = __builtin_shufflevector(four, four, 3, 3, 3, 3);
    }
    for (uint32_t sum = before[0]; x < count; x++)
        sums[x] = sum += sums[x];
}

static inline four_sums sums_at(const uint32_t *sums, const int at[IK_FLOATS])
{
    return (four_sums){sums[at[0]], sums[at[1]], sums[at[2]], sums[at[3]]};
}

static void read_component(const struct ik_signal_rows *rows, int component, int y)
{
    const AVFrame *frame = rows->frame;
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    int columns = columns_of(frame, component);
    int halvings = is_chroma(layout, component) ? layout->log2_chroma_h : 0;
    struct span down = span_of(y, rows->height, AV_CEIL_RSHIFT(frame->height, halvings));

    // Each element of `sums` becomes the total of all the columns to its left.
    uint32_t *sums = rows->sums;
    memset(sums + 1, 0, (size_t)columns * sizeof sums[0]);
    for (int line = down.first; line < down.end; line++)
        add_codes(sums + 1, codes_of(rows, component, line, columns), columns);
    accumulate(sums + 1, columns);

    const struct ik_signal_row row = rows->components[place_of(layout, component)];
    for (int i = 0, count = IK_DIVIDE_UP(rows->width, IK_FLOATS); i < count; i++) {
        const struct ik_signal_spans *across = &row.spans[i];
        ik_ints total = (ik_ints)(sums_at(sums, across->end) - sums_at(sums, across->first));
        row.values[i] =
            __builtin_convertvector(total, ik_floats) * across->weight * down.weight - row.zero;
    }
}

void ik_signal_rows_read(const struct ik_signal_rows *rows, int y)
{
    for (int i = 0; i < av_pix_fmt_desc_get(rows->frame->format)->nb_components; i++)
        read_component(rows, i, y);
}
