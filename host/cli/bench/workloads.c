#include "cli/bench/workloads.h"

#include "base/util.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const WORKLOAD_NAMES[] = {"noise", "scroll", "sparse", "colors", "same",
                                      "video", "idle",   "all",    NULL};

enum { SCROLL_PIXELS_A_FRAME = 5 };

// "ON AIR" in round pen strokes, in units of its height. Curves and slopes keep it from
// compressing better than real type would.
static const double BANNER_LENGTH = 4.6, PEN = 0.07, RING[] = {0.45, 0.5, 0.36};
static const double BOWL[] = {3.85, 0.32, 0.18};
static const double STROKES[][4] = {
    {1.1, 0.86, 1.1, 0.14}, {1.1, 0.14, 1.6, 0.86},   {1.6, 0.86, 1.6, 0.14},
    {2.3, 0.86, 2.6, 0.14}, {2.6, 0.14, 2.9, 0.86},   {2.4, 0.65, 2.8, 0.65},
    {3.2, 0.14, 3.2, 0.86}, {3.55, 0.14, 3.55, 0.86}, {3.55, 0.14, 3.85, 0.14},
    {3.55, 0.5, 3.85, 0.5}, {3.8, 0.5, 4.05, 0.86},
};

static bool is_on_circle(const double circle[3], double x, double y)
{
    return fabs(hypot(x - circle[0], y - circle[1]) - circle[2]) < PEN;
}

static bool is_inked(double x, double y)
{
    for (size_t i = 0; i < IK_COUNT(STROKES); i++) {
        const double *stroke = STROKES[i];
        double dx = stroke[2] - stroke[0], dy = stroke[3] - stroke[1];
        double along = ((x - stroke[0]) * dx + (y - stroke[1]) * dy) / (dx * dx + dy * dy);
        along = IK_MIN(1, IK_MAX(0, along));
        double across_x = x - stroke[0] - along * dx, across_y = y - stroke[1] - along * dy;
        if (across_x * across_x + across_y * across_y < PEN * PEN)
            return true;
    }
    return is_on_circle(RING, x, y) || (x > BOWL[0] && is_on_circle(BOWL, x, y));
}

static bool draw_banner(struct workload *work)
{
    work->banner_width = 8 * (size_t)ceil(BANNER_LENGTH * work->height / 8);
    work->banner_stride = work->banner_width / 8 + work->stride + 1;
    work->banner = calloc(work->banner_stride, (size_t)work->height);
    for (int y = 0; y < work->height && work->banner; y++) {
        uint8_t *row = work->banner + (size_t)y * work->banner_stride;
        for (size_t x = 0; x < work->banner_width; x++)
            row[x / 8] |= (uint8_t)(is_inked((double)x / work->height, (double)y / work->height)
                                    << (7 - x % 8));
        for (size_t i = work->banner_width / 8; i < work->banner_stride; i++)
            row[i] = row[i - work->banner_width / 8];
    }
    return work->banner != NULL;
}

icekeys_status workload_init(struct workload *work, enum workload_kind kind,
                             struct console *console)
{
    size_t count = (size_t)console->info.keys,
           stride = IK_DIVIDE_UP((size_t)console->info.width, 64) * 8;
    *work = (struct workload){
        .kind = kind,
        .key_count = console->info.keys,
        .keys = calloc(count, sizeof work->keys[0]),
        .random = 1 + kind,
        .bits = calloc(stride, (size_t)console->info.height),
        .stride = stride,
        .height = console->info.height,
        .touched = calloc(count, sizeof work->touched[0]),
        .colors = calloc(count, sizeof work->colors[0]),
        .waves = calloc(16 * stride + (size_t)console->info.height, sizeof work->waves[0]),
    };
    if (!work->keys || !work->bits || !work->touched || !work->colors || !work->waves ||
        (kind == SCROLL && !draw_banner(work)))
        return ik_fail_memory(&console->error);
    for (int key = 0; key < work->key_count; key++)
        work->keys[key] = console_key_info(console, key);
    return ICEKEYS_OK;
}

void workload_release(struct workload *work)
{
    free(work->keys);
    free(work->bits);
    free(work->touched);
    free(work->colors);
    free(work->banner);
    free(work->waves);
}

static uint64_t next_random(struct workload *work)
{
    uint64_t mixed = work->random += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93U;
    return mixed ^ mixed >> 32;
}

