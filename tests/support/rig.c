#include "rig.h"

#include "standin.h"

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
    ik_sim_close(&rig->client);
    assert_string_equal(rig->client.violation, "");
    free(rig);
}

void unplug_all(void)
{
    unsetenv(STANDIN_VARIABLE);
}

void plug_in(const struct rig *rig, const char *product, const char *serial, const char *access)
{
    const char *others = getenv(STANDIN_VARIABLE);
    setenv(STANDIN_VARIABLE,
           text_of("%s%s,%s,%s,%s\n", others ? others : "", rig ? rig->socket : "none", product,
                   serial, access),
           1);
}

struct rig *rig_alone(const char *arguments)
{
    struct rig *rig = rig_start(arguments);
    unplug_all();
    plug_in(rig, "iCEBreaker V1.0e", "ib0", "granted");
    return rig;
}

icekeys *rig_open(const struct rig *rig, const char *keys, const char *settings)
{
    return open_panel_with((icekeys_options){
        .device = text_of("unix:%s", rig->socket), .keys = keys, .settings = settings});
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
