#include "media/picture/solid.h"

// A line is kept even if it is only a fiftieth of a pixel wide. A slit must be wider, or shapes
// would fall apart.
enum { HALF = 128, FAINTEST_LINE = 4, FAINTEST_SLIT = 56 };

struct probe {
    const struct ik_coverage *coverage;
    int x, y;
    bool finds_slits;
};

static int value_at(const struct probe *probe, int dx, int dy)
{
    const struct ik_coverage *coverage = probe->coverage;
    int x = probe->x + dx, y = probe->y + dy;
    bool is_inside = x >= 0 && x < coverage->width && y >= 0 && y < coverage->height;
    int value = is_inside ? coverage->pixels[y * coverage->stride + x] : 0;
    return probe->finds_slits ? UINT8_MAX - value : value;
}

// True if a thin line crosses the direction (`right`, `down`) here, and this pixel holds most of
// it. The line may straddle two pixels.
static bool is_crest(const struct probe *probe, int right, int down)
{
    int here = value_at(probe, 0, 0);
    int before = value_at(probe, -right, -down), after = value_at(probe, right, down);
    if (here <= before || here < after)
        return false;
    int further = before > after ? value_at(probe, -2 * right, -2 * down)
                                 : value_at(probe, 2 * right, 2 * down);
    int lower = before < after ? before : after, higher = before + after - lower;
    if (2 * lower > here || (2 * higher > here && 2 * further > here))
        return false;

    // The outermost bulge of a round shape is not a line.
    int one_way = value_at(probe, down, right), other_way = value_at(probe, -down, -right);
    return !(one_way >= HALF && other_way == 0) && !(other_way >= HALF && one_way == 0);
}

bool ik_is_solid(const struct ik_coverage *coverage, int x, int y)
{
    bool is_covered = coverage->pixels[y * coverage->stride + x] >= HALF;
    const struct probe probe = {coverage, x, y, is_covered};
    bool is_thin = value_at(&probe, 0, 0) >= (is_covered ? FAINTEST_SLIT : FAINTEST_LINE) &&
                   (is_crest(&probe, 1, 0) || is_crest(&probe, 0, 1));
    return is_covered != is_thin;
}
