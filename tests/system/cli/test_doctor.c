// Each verdict of icekeys doctor, provoked by injecting the fault that it describes.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#include <json.h>

// The second word of each line, as "ok ok failed ...".
static const char *verdicts_of(const char *report)
{
    static char verdicts[128];
    verdicts[0] = '\0';
    for (const char *line = report; *line; line = strchr(line, '\n') + 1) {
        size_t used = strlen(verdicts);
        snprintf(verdicts + used, sizeof verdicts - used, "%s%.*s", used ? " " : "",
                 (int)strcspn(line + 11, " "), line + 11);
    }
    return verdicts;
}

static void assert_report(struct outcome outcome, const char *verdicts, const char *words)
{
    require(strcmp(verdicts_of(outcome.out), verdicts) == 0, "%s%s", outcome.out, outcome.err);
    assert_contains(outcome.out, words);
    assert_int_equal(outcome.status, strstr(verdicts, "failed") ? 1 : 0);
}

static struct outcome examine(const char *board, const char *options)
{
    struct rig *rig = rig_start(board);
    struct outcome outcome = shell("icekeys --device unix:%s %s doctor", rig->socket, options);
    rig_stop(rig);
    return outcome;
}

static void a_sound_panel_passes(void **state)
{
    assert_report(shell("icekeys --sim %s --keys sd3624:2x1 --press 1@35+50 doctor --for 100",
                        (const char *)*state),
                  "ok ok ok ok ok ok ok", "key 1 was pressed");
}

static void without_keys_it_checks_the_board_alone(void **state)
{
    assert_report(shell("icekeys --sim icebreaker doctor"), "ok ok ok ok skipped skipped skipped",
                  "--keys sb6432:4x4");
    assert_fails(2, "unknown key family", "sb6432", "icekeys --sim icebreaker --keys x:1x1 doctor");
}

#define THEN_SKIPPED "failed skipped skipped skipped skipped"

static void it_finds_why_a_board_does_not_open(void **state)
{
    unplug_all();
    assert_report(shell("icekeys doctor"), THEN_SKIPPED " skipped skipped", "plug one in");
    bus_plug_in((struct plug){.product = "iCEBreaker V1.0e", .serial = "ib0", .denied = true});
    assert_report(shell("icekeys doctor"), "ok " THEN_SKIPPED " skipped", "make udev");

    struct rig *rig = rig_alone("icebreaker --keys sb6432:1");
    icekeys *other = rig_open(rig, NULL, NULL);
    assert_report(shell("icekeys doctor"), "ok " THEN_SKIPPED " skipped", "stop the other program");
    assert_int_equal(icekeys_close(other), ICEKEYS_OK);
    assert_report(shell("ICEKEYS_USB_FAULTS='0 0 9 0' icekeys doctor"), "ok ok " THEN_SKIPPED,
                  "protocol 9");
    rig_stop(rig);

    assert_report(examine("icebreaker --bitstream none", ""), "ok ok " THEN_SKIPPED, "make flash");
}

static void it_finds_a_link_that_damages_packets(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:1");
    assert_report(shell("ICEKEYS_USB_FAULTS='8 12 0 0' icekeys doctor"),
                  "ok ok ok failed skipped skipped skipped", "shorter USB cable");
    rig_stop(rig);
}

static void it_warns_of_a_late_host_and_of_a_slow_link(void **state)
{
    const char *verdicts = "ok ok ok warning skipped skipped skipped";
    assert_report(examine("icebreaker --usb-delay-us 2000", ""), verdicts, "virtual machines");
    assert_report(examine("icebreaker --usb-packet-us 500", ""), verdicts, "high-speed USB socket");
    assert_report(examine("icebreaker --usb-packet-us 250", ""), verdicts, "takes only");
}

static void it_finds_each_wrong_jumper(void **state)
{
    const char *verdicts = "ok ok ok ok failed ok skipped";
    assert_report(examine("icebreaker --keys nkk64x32:2", "--keys rgb16:2x1"), verdicts,
                  "fit the clock jumper");
    assert_report(examine("icebreaker --keys rgb16:2", "--keys sb6432:2x1"), verdicts,
                  "remove the clock jumper");
    assert_report(examine("icebreaker --keys sb6432:2", "--keys nkk64x32:2x1"), verdicts,
                  "remove the read jumper");
    assert_report(examine("icebreaker --one-way --keys sb6432:2", "--keys sb6432:2x1"),
                  "ok ok ok ok ok ok skipped", "the read jumper is open");
}

