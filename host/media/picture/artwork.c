#include "media/picture/artwork.h"

#include "base/util.h"

#include <math.h>

// In percent.
enum { LEAST_BACKGROUND = 10, LEAST_FLAT = 60, MOST_SHADED = 12, FRAMED = 70 };
// A blank colour whose reach is below LEAST_REACH, because no sampled pixel stands out from it,
// gets DEFAULT_REACH.
enum { DEFAULT_REACH = 128, LEAST_REACH = 24 };

// Counts the kinds of pixel along the outline of a rectangle that lies `inset` percent inside the
// border. Returns the outline's length.
static int count_ring(const struct ik_swatches *swatches, int inset, int counts[IK_PIXEL_KINDS])
{
    int left = IK_DIVIDE_UP((swatches->width - 1) * inset, 100), right = swatches->width - 1 - left;
    int top = IK_DIVIDE_UP((swatches->height - 1) * inset, 100),
        bottom = swatches->height - 1 - top;
    int total = 0;
    for (int y = top; y <= bottom; y++)
        for (int x = left; x <= right; x += y == top || y == bottom ? 1 : IK_MAX(right - left, 1)) {
            counts[swatches->kinds[y * swatches->width + x]]++;
            total++;
        }
    return total;
}

static int luma_of(const struct ik_swatches *swatches, int swatch)
{
    return ik_luma(swatches->colors[swatch]);
}

// The background is the commonest colour of the border, with a bias towards lighter ones. A dark
// frame around the picture does not count. Returns a swatch's number, or IK_CLEAR.
static int find_background(const struct ik_swatches *swatches)
{
    enum { FRAME_INSET = 8 };
    int border[IK_PIXEL_KINDS] = {0}, inside[IK_PIXEL_KINDS] = {0};
    int clear = swatches->counts[IK_CLEAR];
    if (swatches->color_count < 1 + (clear > 0) ||
        100 * clear >= swatches->width * swatches->height)
        return IK_CLEAR;
    int background = 0;
    count_ring(swatches, 0, border);
    for (int i = 1; i < swatches->color_count; i++)
        if (border[i] * (256 + luma_of(swatches, i)) >
            border[background] * (256 + luma_of(swatches, background)))
            background = i;
    int length = count_ring(swatches, FRAME_INSET, inside);
    for (int i = 0; i < swatches->color_count; i++)
        if (100 * inside[i] > FRAMED * length &&
            luma_of(swatches, i) > luma_of(swatches, background))
            return i;
    return background;
}

static bool is_flat(const struct ik_swatches *swatches, int background)
{
    const int *counts = swatches->counts;
    int all = swatches->width * swatches->height, figure = all - counts[background];
    // A picture of one colour has no shape. Unless it is black or white, it is dithered, to keep
    // its shade.
    if (figure == 0 && background != IK_CLEAR)
        return luma_of(swatches, background) % UINT8_MAX == 0;
    // Colour bars and flags have no background. As artwork, their colours would merge into one
    // shape.
    int border[IK_PIXEL_KINDS] = {0}, length = count_ring(swatches, 0, border);
    if (background != IK_CLEAR && swatches->color_count > 2 && 2 * border[background] < length &&
        2 * counts[background] < all)
        return false;
    int shaded = counts[IK_SHADED] + counts[IK_SMOOTH];
    return swatches->has_few_colors ||
           (100 * shaded <= MOST_SHADED * figure &&
            100 * (all - shaded - counts[IK_ON_AN_EDGE]) >= LEAST_FLAT * all &&
            (100 * counts[background] >= LEAST_BACKGROUND * all ||
             2 * counts[IK_ON_AN_EDGE] < figure));
}

// True for a shape that is filled with a gradient: it has a sharp outline, and no detail.
static bool is_plain_gradient(const struct ik_swatches *swatches, int background)
{
    enum { LEAST_AROUND = 20, MOST_DETAIL = 2, FADING = 64 };
    int all = swatches->width * swatches->height, detail = swatches->counts[IK_SHADED];
    for (int i = 0; i < all; i++) {
        const uint8_t *pixel = swatches->pixels[i];
        if (background == IK_CLEAR)
            detail += swatches->kinds[i] == IK_ON_AN_EDGE;
        else if (swatches->kinds[i] == IK_SMOOTH)
            detail += ik_squared_distance(pixel, swatches->colors[background]) < FADING * FADING;
    }
    return 100 * swatches->counts[background] >= LEAST_AROUND * all &&
           100 * detail < MOST_DETAIL * (all - swatches->counts[background]);
}

