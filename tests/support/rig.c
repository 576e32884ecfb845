#include "tests/support/rig.h"

#define assert_sim_ok(call) require((call) == ICEKEYS_OK, "%s", error.text)

struct rig *rig_start(const char *arguments)
{
    static int count;
    struct rig *rig = calloc(1, sizeof *rig);
    require(rig, "out of memory");
    snprintf(rig->socket, sizeof rig->socket, "board%d.socket", count++);

    const char *words[256] = {NULL};
    char *rest = text_of("%s --listen %s", arguments, rig->socket);
    for (size_t i = 0; rest; i++)
        words[i] = strsep(&rest, " ");
    struct ik_error error;
    assert_sim_ok(ik_sim_start(&rig->client, words, &error));
    return rig;
}

void rig_stop(struct rig *rig)
{
    struct ik_error error;
    assert_sim_ok(ik_sim_ask(&rig->client, IK_SIM_FLUSH, 0, ICEKEYS_ERROR_FILE, &error));
    bus_pull_out(rig->port);
    ik_sim_close(&rig->client);
    assert_string_equal(rig->client.violation, "");
    free(rig);
}

void rig_plug_in(struct rig *rig, struct plug plug)
{
    plug.socket = rig->socket;
    rig->port = bus_plug_in(plug);
}

struct rig *rig_plugged_in(const char *arguments, const char *serial)
{
    bool is_hx8k = strstr(arguments, "hx8k") || strncmp(arguments, "head", 4) == 0;
    struct rig *rig = rig_start(arguments);
    rig_plug_in(rig, (struct plug){.product = is_hx8k ? "icekeys hx8k" : "iCEBreaker V1.0e",
                                   .serial = serial,
                                   .is_ft232h = is_hx8k});
    return rig;
}

struct rig *rig_alone(const char *arguments)
{
    unplug_all();
    return rig_plugged_in(arguments, "ib0");
}

icekeys *rig_open(const struct rig *rig, const char *keys, const char *settings)
{
    return open_panel_with((icekeys_options){
        .device = text_of("unix:%s", rig->socket), .keys = keys, .settings = settings});
}

void rig_run(struct rig *rig, uint64_t microseconds)
{
    struct ik_error error;
    struct ik_sim_client *client = &rig->client;
    // The server may not yet have seen the last program's socket close.
    while (ik_sim_ask(client, IK_SIM_CLAIM, 0, ICEKEYS_ERROR_IN_USE, &error) ==
           ICEKEYS_ERROR_IN_USE) {
    }
    assert_sim_ok(ik_sim_ask(client, IK_SIM_RUN, client->now_ns + 1000 * microseconds,
                             ICEKEYS_ERROR_LINK, &error));
    assert_sim_ok(ik_sim_ask(client, IK_SIM_RELEASE, 0, ICEKEYS_ERROR_LINK, &error));
}

void rig_fault(struct rig *rig, enum ik_sim_fault_kind kind, int key, uint64_t delay_ns)
{
    struct ik_error error;
    const struct ik_sim_fault fault = {kind, key, delay_ns};
    if (kind == IK_SIM_FORGIVE)
        rig->client.violation[0] = '\0';
    assert_sim_ok(ik_sim_tell(&rig->client, IK_SIM_FAULT, 0, &fault, sizeof fault, &error));
    assert_sim_ok(ik_sim_await_answer(&rig->client, ICEKEYS_ERROR_ARGUMENT, &error));
}

struct ik_sim_view rig_view(struct rig *rig, int key)
{
    struct ik_error error;
    struct ik_sim_view view;
    assert_sim_ok(ik_sim_ask(&rig->client, IK_SIM_VIEW, key, ICEKEYS_ERROR_ARGUMENT, &error));
    memcpy(&view, rig->client.answer, sizeof view);
    return view;
}

bool rig_shows(struct rig *rig, int key, struct picture picture)
{
    struct ik_sim_view view = rig_view(rig, key);
    return shows(view.dark, picture);
}

void rig_press(struct rig *rig, int key, uint64_t start_us, uint64_t length_us)
{
    struct ik_error error;
    const struct ik_sim_press press = {start_us, length_us, 5000};
    assert_sim_ok(ik_sim_tell(&rig->client, IK_SIM_PRESS, key, &press, sizeof press, &error));
}

void rig_set_contact(struct rig *rig, int key, bool closed)
{
    rig_press(rig, key, 0, closed ? IK_SIM_FOR_EVER_US : 0);
}

// Keys of one commit get their last bit together.
int rig_count_commits(struct rig *rig, int keys)
{
    int commits = 1;
    for (int key = 1; key < keys; key++)
        commits +=
            rig_view(rig, key).last_picture_ns > rig_view(rig, key - 1).last_picture_ns + 100000;
    return commits;
}
