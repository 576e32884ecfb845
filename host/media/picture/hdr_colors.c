#include "media/picture/hdr_colors.h"

#include "base/util.h"

#include <libavutil/pixdesc.h>
#include <math.h>

// These are in cd/m2. BT.2408 sets reference white, and describes HLG on a display of this peak.
static const double REFERENCE_WHITE = 203, PQ_PEAK = 10000, HLG_PEAK = 1000;
static const double SDR_GAMMA = 2.4, HLG_SYSTEM_GAMMA = 1.2;

// The tables of powers are indexed by a float's exponent and the first 8 bits of its fraction, so
// that they are as precise in the shadows as in the highlights. They reach from 2^-24 to 2^8.
enum { DROPPED_BITS = 15, FIRST_POWER = (127 - 24) << 8, POWERS = 32 << 8 };
static const float LEAST_LIGHT = 0x1p-24F;
enum { SIGNAL_STEPS = 4095 };

struct ik_hdr_tables {
    enum AVColorTransferCharacteristic transfer;
    float light[SIGNAL_STEPS + 1]; // PQ gives the display's light, and HLG gives the scene's.
    float sdr_signal[POWERS];
    float hlg_gain[POWERS]; // It turns a scene's light into a display's, and depends on luminance.
};

// The rows are red, green and blue in linear light. The first matrix is from BT.2407.
static const float FROM_BT2020[3][3] = {
    {1.6605F, -0.5876F, -0.0728F}, {-0.1246F, 1.1329F, -0.0083F}, {-0.0182F, -0.1006F, 1.1187F}};
static const float FROM_DISPLAY_P3[3][3] = {
    {1.2249F, -0.2249F, 0}, {-0.0421F, 1.0421F, 0}, {-0.0196F, -0.0786F, 1.0983F}};
