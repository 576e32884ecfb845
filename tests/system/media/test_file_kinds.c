// Each kind of file is either read correctly, or refused with a message that names its kind.
#include "tests/support/picture_files.h"
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#define FFMPEG "ffmpeg -v error -y "
#define SVG "<svg xmlns='http://www.w3.org/2000/svg' "

static const icekeys_picture_options PLAIN = {0};

static void unusual_files_show_the_same_picture(void **state)
{
    static const char *const recipes[] = {
        FFMPEG "-i plain.pbm a.xbm && (echo '/* mine */'; cat a.xbm) >made",
        FFMPEG "-i plain.pbm -pix_fmt rgb24 a.tif && tiffcp -c jpeg:100 -r 16 a.tif made",
        FFMPEG "-i plain.pbm -pix_fmt gray16le -c:v tiff -f image2 made",
        FFMPEG "-i plain.pbm -pix_fmt rgb565 -c:v bmp -f image2 made",
        FFMPEG "-i plain.pbm -pix_fmt rgb24 -s 64x32 -sws_flags neighbor a.png && heif-enc -L "
               "a.png -o made",
        FFMPEG "-i plain.pbm -filter_complex 'format=bgra,split[a][b];[a]scale=8:4[c]' -map [c] "
               "-map [b] -c:v bmp -f ico made",
        FFMPEG "-i plain.pbm -vf "
               "'split[a][b];[a]lut=0,format=yuv420p[c];[b]format=gray,negate[d];[c][d]alphamerge' "
               "-c:v libvpx-vp9 -lossless 1 -f webm made",
        FFMPEG "-i plain.pbm -pix_fmt gray a.pgm && (echo P5 32 16 254; tail -c 512 a.pgm | tr "
               "'\\377' '\\376') >made",
        FFMPEG "-i plain.pbm -pix_fmt gray16be a.pgm && (echo P5 32 16 771; tail -c 1024 a.pgm | "
               "tr '\\377' '\\3') >made",
        FFMPEG "-i plain.pbm -pix_fmt gray a.pgm && (echo P2 32 16 255; tail -c 512 a.pgm | od -An "
               "-v -tu1) >made",
    };
    struct studio studio = studio_open("rgb16:1x1");
    for (size_t i = 0; i < IK_COUNT(recipes); i++) {
        struct picture picture = random_picture(32, 16);
        remove("plain.pbm");
        append_pbm("plain.pbm", picture);
        shell_ok("%s", recipes[i]);
        const icekeys_picture_options cut = {.fit = ICEKEYS_FIT_STRETCH,
                                             .dither = ICEKEYS_DITHER_NONE};
        require(!differ(show_file(studio, "made", cut), picture), "%s", recipes[i]);
    }
    studio_close(studio);
}

// FFmpeg reads a pipe in parts of 4 KiB.
static void large_pictures_come_through_a_pipe(void **state)
{
    static const char *const kinds[] = {"png", "jpg", "bmp", "gif", "webp", "pcx", "tiff"};
    struct picture picture = random_picture(64, 32);
    append_pbm("piped.pbm", picture);
    for (size_t i = 0; i < IK_COUNT(kinds); i++) {
        shell_ok(
            FFMPEG
            "-i piped.pbm -vf scale=512:368:flags=neighbor,format=rgb24,noise=alls=20 large.%s && "
            "test $(stat -c %%s large.%s) -gt 8192 && cat large.%s | icekeys --sim icebreaker "
            "--keys sb6432:1x1 --snapshot piped.png show - --fit stretch --dither none",
            kinds[i], kinds[i], kinds[i]);
        require(!differ(read_snapshot("piped.png", 64, 32), picture), "%s", kinds[i]);
    }
}

static void a_containers_aspect_ratio_counts(void **state)
{
    struct studio studio = studio_open("sd3624:1x1");
    for (int i = 0; i < 3; i++) {
        const char *path = (const char *[]){"wide.y4m", "wide.mp4", "wide.mkv"}[i];
        shell_ok(FFMPEG "-f lavfi -i color=black:64x64 -frames 1 -vf setsar=3 %s", path);
        struct ink ink = ink_of(
            show_file(studio, path, (icekeys_picture_options){.treatment = ICEKEYS_AS_PHOTO}));
        require(ink.count == 36 * 11, "%s has %d pixels", path, ink.count);
    }
    studio_close(studio);
}

