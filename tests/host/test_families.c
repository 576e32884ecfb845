// Packing pictures and colours, against the datasheets' layouts taken a pixel at a time.
#include "family.h"
#include "pictures.h"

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

static const struct ik_family *family_named(const char *name)
{
    const struct ik_family *family = NULL;
    struct ik_error error;
    require(ik_family_named(&family, name, strlen(name), &error) == 0, "%s", error.text);
    return family;
}

static void packs_any_area_of_a_picture(void **state)
{
    const struct ik_family *family = family_named(*state);
    for (unsigned left = 0; left < 17; left++) {
        // The area ends with the picture, so that a read beyond it is caught.
        struct picture whole = random_picture((int)(left + family->width), (int)family->height + 3);
        struct ik_tile tile;
        ik_tile_cut(&tile, whole.bits, whole.stride,
                    &(struct ik_rectangle){left, 3, family->width, family->height});
        uint8_t bytes[256];
        family->pack_picture(&tile, bytes);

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
        const struct ik_family *family = family_named(cases[i].family);
        struct ik_light light = {0};
        memcpy(light.rgb, cases[i].rgb, 3);
        uint8_t bytes[IK_MAX_LIGHT_BYTES] = {0};
        family->pack_light(&light, bytes);
        if (family->framed)
            bytes[0] = ik_mirror(bytes[0]);
        assert_memory_equal(bytes, cases[i].bytes, 3);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(packs_any_area_of_a_picture),
        cmocka_unit_test(picks_the_nearest_colour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
