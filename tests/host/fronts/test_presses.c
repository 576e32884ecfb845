// Tests that no button stays pressed after random presses, disconnections, locks and page changes.
// The server is a model of Companion 5.0.3's recorded behaviour, and messages are delayed in both
// directions.
#include "fronts/companion/presses.h"
#include "tests/support/testing.h"

enum { KEYS = 2, PAGES = 3, ROOM = 4096, RUNS = 20000, STEPS = 80 };

struct line {
    enum { PRESS, STATE, ACKNOWLEDGEMENT, LOCK } kind;
    int key, page;
    bool is_on;
};

struct queue {
    struct line lines[ROOM];
    size_t first, end;
};

static struct {
    struct queue up, down;
    bool is_connected, is_locked, is_pressed[PAGES][KEYS];
    int page, page_of_press[KEYS], page_seen[KEYS];
    int releases;
} server;

static struct presses presses;

static void put(struct queue *queue, struct line line)
{
    assert_true(queue->end < ROOM);
    if (server.is_connected)
        queue->lines[queue->end++] = line;
}

static void send_press(void *context, int key, bool down)
{
    server.releases += !down;
    put(&server.up, (struct line){PRESS, key, 0, down});
}

static void send_state(int key)
{
    if (!server.is_locked)
        put(&server.down,
            (struct line){STATE, key, server.page, server.is_pressed[server.page][key]});
}

static void send_page(void)
{
    for (int key = 0; key < KEYS; key++)
        send_state(key);
}

static bool server_reads(void)
{
    if (server.up.first == server.up.end)
        return false;
    struct line line = server.up.lines[server.up.first++];
    put(&server.down, (struct line){.kind = ACKNOWLEDGEMENT});
    if (server.is_locked)
        return true;
    int *remembered = &server.page_of_press[line.key];
    int page = !line.is_on && *remembered >= 0 ? *remembered : server.page;
    *remembered = line.is_on ? page : -1;
    bool changes = server.is_pressed[page][line.key] != line.is_on;
    server.is_pressed[page][line.key] = line.is_on;
    if (changes && page == server.page)
        send_state(line.key);
    return true;
}

static bool panel_reads(void)
{
    if (server.down.first == server.down.end)
        return false;
    struct line line = server.down.lines[server.down.first++];
    if (line.kind == STATE) {
        server.page_seen[line.key] = line.page;
        presses_on_state(&presses, line.key, text_of("%d/0/%d", line.page, line.key), line.is_on);
    } else if (line.kind == LOCK) {
        presses_on_lock(&presses, line.is_on);
    } else {
        presses_on_acknowledgement(&presses);
    }
    return true;
}

static void settle(void)
{
    while (server_reads() || panel_reads()) {
    }
}

static void set_lock(bool is_locked)
{
    if (is_locked == server.is_locked)
        return;
    server.is_locked = is_locked;
    put(&server.down, (struct line){.kind = LOCK, .is_on = is_locked});
    send_page();
}

static void set_connected(bool is_connected)
{
    if (is_connected == server.is_connected)
        return;
    server.is_connected = is_connected;
    server.up.first = server.up.end = server.down.first = server.down.end = 0;
    memset(server.page_of_press, -1, sizeof server.page_of_press);
    if (!is_connected)
        presses_on_disconnect(&presses);
    if (server.is_locked)
        put(&server.down, (struct line){.kind = LOCK, .is_on = true});
    send_page();
}

static void turn_to(int page)
{
    server.page = page;
    send_page();
}

// Rules out one case that no client could handle: a page that appears, takes a press and disappears
// before the client has been told of it.
static bool may_turn(void)
{
    for (int key = 0; key < KEYS; key++) {
        bool is_on_its_way = false;
        for (size_t i = server.down.first; i < server.down.end; i++)
            is_on_its_way |= server.down.lines[i].kind == STATE && server.down.lines[i].key == key;
        if (server.is_pressed[server.page][key] &&
            (server.page_seen[key] != server.page || is_on_its_way))
            return false;
    }
    return true;
}

static void start(void)
{
    presses_free(&presses);
    presses = (struct presses){.send = send_press};
    assert_true(presses_prepare(&presses, KEYS));
    memset(&server, 0, sizeof server);
    set_connected(true);
    settle();
}

static void take_a_step(void)
{
    unsigned choice = random_below(20);
    int key = (int)random_below(KEYS);
    if (choice < 5 && server.is_connected)
        presses_set_key(&presses, key, random_below(2));
    else if (choice < 9)
        server_reads();
    else if (choice < 16)
        panel_reads();
    else if (choice < 18)
        set_connected(random_below(3) > 0);
    else if (choice < 19)
        set_lock(random_below(3) == 0);
    else if (may_turn())
        turn_to((int)random_below(PAGES));
}

static void whatever_happens_nothing_stays_held(void **state)
{
    for (int run = 0; run < RUNS; run++) {
        start();
        for (int step = 0; step < STEPS; step++)
            take_a_step();
        set_connected(true);
        set_lock(false);
        settle();
        presses_release_held(&presses);
        for (int page = 0; page < PAGES; page++) {
            settle();
            turn_to(page);
            settle();
            for (int key = 0; key < KEYS; key++)
                require(!server.is_pressed[page][key], "run %d: %d/0/%d stays pressed", run, page,
                        key);
        }
    }
}

static void another_operators_press_is_left_alone(void **state)
{
    start();
    presses_set_key(&presses, 0, true);
    settle();
    set_connected(false);
    server.is_pressed[0][1] = server.is_pressed[1][0] = true;
    server.page = 1;
    set_connected(true);
    settle();
    turn_to(0);
    settle();
    assert_false(server.is_pressed[0][0]);
    assert_true(server.is_pressed[0][1] && server.is_pressed[1][0]);

    server.is_pressed[0][0] = true;
    send_page();
    settle();
    assert_int_equal(server.releases, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whatever_happens_nothing_stays_held),
        cmocka_unit_test(another_operators_press_is_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
