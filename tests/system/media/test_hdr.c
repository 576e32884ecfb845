// Draws HDR video, and compares the keys with those of the SDR picture that it was made from.
// FFmpeg's zscale filter makes the video, so the inputs share no arithmetic with icekeys.
#include "tests/support/shell.h"
#include "tests/support/studio.h"

enum { KEYS = 8, REFERENCE_WHITE = 203 };
enum way { SHOWN, PLAYED, WAYS };

#define PQ "t=smpte2084"
#define HLG "t=arib-std-b67"
#define BT2020 ":p=bt2020:m=bt2020nc"

// Each colour fills one key of a 4x2 panel.
static const uint8_t PATCHES[KEYS][3] = {{255, 255, 255}, {0, 0, 0},     {128, 128, 128},
                                         {50, 50, 50},    {255, 40, 40}, {60, 220, 70},
                                         {50, 70, 230},   {240, 170, 90}};

struct look {
    int grey[KEYS]; // It is 255 if the key has no dark pixel.
    uint8_t color[KEYS][3];
};

static void write_patches(const uint8_t patches[KEYS][3], int width, int height)
{
    FILE *file = fopen("patches.ppm", "we");
    fprintf(file, "P6 %d %d 255\n", width, height);
    for (int i = 0; i < width * height; i++)
        fwrite(patches[i / width * 2 / height * 4 + i % width * 4 / width], 3, 1, file);
    fclose(file);
}

// Writes two frames of the patches, in which 255 has the light `white`, in cd/m2. `signal` has
// options for zscale. Without `agamma=0`, zscale only approximates HLG's colours.
static void write_hdr(const char *path, const char *signal, int white, const char *format,
                      const char *codec)
{
    shell_ok("ffmpeg -v error -y -i patches.ppm -vf format=gbrp,zscale=tin=bt709:pin=bt709:"
             "agamma=0:npl=%d:%s,format=%s,loop=1:1 -c:v %s %s",
             white, signal, format, codec, path);
}

static struct look look_of(struct studio studio, const char *path, enum way way, bool light_keys)
{
    const icekeys_picture_options options = {
        .size = sizeof options,
        .fit = ICEKEYS_FIT_STRETCH,
        .dither = ICEKEYS_DITHER_ORDERED,
        .light_keys = light_keys,
        .fps = way == PLAYED ? ICEKEYS_FPS_MAX : 0,
    };
    assert_drawn(studio, way == PLAYED
                             ? icekeys_play_clip(studio.media, NULL, 0, path, &options)
                             : icekeys_draw_picture(studio.media, NULL, 0, path, &options));
    play_out(studio);
    struct look look;
    for (int key = 0; key < KEYS; key++) {
        // The edges are left out, because neighbouring patches blend there.
        struct picture middle = part_of(shown_on(studio, key), 8, 8, 48, 16);
        look.grey[key] = 255 - IK_DIVIDE_UP(255 * ink_of(middle).count, 48 * 16);
        memcpy(look.color[key], view_of(studio.panel, key).upper_color, 3);
    }
    return look;
}

static void assert_alike(const struct look *look, const struct look *source, bool light_keys,
                         const char *what)
{
    require(look->grey[0] == 255, "%s: white has dots, and is %d", what, look->grey[0]);
    require(look->grey[1] == 0, "%s: black is %d", what, look->grey[1]);
    for (int key = 0; key < KEYS; key++) {
        const uint8_t *rgb = source->color[key];
        int grey = source->grey[key];
        require(abs(look->grey[key] - grey) <= 6, "%s: key %d has the grey %d, not %d", what, key,
                look->grey[key], grey);
        for (int channel = 0; channel < 3 && light_keys; channel++)
            require(abs(look->color[key][channel] - rgb[channel]) <= 12,
                    "%s: key %d has %d in channel %d, not %d", what, key, look->color[key][channel],
                    channel, rgb[channel]);
    }
}

static void assert_always_like_patches(struct studio studio, const char *path, const char *what)
{
    const struct look source = look_of(studio, "patches.ppm", SHOWN, true);
    for (enum way way = SHOWN; way < WAYS; way++)
        for (int light_keys = 0; light_keys <= 1; light_keys++) {
            const struct look look = look_of(studio, path, way, light_keys);
            assert_alike(&look, &source, light_keys,
                         text_of("%s, %s", what, way == PLAYED ? "played" : "shown"));
        }
}

