// A host that dies in the middle of a commit. By default a sample of the possible moments is tried.
// With any argument, the host dies at every byte of its stream, and at every seventh byte on USB.
#include "lib/panel/panel.h"
#include "tests/support/rig.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static unsigned stride = 13;

// Mostly blank, so that a commit is short and has all kinds of command.
static struct picture sparse_picture(struct rig *rig)
{
    struct ik_sim_view view = rig_view(rig, 0);
    struct picture picture = blank_picture((int)view.width, (int)view.height);
    random_bytes(picture.bits + random_below(picture.stride * picture.height - 2), 2);
    set_dark_at(picture, 0, 0, !view.dark[0][0]);
    return picture;
}

struct scene {
    struct picture pictures[2];
    struct ik_sim_view views[3];
};

static struct scene next_scene(struct rig *rig)
{
    return (struct scene){{sparse_picture(rig), sparse_picture(rig)},
                          {rig_view(rig, 0), rig_view(rig, 1), rig_view(rig, 2)}};
}

static void stage_scene(icekeys *panel, const struct scene *scene)
{
    for (int key = 0; key < 2; key++)
        icekeys_set_picture(panel, key, scene->pictures[key].bits, scene->pictures[key].stride);
    icekeys_set_color(panel, 0, 0, 255, 0);
}

static bool looks_the_same(const struct ik_sim_view *one, const struct ik_sim_view *other)
{
    return memcmp(one->dark, other->dark, sizeof one->dark) == 0 &&
           memcmp(one->upper, other->upper, 3) == 0;
}

// True if the keys show all of the commit. Otherwise they must show none of it.
static bool shows_all_or_nothing(struct rig *rig, const struct scene *scene)
{
    struct scene now = next_scene(rig);
    assert_true(looks_the_same(&now.views[2], &scene->views[2]));
    if (looks_the_same(&now.views[0], &scene->views[0]) &&
        looks_the_same(&now.views[1], &scene->views[1]))
        return false;
    require(rig_shows(rig, 0, scene->pictures[0]) && rig_shows(rig, 1, scene->pictures[1]) &&
                now.views[0].upper[0] == 0,
            "the keys show a part of the commit");
    return true;
}

// The next program leaves keys 1 and 2 alone, so they must stay as they are.
static void carry_on(icekeys *panel, struct rig *rig)
{
    struct scene before = next_scene(rig);
    assert_ok(panel,
              icekeys_set_picture(panel, 0, before.pictures[0].bits, before.pictures[0].stride));
    assert_ok(panel, icekeys_set_color(panel, 0, 255, 0, 0));
    commit_and_wait(panel);
    struct scene after = next_scene(rig);
    assert_true(rig_shows(rig, 0, before.pictures[0]));
    assert_true(after.views[0].upper[0] > 0 && after.views[0].upper[1] == 0);
    for (int key = 1; key < 3 && before.views[key].pictures > 0; key++)
        require(looks_the_same(&after.views[key], &before.views[key]), "key %d has changed", key);
}

static icekeys *open_three(struct rig *rig, const char *family)
{
    return rig_open(rig, text_of("%s:3x1", family), strstr(family, "nkk") ? "gap=0" : NULL);
}

// The board acts only on whole packets, but a packet can end at any byte of the stream. So this
// test cuts the stream itself short.
static void the_stream_breaks_off_at_any_byte(void **state)
{
    struct rig *rig = rig_start(text_of("icebreaker --gap-us 0 --keys %s:3", (const char *)*state));
    icekeys *panel = open_three(rig, *state);
    carry_on(panel, rig);
    bool shown = false;
    for (uint64_t cut = 1, length = 2; cut < length; cut += stride) {
        struct scene scene = next_scene(rig);
        struct ik_stream *stream = &panel->engine.boards[0]->session.stream;
        uint64_t start = stream->queued;
        stage_scene(panel, &scene);
        assert_ok(panel, icekeys_commit(panel));
        pthread_mutex_lock(&panel->engine.lock);
        length = stream->queued - start;
        stream->queued = start + IK_MIN(cut, length);
        pthread_mutex_unlock(&panel->engine.lock);
        assert_ok(panel, icekeys_sleep_until(panel, icekeys_time_us(panel) + 2000));
        icekeys_shut_down(panel);
        close_panel(panel);

        shown = shows_all_or_nothing(rig, &scene);
        require(!shown || cut + 8 > length, "a commit is shown from %d bytes", (int)cut);
        panel = open_three(rig, *state);
        carry_on(panel, rig);
        length += shown ? 0 : stride;
    }
    require(shown, "no commit was ever whole");
    close_panel(panel);
    rig_stop(rig);
}

static _Noreturn void draw_until_killed(const struct scene *scene, size_t bytes_to_live)
{
    icekeys *panel = NULL;
    usbfs_faults.bytes_to_live = bytes_to_live;
    if (icekeys_open(&panel, "ib0", "rgb16:3x1") == ICEKEYS_OK) {
        stage_scene(panel, scene);
        icekeys_commit(panel);
        icekeys_next_event(panel, &(icekeys_event){0}, 60000);
    }
    _exit(1);
}

// The models object if the ScreenKeys' clock pauses for 20 us.
static void the_process_is_killed_at_any_byte_on_usb(void **state)
{
    struct rig *rig = rig_alone(text_of("%s --keys rgb16:3", (const char *)*state));
    bool shown = false;
    for (size_t bytes = 1; !shown; bytes += stride == 1 ? 7 : 20 * stride) {
        icekeys *panel = open_panel("ib0", "rgb16:3x1");
        carry_on(panel, rig);
        close_panel(panel);

        struct scene scene = next_scene(rig);
        pid_t child = fork();
        if (child == 0)
            draw_until_killed(&scene, bytes);
        int status = 0;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        rig_run(rig, 1000);
        shown = shows_all_or_nothing(rig, &scene);
    }
    rig_stop(rig);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(the_stream_breaks_off_at_any_byte),
        FOR_EACH_LINK(the_process_is_killed_at_any_byte_on_usb),
    };
    stride = argc > 1 ? 1 : stride;
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