// A colour that hardly ever touches the background is enclosed by the shape, like a cross on a
// shield.
static void find_enclosed(const struct ik_swatches *swatches, int background,
                          bool enclosed[IK_MOST_SWATCHES])
{
    int runs[IK_PIXEL_KINDS] = {0}, from_background[IK_PIXEL_KINDS] = {0};
    for (int pass = 0; pass < 2 * swatches->height; pass++) {
        const uint8_t *row = swatches->kinds + (ptrdiff_t)(pass / 2) * swatches->width;
        for (int step = 0, last = background; step < swatches->width; step++) {
            int kind = row[pass % 2 ? step : swatches->width - 1 - step];
            kind = kind == IK_CLEAR ? background : kind;
            // On a coloured background an edge pixel is a blend, and is skipped. On a transparent
            // one it has a colour of its own.
            if (kind == last || (kind > IK_CLEAR && background != IK_CLEAR))
                continue;
            runs[kind]++;
            from_background[kind] += last == background;
            last = kind;
        }
    }
    for (int i = 0; i < swatches->color_count; i++)
        enclosed[i] = 8 * from_background[i] < runs[i];
}

// Finds the sampled pixel whose colour is farthest from `rgb`, and returns its distance.
static float farthest_from(const struct ik_swatches *swatches, const uint8_t rgb[3],
                           const uint8_t **pixel)
{
    int most = 0;
    *pixel = rgb;
    for (int i = 0; i < swatches->width * swatches->height; i++) {
        int distance = ik_squared_distance(swatches->pixels[i], rgb);
        if (swatches->kinds[i] != IK_CLEAR && distance > most) {
            most = distance;
            *pixel = swatches->pixels[i];
        }
    }
    return sqrtf((float)most);
}

static float distance_between(const struct ik_swatches *swatches, int one, int other)
{
    return sqrtf((float)ik_squared_distance(swatches->colors[one], swatches->colors[other]));
}

// The blank colours are the background, those too faint to stand out from it, and those that the
// shape encloses.
static void find_blanks(const struct ik_swatches *swatches, int background,
                        bool blank[IK_MOST_SWATCHES])
{
    const uint8_t *pixel = NULL;
    find_enclosed(swatches, background, blank);
    if (background == IK_CLEAR)
        return;
    float farthest = farthest_from(swatches, swatches->colors[background], &pixel);
    int strongest = background;
    for (int i = 0; i < swatches->color_count; i++) {
        bool is_faint = 4 * distance_between(swatches, i, background) <= farthest;
        if (!blank[i] && !is_faint)
            strongest = i;
        blank[i] |= is_faint;
    }
    // If that leaves no shape, the enclosed colours are the shape. This happens when they lie on a
    // faint panel of colour, or inside a hairline.
    for (int i = 0; i < swatches->color_count && strongest == background; i++)
        blank[i] = 4 * distance_between(swatches, i, background) <= farthest;
}

static void add_blank(struct ik_artwork *artwork, const struct ik_swatches *swatches, int swatch,
                      const bool blank[IK_MOST_SWATCHES])
{
    const uint8_t *pixel = NULL;
    float reach = farthest_from(swatches, swatches->colors[swatch], &pixel);
    for (int i = 0; i < swatches->color_count && blank; i++)
        reach = blank[i] ? reach : fminf(reach, distance_between(swatches, i, swatch));
    memcpy(artwork->blanks[artwork->blank_count].rgb, swatches->colors[swatch], 3);
    artwork->blanks[artwork->blank_count++].reach = reach < LEAST_REACH ? DEFAULT_REACH : reach;
}

