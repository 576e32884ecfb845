// The wall, the HX8K, and several boards as one panel.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

static void assert_streams(const char *device, const char *keys, uint32_t clock_hz)
{
    icekeys *panel = open_panel(device, keys);
    int last = info_of(panel).keys - 1;
    stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_commit(panel));
    struct picture picture = stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_set_color(panel, last, 255, 0, 0));
    commit_and_wait(panel);

    assert_panel_shows(panel, picture);
    for (int key = 0; key <= last; key++) {
        icekeys_sim_view view = view_of(panel, key);
        assert_int_equal(view.clock_hz, clock_hz);
        assert_int_equal(view.upper_color[1] == 0, key == last);
        if (key_info_of(panel, key).port == 0)
            assert_int_equal(view.last_picture_ns, view_of(panel, 0).last_picture_ns);
    }
    assert_int_equal(key_info_of(panel, 0).clock_hz, clock_hz);
    assert_int_equal(stats_of(panel).recoveries, 0);
    close_panel(panel);
}

static void a_full_wall_streams_at_the_top_clock(void **state)
{
    const char *family = *state;
    if (family[1] == 'b')
        assert_streams("sim:icebreaker-wall", "sb6432:16x16", 2000000);
    else if (family[0] == 'n')
        assert_streams("sim:icebreaker-wall", "nkk64x32:8x8", 8000000);
    else
        assert_streams("sim:icebreaker-wall", text_of("%s:16x8", family), 4000000);
}

static void a_wall_takes_any_count_and_lowers_its_clock_for_more(void **state)
{
    assert_streams("sim:icebreaker-wall", "sd3624:1x1", 4000000);
    assert_streams("sim:icebreaker-wall", "lc24:17x1", 4000000);
    assert_streams("sim:icebreaker-wall", "nkk64x32:13x5", 6000000);
    assert_streams("sim:icebreaker-wall", "rgb16:13x11", 3428571);
    assert_streams("sim:icebreaker-wall", "rgb16:16x16", 2000000);

    const char *out = shell_ok("icekeys --sim icebreaker-wall --keys nkk64x32:16x16 info");
    assert_contains(out, "at 2 MHz");
    assert_contains(out, "lowered from 8 MHz");
    assert_fails(2, "272 keys", "drives 256",
                 "icekeys --sim icebreaker-wall --keys lc24:17x16 info");
}

static void the_hx8k_streams_on_three_ports(void **state)
{
    const char *family = *state;
    assert_streams("sim:hx8k", text_of("%s:6x4", family),
                   family[1] == 'b'   ? 2000000
                   : family[0] == 'n' ? 8000000
                                      : 4000000);
}

// There are few distinct pictures, so that keys share them in every pattern of rows and data lines.
static void shared_and_sparse_pictures_arrive_whole_on_the_right_keys(void **state)
{
    bool is_wall = strcmp(*state, "icebreaker-wall") == 0;
    icekeys *panel =
        open_panel(text_of("sim:%s", (const char *)*state), is_wall ? "sd3624:10x7" : "sd3624:6x4");
    struct picture pool[6] = {blank_picture(36, 24)};
    for (int i = 1; i < 6; i++)
        pool[i] = random_picture(36, 24);
    int keys = info_of(panel).keys, showing[70] = {0};
    uint64_t digests[70];
    for (int key = 0; key < keys; key++)
        digests[key] = DIGEST_OF_NOTHING;

    for (int commit = 0; commit < 40; commit++) {
        uint32_t share = 1 + random_below(keys), choices = 1 + random_below(6);
        for (int key = 0; key < keys; key++) {
            int next = random_below(keys) < share ? (int)(commit + random_below(choices)) % 6
                                                  : showing[key];
            if (next != showing[key])
                digests[key] = add_to_digest(digests[key], pool[next]);
            showing[key] = next;
            assert_ok(panel, icekeys_set_picture(panel, key, pool[next].bits, pool[next].stride));
        }
        assert_ok(panel, icekeys_commit(panel));
    }
    commit_and_wait(panel);
    for (int key = 0; key < keys; key++)
        assert_int_equal(view_of(panel, key).picture_digest, digests[key]);
    close_panel(panel);
}

static void the_same_picture_on_every_key_is_sent_once(void **state)
{
    icekeys *panel = open_panel("sim:icebreaker-wall", "sb6432:16x16");
    commit_and_wait(panel);
    uint64_t before = stats_of(panel).link_bytes;
    struct picture picture = stage_random_picture(panel, ICEKEYS_ALL_KEYS);
    commit_and_wait(panel);
    // One picture, a copy for each row, and the polls that wait for it: not 65,536 bytes.
    assert_in_range(stats_of(panel).link_bytes - before, 256, 1024);
    for (int key = 0; key < 256; key++) {
        icekeys_sim_view view = view_of(panel, key);
        assert_true(shows(view.dark, picture));
    }
    close_panel(panel);
}

