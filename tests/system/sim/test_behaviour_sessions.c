// Compares the behavioural model with the gateware in what a new session, a reset and a loss of
// power keep and clear. test_behaviour.c compares them within one session.
#include "generated/protocol.h"
#include "lib/api/call.h"
#include "tests/support/rig.h"

#define KEYS "rgb16:2x1"

enum { GATEWARE, MODEL, BOTH };

static struct rig *rigs[BOTH];

// What a program finds when it opens a board.
struct findings {
    uint64_t transfers;
    uint8_t flags, records;
    bool fresh;
    uint8_t picture[16 * 4], color[3];
};

static struct findings findings_of(icekeys *panel)
{
    struct findings found = {.fresh = key_info_of(panel, 0).fresh};
    icekeys_light light = {.size = sizeof light};
    assert_ok(panel, icekeys_get_picture(panel, 0, found.picture, 4));
    assert_ok(panel, icekeys_get_light(panel, 0, &light));
    memcpy(found.color, light.upper, sizeof found.color);

    const struct ik_session *session = &panel->engine.boards[0]->session;
    assert_true(ik_enter(panel));
    found.transfers = session->transfers_started;
    found.flags = session->flags & ~(1U << IK_STATUS_SECOND_LANE);
    found.records = session->records_taken;
    ik_leave(panel, ICEKEYS_OK);
    return found;
}

// A program opens each board, commits twice, and closes it without waiting.
static void run_a_program_on_both(bool expects_fresh)
{
    struct picture pictures[] = {random_picture(32, 16), random_picture(32, 16)};
    uint8_t blue = random_below(2) ? 255 : 0;
    struct findings found[BOTH];
    for (int which = 0; which < BOTH; which++) {
        icekeys *panel = rig_open(rigs[which], KEYS, NULL);
        found[which] = findings_of(panel);
        assert_ok(panel, icekeys_set_color(panel, 0, 255, 0, blue));
        for (size_t i = 0; i < IK_COUNT(pictures); i++) {
            assert_ok(panel, icekeys_set_picture(panel, 0, pictures[i].bits, pictures[i].stride));
            assert_ok(panel, icekeys_commit(panel));
        }
        close_panel(panel);
        assert_true(rig_shows(rigs[which], 0, pictures[1]));
    }
    assert_int_equal(found[MODEL].fresh, expects_fresh);
    assert_int_equal(found[MODEL].fresh, found[GATEWARE].fresh);
    assert_int_equal(found[MODEL].transfers, found[GATEWARE].transfers);
    assert_int_equal(found[MODEL].flags, found[GATEWARE].flags);
    assert_int_equal(found[MODEL].records, found[GATEWARE].records);
    assert_memory_equal(found[MODEL].picture, found[GATEWARE].picture, sizeof found[0].picture);
    assert_memory_equal(found[MODEL].color, found[GATEWARE].color, sizeof found[0].color);

    struct ik_sim_view real = rig_view(rigs[GATEWARE], 0), model = rig_view(rigs[MODEL], 0);
    assert_int_equal(model.pictures, real.pictures);
    assert_int_equal(model.picture_digest, real.picture_digest);
    assert_memory_equal(model.upper, real.upper, sizeof real.upper);
}

static void start_both(const char *board)
{
    rigs[GATEWARE] = rig_start(text_of("%s --keys rgb16:2", board));
    rigs[MODEL] = rig_start(text_of("%s --keys rgb16:2 --behavioural", board));
    run_a_program_on_both(true);
}

static void stop_both(void)
{
    rig_stop(rigs[GATEWARE]);
    rig_stop(rigs[MODEL]);
}

static void the_next_program_finds_the_same(void **state)
{
    start_both(*state);
    for (int program = 0; program < 3; program++)
        run_a_program_on_both(false);
    stop_both();
}

// The gateware needs time to start again. ScreenKeys object to the clock stopping meanwhile.
static void upset_both(enum ik_sim_fault_kind kind)
{
    rig_fault(rigs[GATEWARE], kind, 0, 0);
    rig_fault(rigs[MODEL], kind, 0, 0);
    if (kind == IK_SIM_UNPLUG)
        return;
    rig_run(rigs[GATEWARE], 20000);
    rig_fault(rigs[GATEWARE], IK_SIM_FORGIVE, 0, 0);
}

static void a_reset_clears_the_same(void **state)
{
    start_both(*state);
    upset_both(IK_SIM_RESET_FPGA);
    run_a_program_on_both(true);
    run_a_program_on_both(false);
    stop_both();
}

static void a_loss_of_power_clears_the_same(void **state)
{
    start_both(*state);
    upset_both(IK_SIM_UNPLUG);
    upset_both(IK_SIM_PLUG_IN);
    run_a_program_on_both(true);
    stop_both();
}

// test_lost_boards.c has the same for the gateware.
static void a_reset_of_the_model_is_noticed_and_repaired(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys rgb16:2 --behavioural");
    icekeys *panel = rig_open(rig, KEYS, NULL);
    struct picture picture = stage_random_picture(panel, 0);
    commit_and_wait(panel);
    rig_fault(rig, IK_SIM_CYCLE_KEY, 0, 0);
    rig_fault(rig, IK_SIM_PRESS_RESET, 0, 0);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    close_panel(panel);
    assert_true(rig_shows(rig, 0, picture));
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_LINK(the_next_program_finds_the_same),
        FOR_EACH_LINK(a_reset_clears_the_same),
        TEST_WITH(a_loss_of_power_clears_the_same, "icebreaker"),
        cmocka_unit_test(a_reset_of_the_model_is_noticed_and_repaired),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
