// Fuzzes the analysis of Companion's bitmaps. The input is read as a list of rectangles, because
// random pixels would always look like noise, whereas rectangles can form bars, borders, signs and
// letters.
#include "console/figure.h"
#include "fronts/companion/bitmap.h"
#include "tests/fuzz/fuzz.h"

enum { LONGEST_SIDE = 72 };

static const uint8_t COLORS[8][3] = {{0, 0, 0},   {255, 255, 255}, {255, 198, 0}, {48, 48, 48},
                                     {255, 0, 0}, {255, 127, 0},   {0, 255, 0},   {0, 0, 90}};

struct header {
    uint8_t width, height, background, ink, is_pressed;
    char text[6];
};

struct rectangle {
    uint8_t left, top, right, bottom, color;
};

static void paint(const struct pixels *bitmap, struct rectangle rectangle)
{
    for (int y = rectangle.top; y < rectangle.bottom && y < bitmap->height; y++)
        for (int x = rectangle.left; x < rectangle.right && x < bitmap->width; x++)
            memcpy(pixel_at(bitmap, x, y), COLORS[rectangle.color % 8], 3);
}

// The sanitizer cannot detect a cropped part that runs over into the next row, so check that here.
static void require_within(const struct pixels *part, const struct pixels *whole)
{
    long offset = part->rgb - whole->rgb, stride = (long)whole->stride;
    if (offset < 0 || part->width < 1 || part->height < 1 ||
        offset % stride / 3 + part->width > whole->width ||
        offset / stride + part->height > whole->height)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct header header;
    struct rectangle rectangle;
    if (size < sizeof header)
        return 0;
    memcpy(&header, data, sizeof header);
    header.text[sizeof header.text - 1] = '\0';
    int width = 1 + header.width % LONGEST_SIDE, height = 1 + header.height % LONGEST_SIDE;
    const struct pixels whole = {malloc(3 * (size_t)width * height), width, height,
                                 3 * (size_t)width};
    paint(&whole, (struct rectangle){0, 0, UINT8_MAX, UINT8_MAX, header.background});
    for (size_t at = sizeof header; at + sizeof rectangle <= size; at += sizeof rectangle) {
        memcpy(&rectangle, data + at, sizeof rectangle);
        paint(&whole, rectangle);
    }

    struct pixels bitmap = whole;
    bitmap_undecorate(&bitmap, COLORS[header.background % 8], COLORS[header.ink % 8],
                      header.is_pressed % 2);
    require_within(&bitmap, &whole);
    struct figure figure = figure_in(&bitmap);
    if (figure_has_more_than(&figure, header.text) && figure.is_blank)
        abort();
    figure_trim(&figure);
    require_within(&figure.pixels, &bitmap);
    free(whole.rgb);
    return 0;
}