static void ids_and_switches_work_on_every_key(void **state)
{
    bool is_wall = strcmp(*state, "icebreaker-wall") == 0;
    int keys = is_wall ? 256 : 24;
    icekeys_sim_press presses[256];
    for (int key = 0; key < keys; key++)
        presses[key] = (icekeys_sim_press){key, 20000, 15000, 100000000};
    icekeys *panel =
        open_panel_with((icekeys_options){.device = text_of("sim:%s", (const char *)*state),
                                          .keys = is_wall ? "sb6432:16x16" : "sb6432:6x4",
                                          .sim_presses = presses,
                                          .sim_press_count = keys});

    // All in the same instant, while the pictures fill the link.
    stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_commit(panel));
    struct picture picture = stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_commit(panel));
    bool down[256] = {false};
    for (int count = 0; count < keys; count++) {
        icekeys_event event;
        assert_int_equal(icekeys_next_event(panel, &event, 100), 1);
        assert_true(event.type == ICEKEYS_EVENT_DOWN && !down[event.key]);
        down[event.key] = true;
    }
    assert_in_range(icekeys_time_us(panel), 15000, 20000);

    for (int key = keys - 1; key >= 0; key -= is_wall ? 51 : 7) {
        icekeys_key_id id = {.size = sizeof id};
        assert_ok(panel, icekeys_read_id(panel, key, &id));
        assert_string_equal(id.serial, text_of("SN0403%05d", 5093 + key));
    }
    assert_panel_shows(panel, picture);
    close_panel(panel);
}

static void four_walls_show_one_picture_together(void **state)
{
    const icekeys_sim_press press = {777, 0, 10000, 100000000};
    icekeys *panel = open_panel_with((icekeys_options){.device = "sim:icebreaker-wall:4",
                                                       .keys = "sb6432:32x32",
                                                       .sim_presses = &press,
                                                       .sim_press_count = 1});
    struct picture picture = stage_random_panel_picture(panel);
    commit_and_wait(panel);
    assert_panel_shows(panel, picture);

    // One board has all its keys to upload, and another just one.
    for (int key = 0; key < 256; key++)
        stage_random_picture(panel, key);
    stage_random_picture(panel, 1023);
    commit_and_wait(panel);
    assert_true(llabs((int64_t)(view_of(panel, 0).last_picture_ns -
                                view_of(panel, 1023).last_picture_ns)) < 125000);

    icekeys_event event;
    assert_int_equal(icekeys_next_event(panel, &event, 0), 1);
    assert_true(event.key == 777 && event.board == 3);
    close_panel(panel);
}

// The heavier board changes from frame to frame, and the next upload is always under way.
static void boards_start_together_at_full_speed(void **state)
{
    icekeys *panel = open_panel("sim:icebreaker-wall:2", "rgb16:16x17");
    commit_and_wait(panel);
    uint64_t pictures = view_of(panel, 0).pictures;
    for (int frame = 0, compared = 0; frame < 24 || compared < 8; frame++) {
        for (int key = frame % 3 ? 255 : 0; key < (frame % 3 == 1 ? 272 : 257); key++)
            stage_random_picture(panel, key);
        assert_ok(panel, icekeys_commit(panel));
        // The commit may return between the ends of the two transfers.
        for (int i = 0; i < 3 && view_of(panel, 0).pictures != view_of(panel, 256).pictures; i++)
            assert_ok(panel, icekeys_sleep_until(panel, icekeys_time_us(panel) + 125));
        icekeys_sim_view first = view_of(panel, 0), second = view_of(panel, 256);
        assert_true(frame < 100);
        if (first.pictures != second.pictures || first.pictures == pictures)
            continue;
        // A transfer takes 402 us on the full board, and half that on the other.
        assert_in_range(first.last_picture_ns - second.last_picture_ns, 201000 - 125000,
                        201000 + 125000);
        pictures = first.pictures;
        compared++;
    }
    assert_int_equal(stats_of(panel).recoveries, 0);
    close_panel(panel);
}

// The frames change whole keys, so that the buffer editor needs a good part of the link's time.
static uint64_t microseconds_a_frame(const char *device, const char *keys)
{
    enum { FRAMES = 10, CHANGED = 64 };
    icekeys *panel = open_panel(device, keys);
    commit_and_wait(panel);
    for (int frame = 0; frame < FRAMES + 4; frame++) {
        for (int key = 0; key < info_of(panel).keys; key++)
            if (key % 256 < CHANGED)
                stage_random_picture(panel, key);
        assert_ok(panel, icekeys_commit(panel));
    }
    commit_and_wait(panel);
    uint64_t first = 0, last = 0, commit = stats_of(panel).commits - 1;
    assert_ok(panel, icekeys_get_shown_time(panel, commit - FRAMES, &first));
    assert_ok(panel, icekeys_get_shown_time(panel, commit, &last));
    close_panel(panel);
    return (last - first) / FRAMES;
}

