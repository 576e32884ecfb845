#include "console/figure.h"

#include "base/util.h"

#include <ctype.h>
#include <string.h>

// Distances between colours: the sum of the differences in red, green and blue.
enum { FAINTEST_INK = 48, OFF_THE_BLEND = 72 };
enum { LEAST_BACKGROUND_PERCENT = 40, LEAST_BLENDED_PERCENT = 92 };

// Finds the background by a Boyer-Moore majority vote among the pixels of the border. Returns the
// percentage of the border that has that colour.
static int vote_on_background(const struct pixels *pixels, uint8_t background[3])
{
    int lead = 0, votes = 0, voters = 0;
    for (int is_counting = 0; is_counting < 2; is_counting++)
        for (int y = 0; y < pixels->height; y++) {
            int step = y == 0 || y == pixels->height - 1 ? 1 : IK_MAX(pixels->width - 1, 1);
            for (int x = 0; x < pixels->width; x += step) {
                const uint8_t *rgb = pixel_at(pixels, x, y);
                if (!is_counting && lead == 0)
                    memcpy(background, rgb, 3);
                lead += are_alike(rgb, background) ? 1 : -1;
                votes += is_counting && are_alike(rgb, background);
                voters += is_counting;
            }
        }
    return 100 * votes / IK_MAX(voters, 1);
}

// The ink is the mean of the pixels farthest from the background. No single pixel will do: thin
// strokes never quite reach their colour, and a few pixels overshoot it.
static void find_ink(struct figure *figure)
{
    const struct pixels *pixels = &figure->pixels;
    int farthest = 0, sums[3] = {0}, count = 0;
    for (int i = 0; i < pixels->width * pixels->height; i++)
        farthest = IK_MAX(farthest, distance_of(nth_pixel(pixels, i), figure->background));
    for (int i = 0; i < pixels->width * pixels->height; i++) {
        const uint8_t *rgb = nth_pixel(pixels, i);
        if (8 * distance_of(rgb, figure->background) < 7 * farthest)
            continue;
        for (int channel = 0; channel < 3; channel++)
            sums[channel] += rgb[channel];
        count++;
    }
    for (int channel = 0; channel < 3; channel++)
        figure->ink[channel] = (uint8_t)(sums[channel] / IK_MAX(count, 1));
    figure->is_blank = farthest < FAINTEST_INK;
}

static bool is_blend(const struct figure *figure, const uint8_t rgb[3])
{
    int along = distance_of(rgb, figure->background),
        whole = IK_MAX(distance_of(figure->ink, figure->background), IK_MAX(along, 1));
    uint8_t blend[3];
    for (int channel = 0; channel < 3; channel++)
        blend[channel] =
            (uint8_t)(figure->background[channel] +
                      (figure->ink[channel] - figure->background[channel]) * along / whole);
    return distance_of(rgb, blend) < OFF_THE_BLEND;
}

static bool is_ink(const struct figure *figure, int x, int y)
{
    int least = IK_MAX(distance_of(figure->ink, figure->background) * 3 / 10, FAINTEST_INK / 2);
    return distance_of(pixel_at(&figure->pixels, x, y), figure->background) >= least;
}

struct figure figure_in(const struct pixels *pixels)
{
    static const uint8_t black[3] = {0}, white[3] = {255, 255, 255};
    struct figure figure = {*pixels, .left = pixels->width, .top = pixels->height};
    figure.has_background =
        vote_on_background(pixels, figure.background) >= LEAST_BACKGROUND_PERCENT;
    find_ink(&figure);
    int inked = 0, blended = 0, pure = 0;
    for (int y = 0; y < pixels->height; y++)
        for (int x = 0; x < pixels->width; x++) {
            const uint8_t *rgb = pixel_at(pixels, x, y);
            pure += memcmp(rgb, black, 3) == 0 || memcmp(rgb, white, 3) == 0;
            if (!is_ink(&figure, x, y))
                continue;
            inked++;
            blended += is_blend(&figure, rgb);
            figure.left = IK_MIN(figure.left, x);
            figure.top = IK_MIN(figure.top, y);
            figure.right = IK_MAX(figure.right, x + 1);
            figure.bottom = y + 1;
        }
    figure.has_two_colors = figure.has_background && 100 * blended >= LEAST_BLENDED_PERCENT * inked;
    figure.is_black_and_white = !figure.is_blank && pure == pixels->width * pixels->height;
    return figure;
}

