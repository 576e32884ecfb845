// Tests drawing without waiting, through the library's own calls.
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { KEYS = 4, PICTURES = 6, CLIENTS = 5, STEPS = 1500 };

struct loop {
    struct studio studio;
    int ready;
};

static struct loop open_loop(void)
{
    icekeys *panel = open_real_time_panel("sb6432:4x1");
    icekeys_media *media = icekeys_media_new(panel);
    struct loop loop = {{panel, media}, icekeys_media_use_workers(media)};
    assert_true(loop.ready >= 0);
    return loop;
}

static void pass(struct loop loop, int timeout_ms)
{
    eventfd_t finished = 0;
    uint64_t next_us = 0;
    poll(&(struct pollfd){loop.ready, POLLIN, 0}, 1, timeout_ms);
    eventfd_read(loop.ready, &finished);
    require(icekeys_media_tick(loop.studio.media, &next_us) >= 0, "%s",
            icekeys_media_error(loop.studio.media));
}

// A batch that draws on two keys. The second drawing may replace the first.
struct client {
    icekeys_request *request;
    int keys[2], pictures[2]; // A picture of -1 is a clip.
};

static icekeys_status attempt(icekeys_media *media, const struct client *client)
{
    const icekeys_picture_options endless = {sizeof endless, .loop = true, .fps = 500};
    icekeys_status status = icekeys_request_begin(client->request);
    if (status != ICEKEYS_OK)
        return status;
    for (int i = 0; i < 2; i++) {
        const int *key = &client->keys[i];
        status =
            client->pictures[i] < 0
                ? icekeys_play_clip(media, key, 1, "clip.pbm", &endless)
                : icekeys_draw_picture(media, key, 1, text_of("%d.pbm", client->pictures[i]), NULL);
        require(status == ICEKEYS_OK, "%s", icekeys_media_error(media));
    }
    return icekeys_media_commit(media);
}

static void keys_end_with_the_last_batch_that_was_not_abandoned(void **state)
{
    struct picture pictures[PICTURES];
    for (int i = 0; i < PICTURES; i++) {
        append_pbm(text_of("%d.pbm", i), pictures[i] = random_picture(64, 32));
        append_pbm("clip.pbm", random_picture(64, 32));
    }
    struct loop loop = open_loop();
    icekeys_media *media = loop.studio.media;
    struct client clients[CLIENTS] = {{NULL}};
    int expected[KEYS] = {PICTURES, PICTURES, PICTURES, PICTURES}, committed = 0;
    for (int step = 0; step < STEPS || committed < 50; step++) {
        require(step < 200 * STEPS, "the workers never finish");
        struct client *client = &clients[random_below(CLIENTS)];
        if (!client->request)
            *client = (struct client){
                icekeys_request_new(media, 0, ICEKEYS_NO_TIMEOUT),
                {(int)random_below(KEYS), (int)random_below(KEYS)},
                {(int)random_below(PICTURES + 3) / 2 - 1, (int)random_below(PICTURES + 1) - 1}};
        icekeys_status status = attempt(media, client);
        require(status == ICEKEYS_OK || status == ICEKEYS_ERROR_NOT_READY, "status %d", status);
        for (int i = 0; i < 2 && status == ICEKEYS_OK; i++)
            expected[client->keys[i]] = client->pictures[i];
        committed += status == ICEKEYS_OK;
        if (status == ICEKEYS_OK || random_below(6) == 0) {
            icekeys_request_free(client->request);
            client->request = NULL;
        }
        pass(loop, (int)random_below(2));

        int key = (int)random_below(KEYS);
        assert_int_equal(icekeys_media_count_playing(media, &key, 1), expected[key] < 0);
        if (expected[key] >= 0 && expected[key] < PICTURES && step % 20 == 0)
            assert_same_picture(shown_on(loop.studio, key), pictures[expected[key]]);
    }
    for (int i = 0; i < CLIENTS; i++)
        icekeys_request_free(clients[i].request);
    studio_close(loop.studio);
}

static void a_worker_finds_files_where_the_caller_stood(void **state)
{
    struct picture first = random_picture(64, 32), last = random_picture(64, 32);
    shell_ok("mkdir inside");
    append_pbm("inside/first.pbm", first);
    append_pbm("inside/last.pbm", last);
    struct loop loop = open_loop();
    icekeys_media *media = loop.studio.media;
    icekeys_request *request = icekeys_request_new(media, 0, ICEKEYS_NO_TIMEOUT);
    icekeys_status status = ICEKEYS_ERROR_NOT_READY;
    assert_int_equal(chdir("inside"), 0);
    for (int tries = 0; status == ICEKEYS_ERROR_NOT_READY && tries < 6000;
         tries++, pass(loop, 10)) {
        if (!icekeys_request_is_ready(request))
            continue;
        assert_drawn(loop.studio, icekeys_request_begin(request));
        assert_drawn(loop.studio,
                     icekeys_play_clips(media, (int[]){0}, 1,
                                        (const char *[]){"first.pbm", "last.pbm"}, 2, NULL));
        status = icekeys_media_commit(media);
        if (tries == 0)
            assert_int_equal(chdir(".."), 0);
    }
    assert_int_equal(status, ICEKEYS_OK);
    assert_int_equal(icekeys_request_begin(request), ICEKEYS_ERROR_ARGUMENT);
    icekeys_request_free(request);
    for (int tries = 0; icekeys_media_count_playing(media, NULL, 0) > 0; tries++, pass(loop, 10))
        require(tries < 6000, "the clips never end");
    assert_same_picture(shown_on(loop.studio, 0), last);
    studio_close(loop.studio);
}

static void a_request_that_takes_too_long_is_refused(void **state)
{
    shell_ok("mkfifo silent");
    struct loop loop = open_loop();
    icekeys_media *media = loop.studio.media;
    icekeys_request *request = icekeys_request_new(media, 0, 50);
    assert_drawn(loop.studio, icekeys_request_begin(request));
    assert_drawn(loop.studio, icekeys_draw_picture(media, NULL, 0, "silent", NULL));
    assert_int_equal(icekeys_media_commit(media), ICEKEYS_ERROR_NOT_READY);
    while (!icekeys_request_is_ready(request))
        pass(loop, 10);
    assert_int_equal(icekeys_request_begin(request), ICEKEYS_ERROR_TIMEOUT);
    assert_contains(icekeys_media_error(media), "took over 0.05 s");
    icekeys_request_free(request);
    studio_close(loop.studio);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_end_with_the_last_batch_that_was_not_abandoned),
        cmocka_unit_test(a_worker_finds_files_where_the_caller_stood),
        cmocka_unit_test(a_request_that_takes_too_long_is_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
