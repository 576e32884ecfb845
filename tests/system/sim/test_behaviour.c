// Compares the behavioural model with the gateware, by giving both the same seeded random work.
#include "generated/protocol.h"
#include "lib/api/call.h"
#include "tests/support/pictures.h"

enum { GATEWARE, MODEL, BOTH };

static icekeys *panels[BOTH];

static void open_both(const char *board, const char *keys, const char *settings)
{
    for (int which = 0; which < BOTH; which++) {
        panels[which] = open_panel_with((icekeys_options){.device = text_of("sim:%s", board),
                                                          .keys = keys,
                                                          .settings = settings,
                                                          .sim_real_time = which == MODEL});
        commit_and_wait(panels[which]);
    }
}

static void compare_keys(void)
{
    commit_and_wait(panels[GATEWARE]);
    commit_and_wait(panels[MODEL]);
    for (int key = 0; key < info_of(panels[MODEL]).keys; key++) {
        icekeys_sim_view real = view_of(panels[GATEWARE], key), model = view_of(panels[MODEL], key);
        require(real.picture_digest == model.picture_digest && real.pictures == model.pictures &&
                    real.color_changes == model.color_changes && real.blanked == model.blanked &&
                    real.negative == model.negative &&
                    memcmp(real.upper_color, model.upper_color, 3) == 0 &&
                    memcmp(real.lower_color, model.lower_color, 3) == 0,
                "key %d differs", key);
    }
}

static void close_both(void)
{
    close_panel(panels[GATEWARE]);
    close_panel(panels[MODEL]);
}

static icekeys_status make_call(icekeys *panel, int call, int key, const uint8_t *bytes,
                                icekeys_key_id *id)
{
    switch (call) {
    case 0:
        return icekeys_set_picture(panel, ICEKEYS_ALL_KEYS, bytes, 8);
    case 1:
        return icekeys_set_region(panel, key, bytes[0] % 16, bytes[1] % 8, 1 + bytes[2] % 16,
                                  1 + bytes[3] % 8, bytes, 8);
    case 2:
        return icekeys_set_color(panel, key, bytes[0], bytes[1], bytes[2]);
    case 3:
        return icekeys_set_split_color(panel, key, bytes, bytes + 3);
    case 4:
        return icekeys_set_brightness(panel, bytes[0] % 101);
    case 5:
        return icekeys_set_mode(panel, key, 1U << bytes[0] % 3, bytes[1] % 2);
    case 6:
        return icekeys_read_id(panel, key, id);
    case 7:
        return bytes[0] % 2 ? icekeys_send_noop(panel, key) : icekeys_send_reset(panel, key);
    case 8:
        return bytes[0] % 4 ? ICEKEYS_OK : icekeys_resync(panel);
    default:
        return icekeys_set_picture(panel, key, bytes, 8);
    }
}

// The public calls exercise each family's own sequencer programs.
static void random_calls_have_the_same_effect(void **state)
{
    const char *family = *state;
    bool is_nkk = family[0] == 'n';
    open_both(is_nkk             ? "hx8k"
              : family[1] == 'b' ? "icebreaker-wall"
                                 : "icebreaker",
              text_of("%s:%s", family, is_nkk || family[1] == 'b' ? "5x4" : "3x2"),
              is_nkk ? "gap=1" : NULL);
    for (int step = 0; step < 60; step++) {
        uint8_t bytes[256];
        icekeys_key_id ids[BOTH] = {{.size = sizeof ids[0]}, {.size = sizeof ids[0]}};
        int call = (int)random_below(12), key = (int)random_below(info_of(panels[MODEL]).keys);
        random_bytes(bytes, sizeof bytes);
        assert_int_equal(make_call(panels[GATEWARE], call, key, bytes, &ids[GATEWARE]),
                         make_call(panels[MODEL], call, key, bytes, &ids[MODEL]));
        assert_string_equal(ids[GATEWARE].id, ids[MODEL].id);
        assert_string_equal(ids[GATEWARE].serial, ids[MODEL].serial);
        if (step % 3 == 2)
            compare_keys();
    }
    close_both();
}

struct commands {
    uint8_t bytes[4096];
    size_t count;
};