static const float UNCHANGED[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

// The weights of red, green and blue in luma and in luminance.
static const float BT2020_SHARES[3] = {0.2627F, 0.6780F, 0.0593F};
static const float BT709_SHARES[3] = {0.2126F, 0.7152F, 0.0722F};
static const float BT601_SHARES[3] = {0.299F, 0.587F, 0.114F};

bool ik_is_hdr(const AVFrame *frame)
{
    return frame->color_trc == AVCOL_TRC_SMPTE2084 || frame->color_trc == AVCOL_TRC_ARIB_STD_B67;
}

// This is PQ's EOTF, as a fraction of its peak.
static double pq_light(double signal)
{
    const double m1 = 2610.0 / 16384, m2 = 2523.0 / 4096 * 128;
    const double c1 = 3424.0 / 4096, c2 = 2413.0 / 4096 * 32, c3 = 2392.0 / 4096 * 32;
    double root = pow(signal, 1 / m2);
    return pow(fmax(root - c1, 0) / (c2 - c3 * root), 1 / m1);
}

// This is the inverse of HLG's OETF, from 0 to 1.
static double hlg_light(double signal)
{
    const double a = 0.17883277, b = 0.28466892, c = 0.55991073;
    return signal <= 0.5 ? signal * signal / 3 : (exp((signal - c) / a) + b) / 12;
}

bool ik_hdr_tables_prepare(struct ik_hdr_tables **tables, const AVFrame *frame)
{
    if (!*tables)
        *tables = calloc(1, sizeof **tables);
    struct ik_hdr_tables *made = *tables;
    if (!made || made->transfer == frame->color_trc)
        return made != NULL;

    made->transfer = frame->color_trc;
    for (int i = 0; i <= SIGNAL_STEPS; i++) {
        double signal = (double)i / SIGNAL_STEPS;
        made->light[i] = (float)(made->transfer == AVCOL_TRC_SMPTE2084
                                     ? pq_light(signal) * PQ_PEAK / REFERENCE_WHITE
                                     : hlg_light(signal));
    }
    for (uint32_t i = 0; i < POWERS; i++) {
        uint32_t bits = (FIRST_POWER + i) << DROPPED_BITS | 1 << (DROPPED_BITS - 1);
        float light = 0;
        memcpy(&light, &bits, sizeof light);
        made->sdr_signal[i] = (float)pow(light, 1 / SDR_GAMMA);
        made->hlg_gain[i] = (float)(pow(light, HLG_SYSTEM_GAMMA - 1) * HLG_PEAK / REFERENCE_WHITE);
    }
    return true;
}

static inline ik_floats look_up(const float *table, ik_ints at)
{
    // Taking the indexes out of the vector in pairs needs fewer instructions than one by one.
    uint64_t pairs[2];
    memcpy(pairs, &at, sizeof pairs);
    return (ik_floats){table[(uint32_t)pairs[0]], table[pairs[0] >> 32], table[(uint32_t)pairs[1]],
                       table[pairs[1] >> 32]};
}

static inline ik_floats light_of(const struct ik_hdr_tables *tables, ik_floats signal)
{
    signal = ik_least(ik_most(signal, ik_all(0)), ik_all(1));
    return look_up(tables->light, __builtin_convertvector(signal * SIGNAL_STEPS + 0.5F, ik_ints));
}

// A colour that BT.709 cannot show has a negative component, which becomes black here. No light is
// too bright for the table, because PQ's peak is below 2^7 even after the change of primaries.
static inline ik_floats power_of(const float *table, ik_floats light)
{
    ik_ints bits = (ik_ints)ik_most(light, ik_all(LEAST_LIGHT));
    return look_up(table, (bits >> DROPPED_BITS) - FIRST_POWER);
}

static inline ik_floats mix(const float shares[3], ik_floats red, ik_floats green, ik_floats blue)
{
    return shares[0] * red + shares[1] * green + shares[2] * blue;
}

// HDR video that names no matrix or primaries is taken to use those of BT.2020, as BT.2100
// requires.
static const float *luma_shares_of(const AVFrame *frame)
{
    switch (frame->colorspace) {
    case AVCOL_SPC_BT709:
        return BT709_SHARES;
    case AVCOL_SPC_BT470BG:
    case AVCOL_SPC_SMPTE170M:
        return BT601_SHARES;
    default:
        return BT2020_SHARES;
    }
}

static const void *primaries_matrix_of(const AVFrame *frame)
{
    switch (frame->color_primaries) {
    case AVCOL_PRI_BT709:
        return UNCHANGED;
    case AVCOL_PRI_SMPTE432:
        return FROM_DISPLAY_P3;
    default:
        return FROM_BT2020;
    }
}

static void decode_yuv(const struct ik_signal_rows *rows)
{
    const float *shares = luma_shares_of(rows->frame);
    const float red_gain = 2 * (1 - shares[0]), blue_gain = 2 * (1 - shares[2]);
    const float less_red = shares[0] / shares[1], less_blue = shares[2] / shares[1];
    // A grey frame has no colour differences to overwrite those that the last row left.
    float colorful = av_pix_fmt_desc_get(rows->frame->format)->nb_components >= 3 ? 1 : 0;
    ik_floats *first = rows->components[0].values, *second = rows->components[1].values,
              *third = rows->components[2].values;
    for (int i = 0; i < IK_DIVIDE_UP(rows->width, IK_FLOATS); i++) {
        ik_floats luma = first[i], blue = second[i] * (blue_gain * colorful),
                  red = third[i] * (red_gain * colorful);
        first[i] = luma + red;
        second[i] = luma - less_red * red - less_blue * blue;
        third[i] = luma + blue;
    }
}

void ik_hdr_convert_row(const struct ik_hdr_tables *tables, const struct ik_signal_rows *rows)
{
    const AVFrame *frame = rows->frame;
    if (!(av_pix_fmt_desc_get(frame->format)->flags & AV_PIX_FMT_FLAG_RGB))
        decode_yuv(rows);

    // With a copy of its own, the compiler can keep the matrix in registers.
    float to_bt709[3][3];
    memcpy(to_bt709, primaries_matrix_of(frame), sizeof to_bt709);

    // Several short loops run faster than one long one, in which each step waits for the last.
    int count = IK_DIVIDE_UP(rows->width, IK_FLOATS);
    ik_floats *const rgb[3] = {rows->components[0].values, rows->components[1].values,
                               rows->components[2].values};
    for (int channel = 0; channel < 3; channel++)
        for (int i = 0; i < count; i++)
            rgb[channel][i] = light_of(tables, rgb[channel][i]);
    for (int i = 0; i < count; i++) {
        ik_floats red = rgb[0][i], green = rgb[1][i], blue = rgb[2][i], gain = ik_all(1);
        if (tables->transfer == AVCOL_TRC_ARIB_STD_B67)
            gain = power_of(tables->hlg_gain, mix(BT2020_SHARES, red, green, blue));
        rgb[0][i] = gain * mix(to_bt709[0], red, green, blue);
        rgb[1][i] = gain * mix(to_bt709[1], red, green, blue);
        rgb[2][i] = gain * mix(to_bt709[2], red, green, blue);
    }
    for (int channel = 0; channel < 3; channel++)
        for (int i = 0; i < count; i++)
            rgb[channel][i] = power_of(tables->sdr_signal, rgb[channel][i]);
}
