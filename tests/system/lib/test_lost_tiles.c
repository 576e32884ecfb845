// A fault of one tile stays with that tile. All of it is gateware, in simulated time.
// Argument: for the soak, a number of random faults.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#include <inttypes.h>

#define TWO_TILES "head --tile 0 --keys sb6432:16 --tile 1 --keys sb6432:16"
// The first key of the second tile: in the panel, and among the simulator's models.
enum { FAULTY_KEY = 4, FAULTY_MODEL = 16 };
// How long the healthy tile may be held up, and how long a mended one may take to be loaded.
enum { LONGEST_DELAY_US = 20000, LONGEST_RETURN_MS = 4000 };

static const struct fault {
    const char *name, *message;
    enum ik_sim_fault_kind kind;
} FAULTS[] = {
    {"unplugged", "is not running", IK_SIM_UNPLUG_TILE},
    {"unpowered", "does not answer", IK_SIM_CUT_TILE_POWER},
    {"stalled", "does not answer", IK_SIM_STALL_TILE},
    {"damaged", "gets damaged data", IK_SIM_DAMAGE_RIBBON},
};

static const struct fault *fault_named(const char *name)
{
    const struct fault *fault = FAULTS;
    while (strcmp(fault->name, name) != 0)
        fault++;
    return fault;
}

struct show {
    struct rig *rig;
    icekeys *panel;
    uint64_t digest; // Of all that the healthy tile's first key has been sent.
    struct picture on_faulty_tile;
    uint64_t longest_wait_us;
};

static struct show begin_show(void)
{
    struct show show = {rig_start(TWO_TILES), .digest = DIGEST_OF_NOTHING};
    show.panel = rig_open(show.rig, "sb6432:8x4", NULL);
    commit_and_wait(show.panel);
    return show;
}

static void play(struct show *show, int frames)
{
    for (int frame = 0; frame < frames; frame++) {
        show->digest = add_to_digest(show->digest, stage_random_picture(show->panel, 0));
        show->on_faulty_tile = stage_random_picture(show->panel, FAULTY_KEY);
        uint64_t began_us = icekeys_time_us(show->panel);
        assert_ok(show->panel, icekeys_commit(show->panel));
        uint64_t waited_us = icekeys_time_us(show->panel) - began_us;
        show->longest_wait_us = IK_MAX(show->longest_wait_us, waited_us);
    }
}

static bool is_lost(icekeys *panel, int number)
{
    icekeys_board_info board = {.size = sizeof board};
    assert_ok(panel, icekeys_get_board_info(panel, number, &board));
    return board.is_lost;
}

static void await_return(struct show *show)
{
    for (icekeys_event event; is_lost(show->panel, 1);) {
        assert_int_equal(icekeys_next_event(show->panel, &event, LONGEST_RETURN_MS), 1);
        assert_int_equal(event.board, 1);
    }
    assert_ok(show->panel, icekeys_wait_shown(show->panel, ICEKEYS_NO_TIMEOUT));
    assert_true(rig_shows(show->rig, FAULTY_MODEL, show->on_faulty_tile));
    assert_int_equal(rig_view(show->rig, 0).picture_digest, show->digest);
    assert_in_range(show->longest_wait_us, 0, LONGEST_DELAY_US);
}

static void end_show(struct show *show)
{
    close_panel(show->panel);
    rig_stop(show->rig);
}

static void the_tile_is_named_and_restored_and_holds_up_no_other(void **state)
{
    const struct fault *fault = fault_named(*state);
    struct show show = begin_show();
    play(&show, 4);
    rig_fault(show.rig, fault->kind, FAULTY_MODEL, 0);
    for (int frames = 0; !is_lost(show.panel, 1); frames++) {
        require(frames < 30, "the tile still counts as working");
        play(&show, 1);
    }
    play(&show, 6);
    expect_event(show.panel, ICEKEYS_EVENT_BOARD_LOST, -1, 1);
    assert_refused(show.panel, icekeys_wait_shown(show.panel, ICEKEYS_NO_TIMEOUT),
                   ICEKEYS_ERROR_LINK,
                   text_of("ribbon 1 of head unix:%s %s", show.rig->socket, fault->message));

    rig_fault(show.rig, IK_SIM_MEND_TILE, FAULTY_MODEL, 0);
    await_return(&show);
    printf("# The other tile waited at most %" PRIu64 " us for a commit.\n", show.longest_wait_us);
    rig_set_contact(show.rig, FAULTY_MODEL, true);
    while (icekeys_is_down(show.panel, FAULTY_KEY) == 0)
        assert_int_equal(icekeys_next_event(show.panel, &(icekeys_event){0}, 100), 1);
    end_show(&show);
}

