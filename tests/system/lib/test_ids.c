// Reading IDs and serial numbers, with the keys driving the lines.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

static icekeys_key_id id_of(icekeys *panel, int key)
{
    icekeys_key_id id = {.size = sizeof id};
    assert_ok(panel, icekeys_read_id(panel, key, &id));
    return id;
}

static void replies_are_read_at_any_rate_edge_and_delay(void **state)
{
    const char *family = *state, *name = family[1] == 'b' ? "SB6432" : "SD3624";
    // The other keys of the port see the reply's clock too, so it stays within the family's top
    // rate.
    const int rates[] = {60000, 700000, family[1] == 'b' ? 2000000 : 4000000};
    const int delays_ns[] = {250, 9500000};
    for (size_t late = 0; late < 2; late++) {
        char arguments[1024];
        int used = snprintf(arguments, sizeof arguments, "icebreaker --keys %s:16", family);
        for (int key = 0; key < 9; key++)
            used += snprintf(arguments + used, sizeof arguments - used,
                             " --voice %d,%d,%d,%d,%d,%s\r,SN12345678%d\r", key, rates[key / 3],
                             delays_ns[late], late ? 20000 : 0, key % 3, name, key);
        struct rig *rig = rig_start(arguments);
        icekeys *panel = rig_open(rig, text_of("%s:4x4", family), NULL);
        struct picture picture = stage_random_panel_picture(panel);
        assert_ok(panel, icekeys_commit(panel));

        for (int key = 0; key < 9; key++) {
            icekeys_key_id id = id_of(panel, key);
            assert_string_equal(id.id, name);
            assert_string_equal(id.serial, text_of("SN12345678%d", key));
            assert_false(id.wrong_family);
        }
        assert_panel_shows(panel, picture);
        close_panel(panel);
        rig_stop(rig);
    }
}

static void a_bad_key_gives_a_null_and_spoils_nothing(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:6 --voice 1,500000,1000,0,0,, "
                                "--voice 2,500000,1000,0,0,SB6432,SN040305093 "
                                "--voice 3,500000,1000,0,1,\x81\xF0?\"\r\x02,\r "
                                "--voice 4,500000,1000,0,0,SB6432\r,SN04\x7F\r");
    icekeys *panel = rig_open(rig, "sb6432:3x2", NULL);
    struct picture picture = stage_random_panel_picture(panel);
    commit_and_wait(panel);

    for (int key = 0; key < 6; key++) {
        uint64_t began = icekeys_time_us(panel);
        icekeys_key_id id = id_of(panel, key);
        assert_true(icekeys_time_us(panel) - began < 12000);
        assert_string_equal(id.id, key >= 1 && key <= 3 ? "" : "SB6432");
        assert_string_equal(id.serial,
                            key >= 1 && key <= 4 ? "" : text_of("SN04030509%d", 3 + key));
    }
    assert_panel_shows(panel, picture);
    picture = stage_random_panel_picture(panel);
    commit_and_wait(panel);
    assert_panel_shows(panel, picture);
    close_panel(panel);
    rig_stop(rig);
}

static void ids_prints_json_and_warns_of_another_family(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:3 --voice 1,500000,1000,0,0,, "
                                "--voice 2,500000,1000,0,0,SA3216\r,SN990100001\r");
    struct outcome outcome = shell("icekeys --keys sb6432:3x1 ids --json");
    assert_int_equal(outcome.status, 0);
    assert_string_equal(outcome.out, "{\"key\":0,\"id\":\"SB6432\",\"serial\":\"SN040305093\"}\n"
                                     "{\"key\":1,\"id\":null,\"serial\":null}\n"
                                     "{\"key\":2,\"id\":\"SA3216\",\"serial\":\"SN990100001\"}\n");
    assert_string_equal(
        outcome.err,
        "icekeys: warning: key 2 says that it is SA3216, but it is driven as sb6432\n");
    assert_int_equal(rig_view(rig, 0).pictures, 0);
    rig_stop(rig);
}

static void wiring_that_cannot_release_the_lines_is_refused(void **state)
{
    struct rig *rig = rig_alone("icebreaker --one-way --keys sd3624:2");
    assert_fails(1, "not supported by the wiring", "read jumper", "icekeys --keys sd3624:2x1 ids");
    rig_stop(rig);
}

// This shows that the tests above would notice if both sides drove a line.
static void the_wiring_model_objects_when_both_sides_drive(void **state)
{
    // One key answers before the board has released the lines, and one after the board has timed
    // out.
    static const char *const voices[] = {"0,500000,50,0,0,SB6432\r,",
                                         "0,500000,1500000,0,0,SB6432\r,"};
    for (size_t i = 0; i < IK_COUNT(voices); i++) {
        struct rig *rig = rig_start(text_of("icebreaker --keys sb6432:1 --voice %s", voices[i]));
        icekeys *panel = rig_open(rig, "sb6432:1x1", "reply-timeout=1");
        icekeys_read_id(panel, 0, &(icekeys_key_id){.size = sizeof(icekeys_key_id)});
        assert_refused(panel, icekeys_sleep_until(panel, icekeys_time_us(panel) + 2000),
                       ICEKEYS_ERROR_VIOLATION, i == 0 ? "both drive" : "about to answer");
        icekeys_close(panel);
        ik_sim_close(&rig->client);
        free(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_WITH(replies_are_read_at_any_rate_edge_and_delay, "sb6432"),
        TEST_WITH(replies_are_read_at_any_rate_edge_and_delay, "sd3624"),
        cmocka_unit_test(a_bad_key_gives_a_null_and_spoils_nothing),
        cmocka_unit_test(ids_prints_json_and_warns_of_another_family),
        cmocka_unit_test(wiring_that_cannot_release_the_lines_is_refused),
        cmocka_unit_test(the_wiring_model_objects_when_both_sides_drive),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
