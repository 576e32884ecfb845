// Seeded damage between libftdi and the chip, on both links. $FAULTS sets how much.
#include "rig.h"
#include "standin.h"

enum { KEYS = 8, DEFAULT_FAULTS = 60 };

static void expect_event(icekeys *panel, icekeys_event_type type, int key)
{
    icekeys_event event;
    require(icekeys_next_event(panel, &event, 60000) == 1, "%s", icekeys_error(panel));
    require(event.type == type && event.key == key, "event %d on key %d came for %d on %d",
            event.type, event.key, type, key);
}

static void every_picture_and_event_arrives_once_and_whole(void **state)
{
    const char *board = *state, *wanted = getenv("FAULTS");
    struct rig *rig = rig_start(text_of("%s --keys sb6432:%d", board, KEYS));
    unplug_all();
    plug_in(rig, strcmp(board, "hx8k") == 0 ? "icekeys hx8k" : "iCEBreaker V1.0e", "ib0",
            "granted");
    standin_faults.one_in = 8;
    standin_faults.seed = 1;
    icekeys *panel = open_panel_with((icekeys_options){.keys = "sb6432:8x1"});
    standin_faults.left = wanted ? strtoul(wanted, NULL, 10) : DEFAULT_FAULTS;

    uint64_t digests[KEYS];
    for (int key = 0; key < KEYS; key++)
        digests[key] = DIGEST_OF_NOTHING;
    for (int round = 0; standin_faults.left > 0; round++) {
        rig_set_contact(rig, round / 2 % KEYS, round % 2 == 0);
        for (int frame = 0; frame < 8; frame++) {
            for (int key = (int)random_below(KEYS); key < KEYS; key++)
                digests[key] = add_to_digest(digests[key], stage_random_picture(panel, key));
            assert_ok(panel, icekeys_commit(panel));
        }
        expect_event(panel, round % 2 == 0 ? ICEKEYS_EVENT_DOWN : ICEKEYS_EVENT_UP,
                     round / 2 % KEYS);
    }
    commit_and_wait(panel);
    assert_int_equal(icekeys_next_event(panel, &(icekeys_event){0}, 0), 0);
    require(stats_of(panel).recoveries > 0, "the counter shows nothing");
    close_panel(panel);

    for (int key = 0; key < KEYS; key++)
        assert_int_equal(rig_view(rig, key).picture_digest, digests[key]);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_WITH(every_picture_and_event_arrives_once_and_whole, "icebreaker"),
        TEST_WITH(every_picture_and_event_arrives_once_and_whole, "hx8k"),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