// Whichever of background and shape is darker becomes dark on the glass.
static bool is_background_darker(const struct ik_swatches *swatches, int background,
                                 const bool blank[IK_MOST_SWATCHES])
{
    const uint8_t *shape = NULL;
    if (farthest_from(swatches, swatches->colors[background], &shape) < LEAST_REACH)
        return luma_of(swatches, background) <= UINT8_MAX / 2;
    for (int i = swatches->color_count; i-- > 0;)
        shape = blank[i] ? shape : swatches->colors[i];
    return luma_of(swatches, background) < ik_luma(shape);
}

// In a picture of pure black and white, white is the background even if parts are transparent.
static bool is_black_and_white(const struct ik_swatches *swatches)
{
    return swatches->has_few_colors && swatches->color_count == 2 &&
           abs(luma_of(swatches, 0) - luma_of(swatches, 1)) == UINT8_MAX;
}

static void judge(struct ik_artwork *artwork, const struct ik_swatches *swatches, int threshold)
{
    int background = find_background(swatches);
    *artwork = (struct ik_artwork){
        .is_flat = is_flat(swatches, background),
        .is_pixel_art = swatches->has_few_colors,
        .detected_background = {UINT8_MAX, UINT8_MAX, UINT8_MAX},
        .fullest_alpha = swatches->fullest_alpha > 0 ? swatches->fullest_alpha : UINT8_MAX,
        .level = threshold > 0 ? 1 - (float)threshold / 100 : 0.5F,
    };
    if (swatches->counts[IK_CLEAR] > 0 && is_black_and_white(swatches))
        background = luma_of(swatches, 1) == UINT8_MAX;
    bool blank[IK_MOST_SWATCHES] = {false};
    if (!artwork->is_flat && is_plain_gradient(swatches, background)) {
        artwork->is_flat = true;
        for (int i = 0; i < swatches->color_count; i++)
            blank[i] = i == background;
    } else {
        find_blanks(swatches, background, blank);
    }
    if (background != IK_CLEAR) {
        memcpy(artwork->detected_background, swatches->colors[background], 3);
        artwork->has_dark_background = is_background_darker(swatches, background, blank);
    }
    for (int i = 0; i < swatches->color_count; i++)
        if (threshold > 0 ? i == background : blank[i])
            add_blank(artwork, swatches, i, threshold > 0 ? NULL : blank);
}

bool ik_artwork_survey(struct ik_artwork *artwork, const AVFrame *frame,
                       const uint8_t *given_background, int threshold)
{
    struct ik_swatches swatches;
    bool done = ik_swatches_take(&swatches, frame, given_background);
    if (done)
        judge(artwork, &swatches, threshold);
    ik_swatches_release(&swatches);
    return done;
}

// The ramp saturates before both ends of the range, which hides JPEG noise and soft shadows.
static uint8_t ink_of(const struct ik_artwork *artwork, const uint8_t pixel[4])
{
    float share = 1;
    for (int i = 0; i < artwork->blank_count; i++)
        share = fminf(share, sqrtf((float)ik_squared_distance(pixel, artwork->blanks[i].rgb)) /
                                 artwork->blanks[i].reach);
    share *= (float)pixel[IK_ALPHA] / (float)artwork->fullest_alpha;
    float ramp = 1.4F * fminf(artwork->level, 1 - artwork->level);
    return av_clip_uint8((int)(128 + 256 * (share - artwork->level) / ramp));
}

bool ik_artwork_trace(const struct ik_artwork *artwork, const AVFrame *frame,
                      const uint8_t *given_background, AVFrame *ink)
{
    struct ik_rgba_rows rows;
    bool done = ik_rgba_rows_init(&rows, frame, given_background);
    for (int y = 0; y < frame->height && done; y++) {
        uint8_t *row = ink->data[0] + (ptrdiff_t)y * ink->linesize[0];
        ik_rgba_rows_read(&rows, y);
        for (int x = 0; x < frame->width; x++)
            row[x] = x > 0 && memcmp(rows.pixels[x], rows.pixels[x - 1], 4) == 0
                         ? row[x - 1]
                         : ink_of(artwork, rows.pixels[x]);
    }
    ik_rgba_rows_release(&rows);
    return done;
}