static void svg_is_read_however_it_begins(void **state)
{
#define SQUARE "<path d='M4 4h16v16h-16z'/></svg>"
    static const char *const documents[] = {
        SVG "viewBox='0 0 24 24'>" SQUARE,
        SVG "width='24' height='24'>" SQUARE,
        SVG "width='1em' height='1em' viewBox='0 0 24 24' fill='currentColor'>" SQUARE,
        SVG "width='100%' height='100%' viewBox='0 0 24 24'>" SQUARE,
        SVG ">" SQUARE,
        "\xEF\xBB\xBF<?xml version='1.0'?>\r\n<!-- mine -->\r\n" SVG "viewBox='0 0 24 24'>" SQUARE,
        "\n  <svg viewBox='0 0 24 24'>" SQUARE,
    };
    struct studio studio = studio_open("sb6432:1x1");
    for (size_t i = 0; i <= IK_COUNT(documents); i++) {
        write_text("icon", documents[i % IK_COUNT(documents)]);
        if (i == IK_COUNT(documents))
            shell_ok("gzip icon && mv icon.gz icon");
        struct ink ink = ink_of(show_file(studio, "icon", PLAIN));
        require(ink.count == 30 * 22, "document %zu has %d pixels", i, ink.count);
    }
    write_text("exact.svg", SVG "width='64' height='32'><path d='M3 5h7v2h-7z'/></svg>");
    const struct ink ink = ink_of(show_file(studio, "exact.svg", PLAIN)), exact = {3, 5, 10, 7, 14};
    assert_memory_equal(&ink, &exact, sizeof ink);
    studio_close(studio);
}

static void svg_reads_no_other_file(void **state)
{
    char *folder = realpath(".", NULL);
    write_text("style.css", "path { fill: black !important }");
    write_text("icon.svg",
               text_of(SVG
                       "viewBox='0 0 9 9'><style>@import url(file://%s/style.css);</style><path "
                       "fill='none' d='M0 0h5v5z'/></svg>",
                       folder));
    free(folder);
    struct studio studio = studio_open("sb6432:1x1");
    assert_int_equal(ink_of(show_file(studio, "icon.svg", PLAIN)).count, 0);
    assert_contains(icekeys_media_warning(studio.media), "blank");
    studio_close(studio);
}

static void what_is_not_read_is_named_with_the_way_out(void **state)
{
    static const char *const cases[][3] = {
        {"echo 'const unsigned char logo[] = {0x00, 0xff};' >file", "source code", "XBM"},
        {FFMPEG "-f lavfi -i sine=d=0.1 -f mp3 file", "sound but no picture", "video"},
        {"printf '%%PDF-1.4\\n' >file", "PDF", "pdftocairo"},
        {"echo '<!DOCTYPE html><html><svg/></html>' >file", "web page", "save the picture"},
        {"printf 'PK\\3\\4 icons' >file", "ZIP", "unpack"},
        {"echo words | gzip >file", "gzip", "unpack"},
        {"echo \"" SVG "><image href='logo.png'/></svg>\" >file", "another file", "embed"},
        {"echo \"" SVG "><path></svg>\" >file", "SVG", "line 1"},
        {"cp /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf file", "a font", "label"},
    };
    struct studio studio = studio_open("rgb16:1x1");
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        shell_ok("%s", cases[i][0]);
        assert_int_equal(icekeys_draw_picture(studio.media, NULL, 0, "file", NULL),
                         ICEKEYS_ERROR_FILE);
        const char *error = icekeys_media_error(studio.media);
        assert_contains(error, cases[i][1]);
        assert_contains(error, cases[i][2]);
        require(!strstr(error, "damaged") && !strstr(error, "cut off"), "%s", error);
    }
    studio_close(studio);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unusual_files_show_the_same_picture),
        cmocka_unit_test(large_pictures_come_through_a_pipe),
        cmocka_unit_test(a_containers_aspect_ratio_counts),
        cmocka_unit_test(svg_is_read_however_it_begins),
        cmocka_unit_test(svg_reads_no_other_file),
        cmocka_unit_test(what_is_not_read_is_named_with_the_way_out),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