static void starting_together_costs_a_stream_no_round_trip(void **state)
{
    uint64_t alone = microseconds_a_frame("sim:icebreaker-wall", "sb6432:16x16");
    assert_in_range(microseconds_a_frame("sim:icebreaker-wall:2", "sb6432:16x32"), alone - 125,
                    alone * 10 / 9);
}

static void boards_on_both_links_are_found_by_serial_number(void **state)
{
    struct rig *spi = rig_alone("icebreaker --keys lc24:16"),
               *fifo = rig_start("hx8k --keys lc24:24");
    rig_plug_in(fifo, (struct plug){.product = "icekeys hx8k", .serial = "FT1", .is_ft232h = true});
    struct picture picture = random_picture(8 * 36, 5 * 24);
    append_pbm("wide.pbm", picture);
    shell_ok("icekeys --device FT1,ib0 --keys lc24:8x5 show wide.pbm");
    shell_ok("icekeys --device FT1,ib0 --keys lc24:8x5 color red");

    for (int key = 0; key < 40; key++)
        assert_true(rig_shows(key < 24 ? fifo : spi, key < 24 ? key : key - 24,
                              part_of(picture, key % 8 * 36, key / 8 * 24, 36, 24)));
    assert_fails(1, "\"ib7\"", "icekeys list",
                 "icekeys --device FT1,ib7 --keys lc24:8x5 color red");
    rig_stop(spi);
    rig_stop(fifo);
}

static _Atomic int allocations;

// AddressSanitizer calls this for every allocation of every thread.
__attribute__((visibility("default"))) void
__sanitizer_malloc_hook(const volatile void *pointer, size_t size) // NOLINT: its name is fixed.
{
    allocations++;
}

static void a_stream_of_frames_allocates_nothing(void **state)
{
    int at_start = allocations;
    icekeys *panel = open_panel("sim:icebreaker", "rgb16:4x4");
    struct picture pictures[] = {random_picture(128, 64), random_picture(128, 64)};
    int before = allocations;
    assert_true(before > at_start);
    for (int frame = 0; frame < 500; frame++) {
        assert_ok(panel,
                  icekeys_set_panel_picture(panel, pictures[frame % 2].bits, pictures[0].stride));
        assert_ok(panel, icekeys_set_color(panel, frame % 16, (uint8_t)frame, 0, 255));
        assert_ok(panel, icekeys_commit(panel));
    }
    commit_and_wait(panel);
    assert_int_equal(allocations, before);
    close_panel(panel);
}

#define ON_LARGER_BOARDS(test) TEST_WITH(test, "icebreaker-wall"), TEST_WITH(test, "hx8k")

// Registers and memories without an initial value start differently for each seed.
static void any_state_at_power_up_works(void **state)
{
    for (int seed = 2; seed < 8; seed++) {
        const char *family = (const char *[]){"sb6432", "nkk64x32", "rgb16"}[seed % 3];
        struct rig *rig =
            rig_start(text_of("%s --seed %d --keys %s:2", (const char *)*state, seed, family));
        icekeys *panel = rig_open(rig, text_of("%s:2x1", family), NULL);
        struct picture picture = stage_random_picture(panel, 1);
        rig_set_contact(rig, 0, true);
        commit_and_wait(panel);
        expect_event(panel, ICEKEYS_EVENT_DOWN, 0, 0);
        close_panel(panel);
        assert_true(rig_shows(rig, 1, picture));
        assert_int_equal(rig_view(rig, 0).picture_digest, DIGEST_OF_NOTHING);
        rig_stop(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_LINK(any_state_at_power_up_works),
        TEST_WITH(any_state_at_power_up_works, "icebreaker-wall"),
        FOR_EACH_FAMILY(a_full_wall_streams_at_the_top_clock),
        cmocka_unit_test(a_wall_takes_any_count_and_lowers_its_clock_for_more),
        FOR_EACH_FAMILY(the_hx8k_streams_on_three_ports),
        ON_LARGER_BOARDS(shared_and_sparse_pictures_arrive_whole_on_the_right_keys),
        cmocka_unit_test(the_same_picture_on_every_key_is_sent_once),
        ON_LARGER_BOARDS(ids_and_switches_work_on_every_key),
        cmocka_unit_test(four_walls_show_one_picture_together),
        cmocka_unit_test(boards_on_both_links_are_found_by_serial_number),
        cmocka_unit_test(a_stream_of_frames_allocates_nothing),
        cmocka_unit_test(boards_start_together_at_full_speed),
        cmocka_unit_test(starting_together_costs_a_stream_no_round_trip),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
