// host/ft232h.conf, written to a blank FT232H module by the real ftdi_eeprom.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#define MODULE "hx8k --eeprom eeprom --keys rgb16:1"
#define COLOR "icekeys --keys rgb16:1x1 color red"

// The header says where each string's USB descriptor is, and how long.
static const char *string_at(size_t field)
{
    uint8_t *eeprom = (uint8_t *)read_file("eeprom", NULL);
    char *text = text_of("%s", "");
    for (size_t i = 2; i < eeprom[field + 1]; i += 2)
        text = text_of("%s%c", text, eeprom[eeprom[field] + i]);
    free(eeprom);
    return text;
}

static void a_blank_module_becomes_the_link_once_it_is_plugged_in_again(void **state)
{
    shell_ok("head -c 256 /dev/zero | tr '\\0' '\\377' >eeprom");
    struct rig *rig = rig_start(MODULE);
    rig_plug_in(rig, (struct plug){.product = "Single RS232-HS", .is_ft232h = true});
    shell_ok(ON_THE_MOCK "ftdi_eeprom --flash-eeprom '" SOURCE "/host/ft232h.conf'");
    assert_fails(1, "FT232H", "plug it in again", COLOR " --device port:1-1");
    rig_stop(rig);

    char product[64], serial[64];
    snprintf(product, sizeof product, "%s", string_at(0x10));
    snprintf(serial, sizeof serial, "%s", string_at(0x12));
    rig = rig_start(MODULE);
    rig_plug_in(rig, (struct plug){.product = product, .serial = serial, .is_ft232h = true});
    assert_contains(shell_ok("icekeys list"), "ik0001\ticekeys hx8k\tboard");
    shell_ok(COLOR);
    assert_int_equal(rig_view(rig, 0).pictures, 1);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_blank_module_becomes_the_link_once_it_is_plugged_in_again),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