static void a_panel_opens_without_a_tile_and_takes_it_in_later(void **state)
{
    struct show show = {rig_start(TWO_TILES), .digest = DIGEST_OF_NOTHING};
    rig_fault(show.rig, IK_SIM_UNPLUG_TILE, FAULTY_MODEL, 0);
    show.panel = rig_open(show.rig, "sb6432:8x4", NULL);
    expect_event(show.panel, ICEKEYS_EVENT_BOARD_LOST, -1, 1);
    play(&show, 2);
    rig_fault(show.rig, IK_SIM_MEND_TILE, FAULTY_MODEL, 0);
    await_return(&show);
    end_show(&show);
}

static void the_head_loads_its_tiles_at_power_up(void **state)
{
    struct rig *rig = rig_start(TWO_TILES " --cold");
    icekeys *panel = rig_open(rig, "sb6432:8x4", NULL);
    assert_in_range(icekeys_time_us(panel), 70000, 80000);
    struct picture whole = stage_random_panel_picture(panel);
    commit_and_wait(panel);
    assert_panel_shows(panel, whole);
    close_panel(panel);
    rig_stop(rig);
}

static void the_doctor_names_the_ribbon(void **state)
{
    struct rig *rig = rig_start(TWO_TILES);
    rig_fault(rig, fault_named(*state)->kind, FAULTY_MODEL, 0);
    struct outcome outcome =
        shell("icekeys --device unix:%s --keys sb6432:5x1 doctor", rig->socket);
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.out, "the tile on ribbon 1 of head");
    assert_contains(outcome.err, "the step \"link\" failed");
    rig_stop(rig);
}

static void random_faults_stay_local(void **state)
{
    struct show show = begin_show();
    for (long left = *(long *)*state; left > 0; left--) {
        rig_fault(show.rig, FAULTS[random_below(IK_COUNT(FAULTS))].kind, FAULTY_MODEL, 0);
        play(&show, 1 + (int)random_below(30));
        rig_fault(show.rig, IK_SIM_MEND_TILE, FAULTY_MODEL, 0);
        play(&show, 25);
        await_return(&show);
    }
    printf("# %" PRIu64 " losses; the other tile waited at most %" PRIu64 " us for a commit\n",
           stats_of(show.panel).boards_lost, show.longest_wait_us);
    end_show(&show);
}

int main(int argc, char **argv)
{
    long faults = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
    const struct CMUnitTest soak[] = {cmocka_unit_test_prestate(random_faults_stay_local, &faults)};
    if (faults > 0)
        return cmocka_run_group_tests(soak, enter_scratch_directory, leave_scratch_directory);

    const struct CMUnitTest tests[] = {
        TEST_WITH(the_tile_is_named_and_restored_and_holds_up_no_other, "unplugged"),
        TEST_WITH(the_tile_is_named_and_restored_and_holds_up_no_other, "unpowered"),
        TEST_WITH(the_tile_is_named_and_restored_and_holds_up_no_other, "stalled"),
        TEST_WITH(the_tile_is_named_and_restored_and_holds_up_no_other, "damaged"),
        cmocka_unit_test(a_panel_opens_without_a_tile_and_takes_it_in_later),
        cmocka_unit_test(the_head_loads_its_tiles_at_power_up),
        TEST_WITH(the_doctor_names_the_ribbon, "unpowered"),
        TEST_WITH(the_doctor_names_the_ribbon, "damaged"),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