// Adds the margin along one axis. At least a third of the bitmap is kept, so that a dot is not
// enlarged to fill the key.
static void widen(int *from, int *to, int whole)
{
    int length = IK_MIN(IK_MAX(*to - *from + 2, whole / 3), whole);
    *from = IK_MIN(IK_MAX((*from + *to - length) / 2, 0), whole - length);
    *to = *from + length;
}

void figure_trim(struct figure *figure)
{
    if (figure->is_blank || !figure->has_background)
        return;
    int left = figure->left, top = figure->top, right = figure->right, bottom = figure->bottom;
    widen(&left, &right, figure->pixels.width);
    widen(&top, &bottom, figure->pixels.height);
    figure->pixels = pixels_part(&figure->pixels, left, top, right - left, bottom - top);
    figure->left -= left;
    figure->right -= left;
    figure->top -= top;
    figure->bottom -= top;
}

static int count_ink(const struct figure *figure, int left, int top, int right, int bottom)
{
    int count = 0;
    for (int y = top; y < bottom; y++)
        for (int x = left; x < right; x++)
            count += is_ink(figure, x, y);
    return count;
}

// True if these rows contain a solid square that is thicker than any letter's stroke.
static bool has_block(const struct figure *figure, int top, int bottom)
{
    enum { SMALLEST_BLOCK = 5 };
    int side = IK_MAX((bottom - top) / 3, SMALLEST_BLOCK);
    for (int y = top; y + side <= bottom; y += 2)
        for (int x = figure->left; x + side <= figure->right; x += 2)
            if (is_ink(figure, x, y) && count_ink(figure, x, y, x + side, y + side) == side * side)
                return true;
    return false;
}

// Counts of the figure's parts. Empty rows separate its lines, and empty columns separate the
// glyphs of a line.
struct census {
    int lines, glyphs, blocks;
    int shortest_line, tallest_icon; // An icon is a line less than twice as wide as it is tall.
};

static void count_line(const struct figure *figure, int top, int bottom, struct census *census)
{
    // The dots of an i or an umlaut do not count as a line.
    enum { TALLEST_ACCENT = 3 };
    if (bottom - top <= IK_MAX(TALLEST_ACCENT, figure->pixels.height / 8))
        return;
    census->lines++;
    census->blocks += has_block(figure, top, bottom);
    census->shortest_line = IK_MIN(census->shortest_line, bottom - top);
    bool had_ink = false;
    int columns = 0;
    for (int x = figure->left; x < figure->right; x++) {
        bool has_ink = count_ink(figure, x, top, x + 1, bottom) > 0;
        census->glyphs += has_ink && !had_ink;
        had_ink = has_ink;
        columns += has_ink;
    }
    if (columns < 2 * (bottom - top))
        census->tallest_icon = IK_MAX(census->tallest_icon, bottom - top);
}

static struct census census_of(const struct figure *figure)
{
    struct census census = {.shortest_line = figure->pixels.height};
    for (int y = figure->top, top = y; y <= figure->bottom; y++)
        if (y == figure->bottom || count_ink(figure, figure->left, y, figure->right, y + 1) == 0) {
            count_line(figure, top, y, &census);
            top = y + 1;
        }
    return census;
}

// Letters that touch count as one glyph, and so does an icon with text on top of it, so doubtful
// cases come out in favour of the label. A character beyond ASCII is allowed as many glyphs as it
// has bytes.
bool figure_has_more_than(const struct figure *figure, const char *text)
{
    int most_glyphs = 0, most_lines = 1;
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        most_glyphs += *at == '"' ? 2 : !isspace(*at);
        most_lines += isspace(*at) || *at == '-' || *at >= 0xE0;
    }
    struct census census = census_of(figure);
    bool has_icon = (census.blocks > 0 && census.glyphs > 2) ||
                    3 * census.tallest_icon > 5 * census.shortest_line;
    // Companion breaks a word only if it fills the width, so extra lines in a narrow figure are not
    // part of the text.
    bool has_other_line =
        census.lines > most_lines && 3 * (figure->right - figure->left) < 2 * figure->pixels.width;
    return figure->has_background && !figure->is_blank &&
           (census.glyphs > most_glyphs || has_other_line ||
            (has_icon && census.glyphs >= most_glyphs - 1));
}
