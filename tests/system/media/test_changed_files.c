// A file that changes is read again, however soon after the last use and however it is replaced.
#include "tests/support/shell.h"
#include "tests/support/studio.h"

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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_overwritten_font_is_read_again),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