static void make_noise(struct workload *work)
{
    for (size_t at = 0; at < work->stride * (size_t)work->height; at += sizeof(uint64_t))
        memcpy(work->bits + at, &(uint64_t){next_random(work)}, sizeof(uint64_t));
}

static void scroll(struct workload *work)
{
    size_t offset = work->frame * SCROLL_PIXELS_A_FRAME % work->banner_width;
    for (size_t y = 0; y < (size_t)work->height; y++) {
        const uint8_t *from = work->banner + y * work->banner_stride + offset / 8;
        for (size_t i = 0; i < work->stride; i++)
            work->bits[y * work->stride + i] =
                (uint8_t)((from[i] << 8 | from[i + 1]) >> (8 - offset % 8));
    }
}

// Soft shapes drift over a still grain, in ordered dither. About a tenth of the bytes change from
// frame to frame, as in filmed scenes.
static void make_video(struct workload *work)
{
    static const uint8_t bayer[4][4] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    size_t width = 8 * work->stride, height = (size_t)work->height;
    double time = (double)work->frame, turn = 6 / (double)height;
    int16_t *columns = work->waves, *diagonals = work->waves + width;
    for (size_t x = 0; x < width; x++)
        columns[x] = (int16_t)(50 * sin(turn * (double)x + time / 12));
    for (size_t i = 0; i < width + height; i++)
        diagonals[i] = (int16_t)(35 * sin(1.7 * turn * (double)i - time / 9));
    for (size_t y = 0; y < height; y++) {
        int shade = 120 + (int)(30 * sin(turn * (double)y));
        uint8_t *row = memset(work->bits + y * work->stride, 0, work->stride);
        for (size_t x = 0; x < width; x++) {
            int grain =
                (int)((uint32_t)(x * 7919 + y) * (uint32_t)(x + y * 104729) * 2654435761U >> 28);
            bool dark =
                shade + columns[x] + diagonals[x + y] + grain < 16 * bayer[y % 4][x % 4] + 8;
            row[x / 8] |= (uint8_t)(dark << (7 - x % 8));
        }
    }
}

static void choose_a_tenth_of_the_keys(struct workload *work)
{
    for (int left = IK_MAX(1, (work->key_count + 5) / 10); left > 0;) {
        bool *touched = &work->touched[next_random(work) % (uint64_t)work->key_count];
        left -= !*touched;
        *touched = true;
    }
}

void workload_advance(struct workload *work)
{
    work->frame++;
    memset(work->touched, work->kind != SPARSE, (size_t)work->key_count);
    if (work->kind == SPARSE)
        choose_a_tenth_of_the_keys(work);
    if (work->kind == SCROLL)
        scroll(work);
    else if (work->kind == VIDEO)
        make_video(work);
    else if (work->kind != COLORS)
        make_noise(work);

    // Each key alternates between red and green, which every family can show.
    for (int key = 0; key < work->key_count && work->kind == COLORS; key++) {
        uint64_t red = (work->frame + (uint64_t)key) % 2;
        work->colors[key][red] = 0;
        work->colors[key][!red] = (uint8_t)(128 + next_random(work) % 128);
    }
}

// Where a key's pixels are in `bits`. A key that is staged by itself begins on a whole byte.
static size_t left_edge(const struct workload *work, int key)
{
    size_t x = (size_t)work->keys[key].x;
    if (work->kind == SAME)
        return 0;
    return work->kind == SPARSE ? x / 8 * 8 : x;
}

static const uint8_t *top_row(const struct workload *work, int key)
{
    return work->bits + (work->kind == SAME ? 0 : (size_t)work->keys[key].y * work->stride);
}

icekeys_status workload_stage(const struct workload *work, icekeys *panel)
{
    if (work->kind == NOISE || work->kind == SCROLL || work->kind == VIDEO)
        return icekeys_set_panel_picture(panel, work->bits, work->stride);
    for (int key = 0; key < work->key_count; key++) {
        const uint8_t *rgb = work->colors[key];
        if (work->kind == COLORS)
            IK_TRY(icekeys_set_color(panel, key, rgb[0], rgb[1], rgb[2]));
        else if (work->touched[key])
            IK_TRY(icekeys_set_picture(panel, key, top_row(work, key) + left_edge(work, key) / 8,
                                       work->stride));
    }
    return ICEKEYS_OK;
}

bool workload_is_dark(const struct workload *work, int key, int x, int y)
{
    size_t column = left_edge(work, key) + (size_t)x;
    return top_row(work, key)[(size_t)y * work->stride + column / 8] >> (7 - column % 8) & 1;
}