static void it_finds_faults_of_the_switch_chain(void **state)
{
    const char *verdicts = "ok ok ok ok ok failed skipped";
    assert_report(examine("icebreaker --switch-chain low --keys lc24:3", "--keys lc24:3x1"),
                  verdicts, "all 3 keys read as pressed");
    struct rig *rig = rig_start("icebreaker --switch-chain high --keys lc24:3");
    rig_set_contact(rig, 0, true);
    assert_report(shell("icekeys --device unix:%s --keys lc24:3x1 doctor --for 5", rig->socket),
                  verdicts, "no press arrived");
    rig_stop(rig);
    assert_report(shell("icekeys --sim icebreaker --keys lc24:3x1 --press 2@0+999 doctor"),
                  verdicts, "1 of 3 keys read as pressed, first key 2");
}

static void it_finds_keys_that_are_silent_or_of_another_family(void **state)
{
    const char *verdicts = "ok ok ok ok ok ok failed";
    const char *one_silent = "icebreaker --keys sb6432:2 --voice 1,500000,1000,0,0,,";
    assert_report(examine(one_silent, "--keys sb6432:2x1"), verdicts, "no answer, first key 1");
    assert_report(
        examine("icebreaker --keys sb6432:1 --voice 0,500000,1000,0,0,,", "--keys sb6432:1x1"),
        verdicts, "no key answers");
    assert_report(examine("icebreaker --keys sd3624:1", "--keys sb6432:1x1"), verdicts,
                  "key 0 says that it is SD3624");
}

static void only_the_first_failure_gets_its_cure_but_the_report_has_all(void **state)
{
    const char *board = "icebreaker --switch-chain low --keys sd3624:2";
    struct outcome outcome = examine(board, "--keys sb6432:2x1");
    assert_report(outcome, "ok ok ok ok ok failed failed", "short to ground");
    assert_null(strstr(outcome.out, "name that family"));

    json_object *report = json_tokener_parse(examine(board, "--keys sb6432:2x1 --json").out);
    static const char *const expected[][2] = {
        {"/ok", "false"},
        {"/version", ICEKEYS_VERSION},
        {"/steps/6/step", "ids"},
        {"/steps/6/verdict", "failed"},
        {"/steps/6/cure", "name that family"},
        {"/boards/0/type", "icebreaker"},
        {"/boards/0/errors", "0"},
        {"/keys/1/down", "true"},
        {"/keys/1/id", "SD3624"},
    };
    for (size_t i = 0; i < IK_COUNT(expected); i++) {
        json_object *value = NULL;
        require(json_pointer_get(report, expected[i][0], &value) == 0, "no %s", expected[i][0]);
        assert_contains(json_object_get_string(value), expected[i][1]);
    }
    json_object_put(report);
}

static void it_changes_no_picture(void **state)
{
    const char file[] = "[port 0]\nfamily = sb6432\ngrid = 2x1\n[key 0]\nlabel = A\n";
    write_file("console.ini", file, strlen(file));
    struct rig *rig = rig_start("icebreaker --keys sb6432:2");
    shell_ok("icekeys --device unix:%s --panel console.ini doctor", rig->socket);
    assert_int_equal(rig_view(rig, 0).pictures, 0);

    shell_ok("icekeys --device unix:%s --panel console.ini text B --key 1", rig->socket);
    struct ik_sim_view before = rig_view(rig, 0);
    shell_ok("icekeys --device unix:%s --panel console.ini doctor", rig->socket);
    assert_int_equal(rig_view(rig, 0).pictures, before.pictures);
    shell_ok("icekeys --device unix:%s --panel console.ini text C --key 1", rig->socket);
    assert_int_equal(rig_view(rig, 0).picture_digest, before.picture_digest);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_LINK(a_sound_panel_passes),
        cmocka_unit_test(without_keys_it_checks_the_board_alone),
        cmocka_unit_test(it_finds_why_a_board_does_not_open),
        cmocka_unit_test(it_finds_a_link_that_damages_packets),
        cmocka_unit_test(it_warns_of_a_late_host_and_of_a_slow_link),
        cmocka_unit_test(it_finds_each_wrong_jumper),
        cmocka_unit_test(it_finds_faults_of_the_switch_chain),
        cmocka_unit_test(it_finds_keys_that_are_silent_or_of_another_family),
        cmocka_unit_test(only_the_first_failure_gets_its_cure_but_the_report_has_all),
        cmocka_unit_test(it_changes_no_picture),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
