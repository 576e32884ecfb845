#include "tests/support/pictures.h"

struct picture blank_picture(int width, int height)
{
    // Each picture is linked to the previous one, so that the leak checker can still reach them
    // all.
    static void *latest;
    size_t stride = ((size_t)width + 7) / 8;
    void **block = calloc(1, sizeof latest + stride * height);
    require(block, "out of memory");
    *block = latest;
    latest = block;
    return (struct picture){width, height, stride, (uint8_t *)(block + 1)};
}

struct picture random_picture(int width, int height)
{
    struct picture picture = blank_picture(width, height);
    random_bytes(picture.bits, picture.stride * height);
    return picture;
}

bool is_dark_at(struct picture picture, int x, int y)
{
    return picture.bits[y * picture.stride + x / 8] & 0x80 >> x % 8;
}

void set_dark_at(struct picture picture, int x, int y, bool dark)
{
    if (dark != is_dark_at(picture, x, y))
        picture.bits[y * picture.stride + x / 8] ^= 0x80 >> x % 8;
}

struct picture part_of(struct picture whole, int left, int top, int width, int height)
{
    struct picture part = blank_picture(width, height);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            set_dark_at(part, x, y, is_dark_at(whole, left + x, top + y));
    return part;
}

void append_pbm(const char *path, struct picture picture)
{
    FILE *file = fopen(path, "ab");
    require(file, "cannot write %s", path);
    fprintf(file, "P4\n# a comment\n%d %d\n", picture.width, picture.height);
    fwrite(picture.bits, picture.stride, picture.height, file);
    fclose(file);
}

void append_pgm(const char *path, struct picture picture)
{
    FILE *file = fopen(path, "ab");
    require(file, "cannot write %s", path);
    fprintf(file, "P5 %d %d 255\n", picture.width, picture.height);
    for (int y = 0; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++)
            fputc(is_dark_at(picture, x, y) ? 0 : 255, file);
    fclose(file);
}

bool shows(const void *dark, struct picture picture)
{
    for (int y = 0; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++)
            if (((const uint8_t *)dark)[y * ICEKEYS_MAX_KEY_WIDTH + x] != is_dark_at(picture, x, y))
                return false;
    return true;
}

uint64_t add_to_digest(uint64_t digest, struct picture picture)
{
    for (int y = 0; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++)
            digest = (digest ^ is_dark_at(picture, x, y)) * 0x100000001b3U;
    return digest;
}

icekeys *open_panel_with(icekeys_options options)
{
    icekeys *panel = NULL;
    options.size = sizeof options;
    assert_ok(NULL, icekeys_open_with(&panel, &options));
    return panel;
}

icekeys *open_panel(const char *device, const char *keys)
{
    return open_panel_with((icekeys_options){.device = device, .keys = keys});
}

void close_panel(icekeys *panel)
{
    assert_ok(NULL, icekeys_close(panel));
}

void commit_and_wait(icekeys *panel)
{
    assert_ok(panel, icekeys_commit(panel));
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
}

icekeys_info info_of(icekeys *panel)
{
    icekeys_info info = {.size = sizeof info};
    assert_ok(panel, icekeys_get_info(panel, &info));
    return info;
}

icekeys_key_info key_info_of(icekeys *panel, int key)
{
    icekeys_key_info info = {.size = sizeof info};
    assert_ok(panel, icekeys_get_key_info(panel, key, &info));
    return info;
}

icekeys_stats stats_of(icekeys *panel)
{
    icekeys_stats stats = {.size = sizeof stats};
    assert_ok(panel, icekeys_get_stats(panel, &stats));
    return stats;
}

icekeys_sim_view view_of(icekeys *panel, int key)
{
    icekeys_sim_view view = {.size = sizeof view};
    assert_ok(panel, icekeys_sim_get_view(panel, key, &view));
    return view;
}

void expect_event(icekeys *panel, icekeys_event_type type, int key, int board)
{
    icekeys_event event;
    // In real time, the limit only ends a hang.
    int timeout_ms = info_of(panel).simulated ? 100 : 60000;
    require(icekeys_next_event(panel, &event, timeout_ms) == 1, "no event: %s",
            icekeys_error(panel));
    require(event.type == type && event.key == key && event.board == board,
            "event %d came for key %d on board %d, not %d for key %d on board %d", event.type,
            event.key, event.board, type, key, board);
}

struct picture stage_random_picture(icekeys *panel, int key)
{
    icekeys_key_info info = key_info_of(panel, key == ICEKEYS_ALL_KEYS ? 0 : key);
    struct picture picture = random_picture(info.width, info.height);
    assert_ok(panel, icekeys_set_picture(panel, key, picture.bits, picture.stride));
    return picture;
}

struct picture stage_random_panel_picture(icekeys *panel)
{
    struct picture picture = random_picture(info_of(panel).width, info_of(panel).height);
    assert_ok(panel, icekeys_set_panel_picture(panel, picture.bits, picture.stride));
    return picture;
}

void assert_panel_shows(icekeys *panel, struct picture whole)
{
    for (int key = 0; key < info_of(panel).keys; key++) {
        icekeys_key_info place = key_info_of(panel, key);
        icekeys_sim_view view = view_of(panel, key);
        require(shows(view.dark, part_of(whole, place.x, place.y, place.width, place.height)),
                "key %d shows something else", key);
    }
}
