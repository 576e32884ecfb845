// Tests the library, the gateware, the circuit board's netlist and the key models together.
#include "tests/support/shell.h"

enum { KEYS = 16 };

static icekeys *panel;
static char failure[512];

#define fail_unless(condition, ...)                     \
    if (!(condition)) {                                 \
        snprintf(failure, sizeof failure, __VA_ARGS__); \
        return false;                                   \
    }
#define call(status) fail_unless((status) >= 0, "%s", icekeys_error(panel))

// `mistake` is a script for sed, which is run on a copy of the netlist.
static bool opens(const char *family, const char *mistake)
{
    shell_ok("cp " SOURCE "/hdl/pcb/*.v . && rm parts.v && sed -i '%s' *.v", mistake);
    shell_ok("iverilog -g2012 -L " BUILD
             "/tests/pcb -m bridge -s bench -Pbench.IS_NKK=%d -o board " SOURCE
             "/tests/pcb/bench.v " SOURCE "/tests/pcb/models.v *.v",
             family[0] == 'n');
    setenv("ICEKEYS_SIM", "./board", 1);
    const icekeys_options options = {sizeof options, "sim:icebreaker", text_of("%s:4x4", family),
                                     .settings = "debounce=1"};
    call(icekeys_open_with(&panel, &options));
    return true;
}

static bool shows_pictures(void)
{
    struct picture pictures[KEYS];
    for (int key = 0; key < KEYS; key++)
        pictures[key] = stage_random_picture(panel, key);
    call(icekeys_commit(panel));
    call(icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    for (int key = 0; key < KEYS; key++) {
        icekeys_sim_view view = view_of(panel, key);
        fail_unless(shows(view.dark, pictures[key]), "key %d has another's picture", key);
    }
    return true;
}

static bool tells_ids(const char *family)
{
    for (int key = 0; key < KEYS && family[0] != 'n'; key++) {
        icekeys_key_id id = {.size = sizeof id};
        call(icekeys_read_id(panel, key, &id));
        fail_unless(strcasecmp(id.id, family) == 0 &&
                        strcmp(id.serial, text_of("SN0403%05d", 5093 + key)) == 0,
                    "key %d answers \"%s\" and \"%s\"", key, id.id, id.serial);
    }
    return true;
}

static bool reports_presses(void)
{
    uint64_t now = icekeys_time_us(panel);
    for (int key = 0; key < KEYS; key++)
        call(icekeys_sim_add_press(
            panel,
            &(icekeys_sim_press){key, .start_us = now + 1500 * (uint64_t)key, .length_us = 30000}));
    for (int count = 0; count < 2 * KEYS; count++) {
        icekeys_event event = {.key = -1};
        call(icekeys_next_event(panel, &event, 20));
        fail_unless(event.key == count % KEYS &&
                        event.type == (count < KEYS ? ICEKEYS_EVENT_DOWN : ICEKEYS_EVENT_UP),
                    "a press of key %d arrives as key %d", count % KEYS, event.key);
    }
    return true;
}

// Tries pictures, IDs and presses, and returns the first failure, or "" if there is none.
static const char *failure_of(const char *family, const char *mistake)
{
    failure[0] = '\0';
    bool works = opens(family, mistake) && shows_pictures() && tells_ids(family) &&
                 reports_presses() && shows_pictures();
    icekeys_status closed = icekeys_close(panel);
    return works && closed != ICEKEYS_OK ? icekeys_error(NULL) : failure;
}

static void a_picture_an_id_and_a_press_go_through_every_key(void **state)
{
    assert_string_equal(failure_of(*state, ""), "");
}

static void a_crossed_net_fails(void **state)
{
    static const char *const mistakes[][3] = {
        {"sb6432", "s/key_data\\[7:4\\]/key_data[6], key_data[7], key_data[5:4]/",
         "key 6 has another's picture"},
        {"nkk64x32", "s/contact\\[15:8\\]/{contact[14], contact[15], contact[13:8]}/",
         "key 14 arrives as key 15"},
        {"nkk64x32", "s/key_select_n, key_clock$/key_clock, key_select_n/", "select changed"},
        {"sb6432", "s/.enable_n(released)/.enable_n(gnd)/", "driven from both ends"},
        {"sb6432", "s/.in(clock), .spare/.in({clock[3:1], v5}), .spare/", "key 0 answers \"\""},
        {"sb6432", "/data_pull/d", "floats"},
        {"sb6432", "s/.enable(v3v3)/.enable(v12)/", "power while"},
        {"sb6432", "s/.anode(fused), .cathode(v12)/.anode(v12), .cathode(fused)/", "no power"},
    };
    for (size_t i = 0; i < IK_COUNT(mistakes); i++) {
        const char *found = failure_of(mistakes[i][0], mistakes[i][1]);
        require(strstr(found, mistakes[i][2]), "%s gives \"%s\"", mistakes[i][1], found);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_WITH(a_picture_an_id_and_a_press_go_through_every_key, "sb6432"),
        TEST_WITH(a_picture_an_id_and_a_press_go_through_every_key, "sd3624"),
        TEST_WITH(a_picture_an_id_and_a_press_go_through_every_key, "nkk64x32"),
        cmocka_unit_test(a_crossed_net_fails),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
