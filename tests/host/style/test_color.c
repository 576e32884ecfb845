// Tests the parsing of colours.
#include "style/color.h"
#include "tests/support/pictures.h"

static void reads_every_spelling(void **state)
{
    static const char *const spellings[] = {"#f80", "#FF8800", "ff8800", "255,136,0",
                                            "255, 136 ,0"};
    struct ik_error error;
    uint8_t rgb[3];
    for (size_t i = 0; i < IK_COUNT(spellings); i++) {
        assert_int_equal(ik_parse_color(spellings[i], rgb, &error), ICEKEYS_OK);
        assert_color(rgb, 255, 136, 0);
    }
    assert_int_equal(ik_parse_color("RebeccaPurple", rgb, &error), ICEKEYS_OK);
    assert_color(rgb, 0x66, 0x33, 0x99);
}

static void refuses_what_is_no_colour(void **state)
{
    static const char *const wrong[] = {"",       "#",       "255",    "#ff880", "1,2",
                                        "1,2,3,", "256,0,0", "-1,0,0", "0x1234", "reddish"};
    for (size_t i = 0; i < IK_COUNT(wrong); i++) {
        struct ik_error error;
        uint8_t rgb[3];
        assert_int_equal(ik_parse_color(wrong[i], rgb, &error), ICEKEYS_ERROR_ARGUMENT);
        assert_contains(error.text, "is not a colour");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_every_spelling),
        cmocka_unit_test(refuses_what_is_no_colour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
