#include "cli/view/snapshot.h"

#include "base/util.h"
#include "cli/view/output_file.h"
#include "console/appearance.h"

#include <errno.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

enum { PANEL_GREY = 40, CAP_TOP_GREY = 26, CAP_BOTTOM_GREY = 10 };
enum { CAP_INSET = 6, CAP_RADIUS = 18, GLASS_BORDER = 10, GLASS_RADIUS = 8 };

struct image {
    int width, height;
    uint8_t *rgb;
};

struct box {
    int x, y, width, height;
};

static uint8_t *pixel_at(const struct image *image, int x, int y)
{
    return image->rgb + 3 * ((size_t)y * (size_t)image->width + (size_t)x);
}

static struct box centred_in(struct box outer, int width, int height)
{
    return (struct box){outer.x + (outer.width - width) / 2, outer.y + (outer.height - height) / 2,
                        width, height};
}

// Paints one row of a box with smooth round corners.
static void paint_row(const struct image *image, struct box box, int radius, int y,
                      const uint8_t color[3])
{
    int into_corner_y = IK_MAX(0, radius - IK_MIN(y, box.height - 1 - y));
    for (int x = 0; x < box.width; x++) {
        int into_corner_x = IK_MAX(0, radius - IK_MIN(x, box.width - 1 - x));
        double cover = into_corner_x && into_corner_y
                           ? fmin(1, fmax(0, radius + 0.7 - hypot(into_corner_x, into_corner_y)))
                           : 1;
        uint8_t *pixel = pixel_at(image, box.x + x, box.y + y);
        for (int channel = 0; channel < 3; channel++)
            pixel[channel] = (uint8_t)(cover * color[channel] + (1 - cover) * pixel[channel] + 0.5);
    }
}

static void paint_cap(const struct image *image, struct box cap)
{
    for (int y = 0; y < cap.height; y++) {
        uint8_t grey = (uint8_t)(CAP_TOP_GREY + (CAP_BOTTOM_GREY - CAP_TOP_GREY) * y / cap.height);
        paint_row(image, cap, CAP_RADIUS, y, (const uint8_t[3]){grey, grey, grey});
    }
}

// The one or two pixels of a key that a pixel of the snapshot covers, along one axis.
struct overlap {
    int first, second;
    double first_share;
};

static struct overlap overlap_at(int at, int length, int pixels)
{
    int first = at * pixels / length;
    return (struct overlap){first, IK_MIN(first + 1, pixels - 1),
                            fmin(1, (first + 1.0) * length / pixels - at)};
}

static double darkness_in_row(const struct look *look, struct overlap across, int y)
{
    return across.first_share * looks_dark(look, across.first, y) +
           (1 - across.first_share) * looks_dark(look, across.second, y);
}

static void paint_dots(uint8_t *rgb, int width, const struct look *look, struct overlap down,
                       const uint8_t light[3], const uint8_t dark[3])
{
    for (int x = 0; x < width; x++) {
        struct overlap across = overlap_at(x, width, look->width);
        double darkness = down.first_share * darkness_in_row(look, across, down.first) +
                          (1 - down.first_share) * darkness_in_row(look, across, down.second);
        for (int channel = 0; channel < 3; channel++)
            *rgb++ = (uint8_t)lround(darkness * dark[channel] + (1 - darkness) * light[channel]);
    }
}

static void paint_glass(const struct image *image, struct box cell, const struct look *look)
{
    double width = fmin(SNAPSHOT_PIXELS_WIDTH, SNAPSHOT_PIXELS_HEIGHT * look->shape);
    struct box dots = centred_in(cell, (int)lround(width), (int)lround(width / look->shape));
    struct box glass = centred_in(cell, SNAPSHOT_PIXELS_WIDTH + 2 * GLASS_BORDER,
                                  SNAPSHOT_PIXELS_HEIGHT + 2 * GLASS_BORDER);

    for (int y = glass.y; y < glass.y + glass.height; y++) {
        uint8_t light[3], dark[3];
        double depth = (double)(y - glass.y) / glass.height;
        glass_color(look, depth, false, light);
        glass_color(look, depth, true, dark);
        paint_row(image, glass, GLASS_RADIUS, y - glass.y, look->view.negative ? dark : light);
        if (y >= dots.y && y < dots.y + dots.height)
            paint_dots(pixel_at(image, dots.x, y), dots.width, look,
                       overlap_at(y - dots.y, dots.height, look->height), light, dark);
    }
}

static icekeys_status paint_panel(struct console *console, const struct image *image)
{
    memset(image->rgb, PANEL_GREY, 3 * (size_t)image->width * (size_t)image->height);
    for (int key = 0; key < console->info.keys; key++) {
        struct look look;
        IK_TRY(look_at_key(console, key, &look));
        icekeys_key_info place = console_key_info(console, key);
        struct box cell = {SNAPSHOT_MARGIN + place.column * SNAPSHOT_CELL_WIDTH,
                           SNAPSHOT_MARGIN + place.row * SNAPSHOT_CELL_HEIGHT, SNAPSHOT_CELL_WIDTH,
                           SNAPSHOT_CELL_HEIGHT};
        paint_cap(image, centred_in(cell, cell.width - 2 * CAP_INSET, cell.height - 2 * CAP_INSET));
        paint_glass(image, cell, &look);
    }
    return ICEKEYS_OK;
}

static icekeys_status save(struct console *console, const struct image *image, const char *path)
{
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGB};
    struct output_file file;
    output_file_open(&file, path);
    if (!output_file_close(&file, file.stream && png_image_write_to_stdio(&png, file.stream, 0,
                                                                          image->rgb, 0, NULL)))
        return ik_fail(&console->error, ICEKEYS_ERROR_FILE, "cannot write the snapshot %s: %s",
                       path, strerror(errno));
    return ICEKEYS_OK;
}

icekeys_status write_snapshot(struct console *console, const char *path)
{
    struct image image = {
        .width = 2 * SNAPSHOT_MARGIN + console->info.columns * SNAPSHOT_CELL_WIDTH,
        .height = 2 * SNAPSHOT_MARGIN + console->info.rows * SNAPSHOT_CELL_HEIGHT,
    };
    image.rgb = malloc(3 * (size_t)image.width * (size_t)image.height);
    if (!image.rgb)
        return ik_fail_memory(&console->error);
    icekeys_status status = paint_panel(console, &image);
    if (status == ICEKEYS_OK)
        status = save(console, &image, path);
    free(image.rgb);
    return status;
}