static void add(struct commands *commands, unsigned command, unsigned argument)
{
    ik_store_le(commands->bytes + commands->count, command << 12 | argument, 2);
    commands->count += 2;
}

static void add_random(struct commands *commands, size_t count)
{
    random_bytes(commands->bytes + commands->count, count);
    commands->count += count;
}

static unsigned add_mask(struct commands *commands)
{
    unsigned mask = 1U << random_below(8);
    mask |= 1U << random_below(8);
    commands->bytes[commands->count++] = (uint8_t)mask;
    return (unsigned)__builtin_popcount(mask);
}

static void add_patch(struct commands *commands, unsigned key)
{
    unsigned quarters = 1 + random_below(15);
    add(commands, IK_COMMAND_LAST, IK_PICTURE_BYTES - 1);
    add(commands, IK_COMMAND_PATCH, quarters << IK_PATCH_QUARTERS | key);
    for (int left = __builtin_popcount(quarters); left > 0; left--)
        for (unsigned chunks = add_mask(commands); chunks > 0; chunks--)
            add_random(commands, add_mask(commands));
}

// Adds a random edit. Unlike the library's edits, it can have any window, data lines and length.
static void add_edit(struct commands *commands, const struct ik_identity *board)
{
    unsigned key = random_below(board->data_lines * IK_MIN(board->rows, 2)),
             first = random_below(256);
    unsigned count = 1 + random_below(60), kind = random_below(5);
    add(commands, IK_COMMAND_FIRST, first);
    add(commands, IK_COMMAND_LAST, first + random_below(IK_MIN(256 - first, 40)));
    add(commands, IK_COMMAND_KEY, key);
    for (unsigned half = 0; half < board->data_lines / 8 && kind % 2; half++)
        add(commands, IK_COMMAND_DATA_LINES, half << IK_DATA_LINES_UPPER | random_below(256));
    if (kind < 2) {
        add(commands, IK_COMMAND_DATA, count + IK_REPEAT_DISTANCE - 1);
        add_random(commands, count + IK_REPEAT_DISTANCE);
        add(commands, IK_COMMAND_REPEAT, random_below(60));
    } else if (kind < 4) {
        add(commands, IK_COMMAND_COPY,
            random_below(2) << IK_COPY_FROM_BACK | random_below(IK_MIN(board->rows, 2)));
    } else {
        add_patch(commands, key);
    }
}

static bool is_consumed(const struct ik_engine *engine, const void *unused)
{
    const struct ik_session *session = &engine->boards[0]->session;
    return session->consumed == session->stream.queued &&
           !ik_records_await_answer(&session->records);
}

static void send_and_read(icekeys *panel, const struct commands *commands, uint8_t *bytes,
                          size_t count)
{
    struct ik_session *session = &panel->engine.boards[0]->session;
    assert_true(ik_enter(panel));
    session->keeps_to_credit = true;
    session->records.readback = count > 0 ? bytes : NULL;
    session->records.readback_left = count;
    ik_stream_put(&session->stream, commands->bytes, commands->count);
    icekeys_status status =
        ik_engine_wait(&panel->engine, is_consumed, NULL, IK_NEVER, &panel->error);
    assert_ok(panel, ik_leave(panel, status));
}

// Adds a transfer that sends the front buffers to NKK keys, which accept any bytes as a picture.
static void add_transfer(struct commands *commands, bool swaps)
{
    static const unsigned program[][2] = {
        {IK_OP_SELECT, 1}, {IK_OP_LITERAL, 0x55}, {IK_OP_POINT, 0},
        {IK_OP_LOOP, 3},   {IK_OP_BYTES, 63},     {IK_OP_NEXT, 0},
        {IK_OP_SELECT, 0}, {IK_OP_PAUSE, 4},      {IK_OP_END, 0}};
    add(commands, IK_COMMAND_SEEK, 0);
    add(commands, IK_COMMAND_CODE, 2 * IK_COUNT(program) - 1);
    for (size_t i = 0; i < IK_COUNT(program); i++)
        add(commands, program[i][0], program[i][1]);
    add(commands, IK_COMMAND_RUN, (unsigned)swaps << IK_RUN_SWAP);
    add(commands, IK_COMMAND_RUN, 1U << IK_RUN_ONLY_WAIT);
}

