#include "media/picture/tone_mapper.h"

#include "base/util.h"
#include "media/picture/rgba_rows.h"

#include <libavutil/pixdesc.h>
#include <math.h>

// All levels here are those of an SDR signal, on which reference white is 1.
static const float KNEE = 0.75F; // Only levels above this are compressed.
// Compression makes the edges of white lettering overshoot by about this factor, and that must not
// be taken for a highlight.
static const float OVERSHOOT = 1.1F;
// The codes for reference white are rounded, and may fall just short of it.
static const float LOWEST_PEAK = 0.99F;
// The peak moves this fraction of the way in each frame, so that a flash does not make the rest of
// the picture flicker.
static const float ADAPTATION = 0.1F;
// The brightest pixels are left out of the peak, since a glint is not worth greying white for.
enum { IGNORED_PERCENT = 2 };
enum { MEASURED_ROWS = 32, BINS_TO_WHITE = 64, BINS = 4 * BINS_TO_WHITE };

bool ik_needs_tone_mapping(const AVFrame *frame)
{
    return ik_is_hdr(frame) && ik_signal_rows_suit(frame->format);
}

enum AVPixelFormat ik_tone_mapped_format(const AVFrame *frame)
{
    bool has_alpha = av_pix_fmt_desc_get(frame->format)->flags & AV_PIX_FMT_FLAG_ALPHA;
    return has_alpha ? AV_PIX_FMT_RGBA : AV_PIX_FMT_YUV444P;
}

static inline ik_floats brightest_channel(const struct ik_signal_rows *rows, int i)
{
    return ik_most(ik_most(rows->components[0].values[i], rows->components[1].values[i]),
                   rows->components[2].values[i]);
}

// The picture is measured because a file's own figures are of little use. HLG has none, and those
// of PQ describe the brightest moment of the whole film, or only the studio's display.
static float measure_peak(const struct ik_hdr_tables *tables, const struct ik_signal_rows *rows)
{
    int counts[BINS] = {0}, measured = IK_MIN(MEASURED_ROWS, rows->height);
    for (int i = 0; i < measured; i++) {
        ik_signal_rows_read(rows, (int)((2 * (int64_t)i + 1) * rows->height / measured / 2));
        ik_hdr_convert_row(tables, rows);
        for (int x = 0; x < rows->width; x++) {
            float level = brightest_channel(rows, x / IK_FLOATS)[x % IK_FLOATS];
            counts[IK_MIN((int)(level * BINS_TO_WHITE), BINS - 1)]++;
        }
    }
    int bin = BINS - 1;
    for (int64_t ignored = (int64_t)measured * rows->width * IGNORED_PERCENT / 100;
         bin > 0 && counts[bin] <= ignored; bin--)
        ignored -= counts[bin];
    return fmaxf((float)bin / BINS_TO_WHITE / OVERSHOOT, LOWEST_PEAK);
}

// The curve leaves the knee with a slope of 1, and reaches 1 at the peak. All three channels get
// the gain of the brightest, so that a bright orange does not turn yellow.
static void compress_highlights(const struct ik_signal_rows *rows, float peak)
{
    const float bend = 1 / (1 - KNEE) - 1 / (peak - KNEE);
    for (int i = 0; i < IK_DIVIDE_UP(rows->width, IK_FLOATS); i++) {
        ik_floats level = ik_most(brightest_channel(rows, i), ik_all(KNEE));
        ik_floats excess = ik_least(level, ik_all(peak)) - KNEE, divisor = 1 + bend * excess;
        ik_floats gain = (KNEE * divisor + excess) / (level * divisor);
        for (int channel = 0; channel < 3; channel++)
            rows->components[channel].values[i] *= gain;
    }
}

static inline ik_ints rounded(ik_floats values)
{
    return __builtin_convertvector(values + 0.5F, ik_ints);
}

// FFmpeg pads a frame's rows, so a whole vector fits at the end of one.
static inline void store_codes(uint8_t *to, ik_floats codes)
{
    ik_ints four = rounded(codes);
    four |= __builtin_shufflevector(four, four, 1, 1, 3, 3) << 8;
    const uint16_t pairs[2] = {(uint16_t)four[0], (uint16_t)four[2]};
    memcpy(to, pairs, sizeof pairs);
}

// This is BT.601 in limited range, which every part of the scaler assumes of an unmarked frame. Its
// luma is also the grey that ik_luma() gives a picture of the same colours.
static void store_yuv(const struct ik_signal_rows *rows, const AVFrame *to, ptrdiff_t y)
{
    uint8_t *const planes[3] = {to->data[0] + y * to->linesize[0],
                                to->data[1] + y * to->linesize[1],
                                to->data[2] + y * to->linesize[2]};
    const ik_floats *reds = rows->components[0].values, *greens = rows->components[1].values,
                    *blues = rows->components[2].values;
    for (int x = 0, width = rows->width; x < width; x += IK_FLOATS) {
        ik_floats red = reds[x / IK_FLOATS], blue = blues[x / IK_FLOATS];
        ik_floats luma = 0.299F * red + 0.587F * greens[x / IK_FLOATS] + 0.114F * blue;
        store_codes(planes[0] + x, 16 + 219 * luma);
        store_codes(planes[1] + x, 128 + 112 / (1 - 0.114F) * (blue - luma));
        store_codes(planes[2] + x, 128 + 112 / (1 - 0.299F) * (red - luma));
    }
}

static void store_rgba(const struct ik_signal_rows *rows, const AVFrame *to, ptrdiff_t y)
{
    uint8_t *out = to->data[0] + y * to->linesize[0];
    for (int x = 0; x < rows->width; x++)
        for (int channel = 0; channel <= IK_ALPHA; channel++)
            *out++ = av_clip_uint8(
                rounded(rows->components[channel].values[x / IK_FLOATS] * 255)[x % IK_FLOATS]);
}

static void map_rows(struct ik_tone_mapper *mapper, const struct ik_signal_rows *rows,
                     bool follows_last, const AVFrame *to)
{
    float peak = measure_peak(mapper->tables, rows);
    if (follows_last && mapper->peak > 0)
        peak = mapper->peak + ADAPTATION * (peak - mapper->peak);
    mapper->peak = peak;
    for (int y = 0; y < to->height; y++) {
        ik_signal_rows_read(rows, y);
        ik_hdr_convert_row(mapper->tables, rows);
        compress_highlights(rows, peak);
        if (to->format == AV_PIX_FMT_RGBA)
            store_rgba(rows, to, y);
        else
            store_yuv(rows, to, y);
    }
}

bool ik_tone_map(struct ik_tone_mapper *mapper, const AVFrame *from, bool follows_last, AVFrame *to)
{
    struct ik_signal_rows rows;
    bool done = ik_signal_rows_init(&rows, from, to->width, to->height) &&
                ik_hdr_tables_prepare(&mapper->tables, from);
    if (done)
        map_rows(mapper, &rows, follows_last, to);
    ik_signal_rows_release(&rows);
    return done;
}

void ik_tone_mapper_release(struct ik_tone_mapper *mapper)
{
    free(mapper->tables);
    *mapper = (struct ik_tone_mapper){0};
}
