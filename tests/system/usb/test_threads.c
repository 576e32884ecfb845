// Several threads on one panel. It is also built with ThreadSanitizer, as test_threads.tsan.
#include "tests/support/rig.h"

#include <pthread.h>
#include <semaphore.h>

struct worker {
    icekeys *panel;
    sem_t progressed;
    int result;
};

static void *draw(void *argument)
{
    struct worker *worker = argument;
    for (uint8_t frame = 0; worker->result == ICEKEYS_OK; frame++) {
        icekeys_set_picture(worker->panel, frame % 2, (uint8_t[256]){frame}, 8);
        worker->result = icekeys_commit(worker->panel);
        sem_post(&worker->progressed);
    }
    return NULL;
}

static void *watch(void *argument)
{
    struct worker *worker = argument;
    icekeys_event event;
    do {
        worker->result = icekeys_next_event(worker->panel, &event, ICEKEYS_NO_TIMEOUT);
        sem_post(&worker->progressed);
    } while (worker->result == 1);
    return NULL;
}

// `rig` is NULL if the panel has started its own virtual board.
static void draw_watch_and_shut_down(icekeys *panel, struct rig *rig)
{
    struct worker workers[2] = {{.panel = panel}, {.panel = panel}};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) {
        sem_init(&workers[i].progressed, 0, 0);
        pthread_create(&threads[i], NULL, i ? watch : draw, &workers[i]);
    }
    if (rig)
        rig_set_contact(rig, 1, true);
    else
        assert_ok(panel, icekeys_sim_set_contact(panel, 1, true));
    sem_wait(&workers[1].progressed);
    for (int frame = 0; frame < 20; frame++)
        sem_wait(&workers[0].progressed);
    assert_int_equal(icekeys_is_down(panel, 1), 1);
    require((rig ? rig_view(rig, 0).pictures : view_of(panel, 0).pictures) > 1,
            "nothing was drawn");

    assert_ok(panel, icekeys_shut_down(panel));
    for (int i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
        assert_int_equal(workers[i].result, ICEKEYS_ERROR_SHUT_DOWN);
    }
    close_panel(panel);
}

static void one_draws_one_watches_and_a_third_shuts_down(void **state)
{
    draw_watch_and_shut_down(open_panel("sim:icebreaker", "sb6432:2x1"), NULL);
}

// The board is first lost and found again, which takes a thread of its own.
static void the_same_on_usb(void **state)
{
    struct rig *rig = rig_alone(text_of("%s --keys sb6432:2", (const char *)*state));
    icekeys *panel = open_panel("ib0", "sb6432:2x1");
    rig_stop(rig);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    rig = rig_plugged_in(text_of("%s --keys sb6432:2", (const char *)*state), "ib0");
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    draw_watch_and_shut_down(panel, rig);
    rig_stop(rig);
}

static void *fail_to_find_key(void *panel)
{
    icekeys_set_color(panel, 77, 0, 0, 0);
    return NULL;
}

static void each_thread_reads_the_text_of_its_own_error(void **state)
{
    icekeys *panel = open_panel("sim:icebreaker", "sb6432:2x1");
    pthread_t other;
    assert_int_equal(icekeys_set_color(panel, 55, 0, 0, 0), ICEKEYS_ERROR_ARGUMENT);
    pthread_create(&other, NULL, fail_to_find_key, panel);
    pthread_join(other, NULL);
    assert_contains(icekeys_error(panel), "no key 55");
    assert_contains(icekeys_error(panel), "no key 77");
    close_panel(panel);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_draws_one_watches_and_a_third_shuts_down),
        cmocka_unit_test(each_thread_reads_the_text_of_its_own_error),
        FOR_EACH_LINK(the_same_on_usb),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