static void random_command_streams_have_the_same_effect(void **state)
{
    const char *board = *state;
    open_both(board,
              text_of("nkk64x32:%s", board[0] == 'h'      ? "8x1"
                                     : strchr(board, '-') ? "16x2"
                                                          : "16x1"),
              "gap=0");
    const struct ik_identity *identity = &panels[GATEWARE]->engine.boards[0]->session.identity;
    for (int round = 0; round < 40; round++) {
        struct commands commands = {.count = 0};
        // The first commit has left the back buffers with their power-up contents, so make them
        // equal.
        for (unsigned row = 0; row < identity->rows && round == 0; row++) {
            add(&commands, IK_COMMAND_FIRST, 0);
            add(&commands, IK_COMMAND_LAST, IK_PICTURE_BYTES - 1);
            add(&commands, IK_COMMAND_KEY, row * identity->data_lines);
            add(&commands, IK_COMMAND_DATA_LINES, 0xFF);
            add(&commands, IK_COMMAND_DATA_LINES,
                (identity->data_lines > 8) << IK_DATA_LINES_UPPER | 0xFF);
            add(&commands, IK_COMMAND_COPY, row);
        }
        for (int edit = 0; edit < 12; edit++)
            add_edit(&commands, identity);
        add_transfer(&commands, random_below(4) > 0);

        unsigned state_address = random_below(identity->saved_state_bytes - 8);
        add(&commands, IK_COMMAND_SEEK, state_address);
        add(&commands, IK_COMMAND_SAVE, 7);
        add_random(&commands, 8);
        add(&commands, IK_COMMAND_SEEK, state_address + 2);
        add(&commands, IK_COMMAND_RECALL, 3);
        add(&commands, IK_COMMAND_FIRST, random_below(200));
        add(&commands, IK_COMMAND_LAST, 210);
        add(&commands, IK_COMMAND_KEY, random_below(identity->data_lines));
        add(&commands, IK_COMMAND_READ, 27);
        uint8_t read[BOTH][32];
        for (int which = 0; which < BOTH; which++)
            send_and_read(panels[which], &commands, read[which], sizeof read[0]);
        assert_memory_equal(read[GATEWARE], read[MODEL], sizeof read[0]);
        compare_keys();
    }
    close_both();
}

static void presses_give_the_same_events(void **state)
{
    enum { PRESSES = 6 };
    open_both("hx8k", "sb6432:8x3", "debounce=6");
    icekeys_sim_press presses[PRESSES];
    for (int i = 0; i < PRESSES; i++)
        presses[i] = (icekeys_sim_press){4 * i + (int)random_below(4), 5000, (uint64_t)3000 * i,
                                         20000 + 500 * i};
    icekeys_event events[BOTH][2 * PRESSES];
    for (int which = 0; which < BOTH; which++) {
        // The model runs in real time, so its presses start later, to leave time for adding them.
        uint64_t start_us = icekeys_time_us(panels[which]) + (which == MODEL ? 1000000 : 1000);
        for (int i = 0; i < PRESSES; i++) {
            icekeys_sim_press press = presses[i];
            press.start_us += start_us;
            assert_ok(panels[which], icekeys_sim_add_press(panels[which], &press));
        }
        for (int i = 0; i < 2 * PRESSES; i++)
            assert_int_equal(icekeys_next_event(panels[which], &events[which][i], 60000), 1);
    }
    for (int i = 0; i < 2 * PRESSES; i++) {
        const icekeys_event *real = events[GATEWARE], *model = events[MODEL];
        assert_true(real[i].key == model[i].key && real[i].type == model[i].type);
        // The contacts bounce alike on both boards, but the boards scan them at different moments.
        // Over all phases of the scan, the first event moves by up to one scan, and the others by
        // up to four.
        assert_true(llabs((int64_t)(real[i].time_us - real[0].time_us - model[i].time_us +
                                    model[0].time_us)) < 6 * IK_SCAN_US);
    }
    close_both();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(random_calls_have_the_same_effect),
        FOR_EACH_LINK(random_command_streams_have_the_same_effect),
        TEST_WITH(random_command_streams_have_the_same_effect, "icebreaker-wall"),
        cmocka_unit_test(presses_give_the_same_events),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
