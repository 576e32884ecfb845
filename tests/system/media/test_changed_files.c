// A file is decoded once while it stays the same. One that changes is read again, however soon
// after the last use and however it is replaced.
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#include <sys/inotify.h>
#include <unistd.h>

#define BOLD "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf"
#define SERIF "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf"

// This is long enough for a file to count as unchanging, so that what is drawn from it is kept.
enum { SETTLE_US = 50000 };

static struct studio open_studio(void)
{
    icekeys *panel = open_real_time_panel("sb6432:1x1");
    return (struct studio){panel, icekeys_media_new(panel)};
}

static struct picture in_font(struct studio studio, const char *font)
{
    return label_with(studio, "Ag", (icekeys_label_options){.font = font});
}

static void an_overwritten_font_is_read_again(void **state)
{
    struct studio studio = open_studio();
    struct picture bold = in_font(studio, BOLD), serif = in_font(studio, SERIF);
    assert_true(differ(bold, serif));
    for (int round = 0; round < 4; round++) {
        shell_ok("cp %s font.ttf", round % 2 ? SERIF : BOLD);
        usleep(round < 2 ? SETTLE_US : 0);
        assert_same_picture(in_font(studio, "font.ttf"), round % 2 ? serif : bold);
    }
    write_text("font.ttf", "");
    const icekeys_label_options options = {sizeof options, .font = "font.ttf"};
    assert_int_equal(icekeys_draw_label(studio.media, NULL, 0, "Ag", &options), ICEKEYS_ERROR_FILE);
    assert_contains(icekeys_media_error(studio.media), "there is no font in font.ttf");
    studio_close(studio);
}

static void a_picture_of_the_same_size_and_time_is_read_again(void **state)
{
    struct studio studio = open_studio();
    const icekeys_label_options with_icon = {.icon = "a.pbm"};
    for (int round = 0; round < 6; round++) {
        struct picture picture = random_picture(64, 32);
        remove("new.pbm");
        append_pbm("new.pbm", picture);
        shell_ok("%s new.pbm a.pbm && touch -d 2020-01-01 a.pbm", round % 2 ? "mv" : "cp");
        usleep(round < 4 ? SETTLE_US : 0);
        for (int use = 0; use < 2; use++) {
            assert_same_picture(show_file(studio, "a.pbm", (icekeys_picture_options){0}), picture);
            assert_same_picture(label_with(studio, "", with_icon), picture);
        }
    }
    remove("a.pbm");
    assert_int_equal(icekeys_draw_picture(studio.media, (int[]){0}, 1, "a.pbm", NULL),
                     ICEKEYS_ERROR_FILE);
    studio_close(studio);
}

static int count_openings(int watch)
{
    struct inotify_event event;
    int count = 0;
    while (read(watch, &event, sizeof event) == sizeof event)
        count += (event.mask & IN_OPEN) != 0;
    return count;
}

static void an_unchanged_icon_is_opened_once_and_still_warns(void **state)
{
    struct studio studio = open_studio();
    append_pbm("blank.pbm", blank_picture(16, 16));
    usleep(SETTLE_US);
    int watch = inotify_init1(IN_NONBLOCK);
    // Without the closings between them, the kernel would merge the openings into one event.
    assert_true(inotify_add_watch(watch, "blank.pbm", IN_OPEN | IN_CLOSE) >= 0);
    const icekeys_label_options options = {sizeof options, .icon = "blank.pbm"};
    for (int i = 0; i < 20; i++) {
        assert_drawn(studio, icekeys_draw_label(studio.media, (int[]){0}, 1,
                                                text_of("Cam %d", i % 10), &options));
        assert_contains(icekeys_media_warning(studio.media), "blank.pbm comes out blank");
    }
    assert_int_equal(count_openings(watch), 1);
    close(watch);
    studio_close(studio);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_overwritten_font_is_read_again),
        cmocka_unit_test(a_picture_of_the_same_size_and_time_is_read_again),
        cmocka_unit_test(an_unchanged_icon_is_opened_once_and_still_warns),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