static void every_kind_of_hdr_looks_like_its_source(void **state)
{
    static const struct {
        const char *signal, *format;
    } kinds[] = {
        {PQ BT2020 ":r=tv", "yuv420p10le"},
        {PQ BT2020 ":r=pc", "yuv422p10le"},
        {HLG BT2020 ":r=tv", "yuv420p"},
        {HLG BT2020 ":r=pc", "yuv444p12le"},
        // Alpha is added in a second step, because zscale does not make it opaque.
        {PQ BT2020 ":r=tv", "yuv444p10le,scale,format=yuva444p10le"},
        {PQ ":p=bt2020:m=gbr:r=pc", "gbrp10le"},
        {PQ ":p=smpte432:m=bt709:r=tv", "yuv444p10le"},
        {PQ ":p=bt709:m=bt709:r=tv", "yuv444p10le"},
    };
    struct studio studio = studio_open("sb6432:4x2");
    // The width is no multiple of a vector, so that the ends of rows are tested too.
    write_patches(PATCHES, 266, 96);
    for (size_t i = 0; i < IK_COUNT(kinds); i++) {
        char what[128];
        snprintf(what, sizeof what, "%s in %s", kinds[i].signal, kinds[i].format);
        write_hdr("hdr.mkv", kinds[i].signal, REFERENCE_WHITE, kinds[i].format, "ffv1");
        assert_always_like_patches(studio, "hdr.mkv", what);
    }
    studio_close(studio);
}

// The clip is large enough to be shrunk before it is converted.
static void a_phones_clip_is_turned_upright(void **state)
{
    struct studio studio = studio_open("sb6432:4x2");
    write_patches(PATCHES, 900, 500);
    write_hdr("upright.mov", HLG BT2020 ":r=tv", REFERENCE_WHITE, "yuv420p10le", "libx264 -qp 0");
    assert_always_like_patches(studio, "upright.mov", "upright");

    // FFmpeg's versions have no common option for rotation, so the test sets the track's matrix.
    shell_ok(
        "ffmpeg -v error -y -i upright.mov -vf transpose=cclock -c:v libx264 -qp 0 turned.mov");
    enum { MATRIX_OFFSET = 44 };
    static const uint8_t clockwise[20] = {[5] = 1, [12] = 0xFF, [13] = 0xFF};
    size_t size = 0;
    char *bytes = read_file("turned.mov", &size), *header = memmem(bytes, size, "tkhd", 4);
    require(header, "the clip has no track header");
    memcpy(header + MATRIX_OFFSET, clockwise, sizeof clockwise);
    write_file("turned.mov", bytes, size);
    free(bytes);
    assert_always_like_patches(studio, "turned.mov", "turned");
    studio_close(studio);
}

static void highlights_keep_their_steps_and_their_hue(void **state)
{
    // With 255 at 1,000 cd/m2, 131 is reference white, and 66 is half of its SDR signal.
    static const uint8_t steps[KEYS][3] = {{66, 66, 66},    {131, 131, 131}, {170, 170, 170},
                                           {255, 255, 255}, {255, 128, 40},  {0, 0, 0}};
    static const char *const signals[] = {PQ BT2020 ":r=tv", HLG BT2020 ":r=tv"};
    struct studio studio = studio_open("sb6432:4x2");
    write_patches(steps, 256, 96);
    for (size_t i = 0; i < IK_COUNT(signals); i++) {
        write_hdr("bright.mkv", signals[i], 1000, "yuv444p10le", "ffv1");
        for (enum way way = SHOWN; way < WAYS; way++) {
            const struct look look = look_of(studio, "bright.mkv", way, true);
            assert_in_range(look.grey[0], 123, 133);
            assert_in_range(look.grey[1], 220, 235);
            assert_in_range(look.grey[2], look.grey[1] + 8, 250);
            assert_int_equal(look.grey[3], 255);
            assert_in_range(look.color[4][0], 245, 255);
            assert_in_range(look.color[4][1], 118, 138);
        }
    }
    studio_close(studio);
}

static void a_flash_does_not_dim_white_at_once(void **state)
{
    // In the last frame, the black patch becomes much brighter than white.
    struct studio studio = studio_open("sb6432:4x2");
    write_patches(PATCHES, 256, 96);
    write_hdr("calm.mkv", PQ BT2020 ":r=tv", REFERENCE_WHITE, "yuv444p10le", "ffv1");
    shell_ok("ffmpeg -v error -y -i calm.mkv -c:v ffv1 "
             "-vf \"lutyuv=y='if(lt(val,70),720,val)':enable='eq(n,1)'\" flash.mkv");
    const struct look look = look_of(studio, "flash.mkv", PLAYED, false);
    assert_int_equal(look.grey[1], 255);
    assert_in_range(look.grey[0], 240, 254);
    studio_close(studio);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_hdr_looks_like_its_source),
        cmocka_unit_test(a_phones_clip_is_turned_upright),
        cmocka_unit_test(highlights_keep_their_steps_and_their_hue),
        cmocka_unit_test(a_flash_does_not_dim_white_at_once),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
