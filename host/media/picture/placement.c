#include "media/picture/placement.h"

#include "base/util.h"

#include <math.h>

enum { LARGEST_SPRITE = 64 };

static struct ik_placement centred(int width, int height, struct ik_extent canvas, bool in_blocks)
{
    return (struct ik_placement){
        (canvas.width - width) / 2, (canvas.height - height) / 2, width, height, 1, 1, in_blocks};
}

// Finds whole factors by which to enlarge pixel art. Returns false if it must be scaled like any
// other picture.
static bool find_blocks(struct ik_extent picture, icekeys_fit fit, struct ik_extent canvas,
                        int *across, int *down)
{
    int most_across = canvas.width / picture.width, most_down = canvas.height / picture.height;
    int times = IK_MIN(most_across, most_down);
    *across = fit == ICEKEYS_FIT_STRETCH ? most_across : times;
    *down = fit == ICEKEYS_FIT_STRETCH ? most_down : times;
    int width = *across * picture.width, height = *down * picture.height;
    if (fit != ICEKEYS_FIT_INSIDE)
        return width == canvas.width && height == canvas.height;

    // A picture that nearly fills the canvas was probably drawn for this key, so its proportions
    // are not corrected.
    if (4 * width >= 3 * canvas.width && 4 * height >= 3 * canvas.height)
        return true;
    double wider = canvas.pixel_shape / picture.pixel_shape;
    *across = IK_MIN((int)lround(times * fmax(wider, 1)), most_across);
    *down = IK_MIN((int)lround(times / fmin(wider, 1)), most_down);
    return times > 0 && picture.width <= LARGEST_SPRITE && picture.height <= LARGEST_SPRITE;
}

struct ik_placement ik_place(struct ik_extent picture, bool is_pixel_art, icekeys_fit fit,
                             struct ik_extent canvas)
{
    int across = 1, down = 1;
    if ((picture.width == canvas.width && picture.height == canvas.height) ||
        (is_pixel_art && find_blocks(picture, fit, canvas, &across, &down)))
        return centred(across * picture.width, down * picture.height, canvas, true);

    double too_wide = picture.width / (picture.height * picture.pixel_shape) /
                      (canvas.width / (canvas.height * canvas.pixel_shape));
    if (fit == ICEKEYS_FIT_INSIDE)
        return centred((int)fmax(1, round(canvas.width * fmin(1, too_wide))),
                       (int)fmax(1, round(canvas.height / fmax(1, too_wide))), canvas, false);
    struct ik_placement placement = centred(canvas.width, canvas.height, canvas, false);
    if (fit == ICEKEYS_FIT_FILL) {
        placement.shown_across = 1 / fmax(1, too_wide);
        placement.shown_down = fmin(1, too_wide);
    }
    return placement;
}
