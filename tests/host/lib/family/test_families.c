// Packing pictures and colours, against the datasheets' layouts taken a pixel at a time.
#include "lib/family/family.h"
#include "tests/support/pictures.h"

// Which bit of the key's buffer holds a pixel. ScreenKeys' bytes are stored mirrored.
static unsigned bit_of(const struct ik_family *family, unsigned x, unsigned y)
{
    if (family == &ik_sb6432)
        return 8 * (4 * (63 - x) + (y / 8 + 2) % 4) + y % 8;
    if (family == &ik_sd3624) {
        unsigned offset = (y / 4 + 6) % 8;
        return 4 * (6 * (35 - x) + (offset < 4 ? offset : offset - 2)) + y % 4;
    }
    if (family == &ik_nkk64x32)
        return 8 * (8 * y + 7 - x / 8) + x % 8;
    return (family == &ik_rgb16 ? 32 * y + x : 36 * y + 35 - x) ^ 7;
}

static struct ik_settings settings_of(const char *name)
{
    struct ik_settings settings;
    struct ik_error error;
    require(ik_settings_init(&settings, name, strlen(name), &error) == 0, "%s", error.text);
    return settings;
}

static void packs_any_area_of_a_picture(void **state)
{
    const struct ik_family *family = settings_of(*state).family;
    for (unsigned left = 0; left < 17; left++) {
        // The area ends with the picture, so that a read beyond it is caught.
        struct picture whole = random_picture((int)(left + family->width), (int)family->height + 3);
        struct ik_key_bitmap bitmap;
        ik_key_bitmap_cut(&bitmap, whole.bits, whole.stride,
                          &(struct ik_rectangle){left, 3, family->width, family->height});
        uint8_t bytes[256];
        family->pack_picture(&bitmap, bytes);

        for (unsigned y = 0; y < family->height; y++) {
            for (unsigned x = 0; x < family->width; x++) {
                unsigned bit = bit_of(family, x, y);
                assert_int_equal(bytes[bit / 8] >> bit % 8 & 1,
                                 is_dark_at(whole, (int)(left + x), (int)y + 3));
            }
        }
    }
}

static void picks_the_nearest_colour(void **state)
{
    static const struct {
        const char *family;
        uint8_t rgb[3], bytes[3];
    } cases[] = {
        {"sb6432", {255, 128, 0}, {127, 64, 0}}, {"sb6432", {6, 0, 0}, {3, 0, 0}},
        {"sb6432", {255, 6, 14}, {127, 0, 10}},  {"nkk64x32", {255, 128, 64}, {0xE7}},
        {"nkk64x32", {191, 95, 31}, {0x93}},     {"rgb16", {255, 255, 255}, {0x27}},
        {"rgb16", {255, 255, 0}, {0x26}},        {"rgb16", {0, 0, 120}, {0x01}},
        {"rgb16", {10, 240, 10}, {0x44}},        {"rgb16", {0, 0, 0}, {0x00}},
        {"lc24", {255, 255, 255}, {0xFF}},       {"lc24", {120, 0, 0}, {0x0C}},
        {"lc24", {0, 255, 40}, {0x33}},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct ik_settings settings = settings_of(cases[i].family);
        const struct ik_family *family = settings.family;
        struct ik_light light = {0};
        memcpy(light.upper, cases[i].rgb, 3);
        uint8_t bytes[IK_MAX_LIGHT_BYTES] = {0};
        family->pack_light(&settings, &light, 100, bytes);
        if (family->framed)
            bytes[0] = ik_mirror(bytes[0]);
        assert_memory_equal(bytes, cases[i].bytes, 3);
    }
}

static void the_frequency_register_follows_all_101_rows_of_the_table(void **state)
{
    // From the RGB16 datasheet, for the values 0x00, 0x02 and so on. It rounds to four digits.
    static const uint32_t rows_hz[101] = {
        49920,   53040,   56160,   59280,   62400,   65520,   68640,   71760,   74880,   78000,
        81120,   84240,   87360,   90480,   93600,   96720,   99840,   106100,  112300,  118600,
        124800,  131000,  137300,  143500,  149800,  156000,  162200,  168500,  174700,  181000,
        187200,  193400,  199700,  212200,  224600,  237100,  249600,  262100,  274600,  287000,
        299500,  312000,  324500,  337000,  349400,  361900,  374400,  386900,  399400,  424300,
        449300,  474200,  499200,  524200,  549100,  574100,  599000,  624000,  649000,  673900,
        698900,  723800,  748800,  773800,  798700,  848600,  898600,  948500,  998400,  1048000,
        1098000, 1148000, 1198000, 1248000, 1298000, 1348000, 1398000, 1448000, 1498000, 1548000,
        1597000, 1697000, 1797000, 1897000, 1997000, 2097000, 2196000, 2296000, 2396000, 2496000,
        2596000, 2696000, 2796000, 2895000, 2995000, 3095000, 3195000, 3395000, 3594000, 3794000,
        4000000};
    for (size_t row = 0; row < IK_COUNT(rows_hz); row++) {
        assert_int_equal(ik_screenkeys_frequency_entry(rows_hz[row] + rows_hz[row] / 2000),
                         2 * row);
        if (row > 0)
            assert_int_equal(ik_screenkeys_frequency_entry((rows_hz[row - 1] + rows_hz[row]) / 2),
                             2 * row - 2);
    }
    assert_int_equal(ik_screenkeys_frequency_entry(500000), 0x68);
    assert_int_equal(ik_screenkeys_frequency_entry(125000), 0x28);
}

static void part_numbers_name_their_families(void **state)
{
    static const char *const parts[][2] = {
        {"SB6432-B", "sb6432"},        {"Sd3624-b", "sd3624"},
        {"IS15EBFP4RGB", "nkk64x32"},  {"IS15EBFP4RGB-09YN", "nkk64x32"},
        {"is15ESBFP4RGB", "nkk64x32"}, {"IS01EBFRGB", "nkk64x32"},
        {"RGB16T", "rgb16"},           {"LC24.2", "lc24"},
        {"SD3624-Legacy", "lc24"},
    };
    for (size_t i = 0; i < IK_COUNT(parts); i++) {
        struct ik_settings settings = settings_of(parts[i][0]);
        assert_string_equal(settings.family->name, parts[i][1]);
        assert_int_equal(settings.has_switch, strcmp(parts[i][0], "IS01EBFRGB") != 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(packs_any_area_of_a_picture),
        cmocka_unit_test(picks_the_nearest_colour),
        cmocka_unit_test(the_frequency_register_follows_all_101_rows_of_the_table),
        cmocka_unit_test(part_numbers_name_their_families),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
