#include "fronts/web/routes.h"

#include "base/embed.h"
#include "base/util.h"
#include "fronts/web/state.h"

#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

IK_EMBED(viewer_page, "sim/viewer/index.html");
IK_EMBED(viewer_script, "sim/viewer/viewer.js");
IK_EMBED(viewer_glass, "sim/viewer/glass.js");
IK_EMBED(viewer_controls, "sim/viewer/controls.js");
IK_EMBED(viewer_style, "sim/viewer/viewer.css");

#define SCRIPT "text/javascript; charset=utf-8"

static const struct {
    const char *path, *type;
    const unsigned char *start, *end;
} FILES[] = {
    {"/", "text/html; charset=utf-8", viewer_page, viewer_page_end},
    {"/viewer.js", SCRIPT, viewer_script, viewer_script_end},
    {"/glass.js", SCRIPT, viewer_glass, viewer_glass_end},
    {"/controls.js", SCRIPT, viewer_controls, viewer_controls_end},
    {"/viewer.css", "text/css; charset=utf-8", viewer_style, viewer_style_end},
};

static struct answer answer_copy(unsigned status, const char *type, const void *body, size_t size)
{
    struct answer answer = {status, type, malloc(size + 1), size};
    if (answer.body)
        memcpy(answer.body, body, size);
    return answer;
}

struct answer answer_text(unsigned status, const char *text)
{
    return answer_copy(status, "text/plain; charset=utf-8", text, strlen(text));
}

static struct answer answer_state(struct site *site, bool has_pixels)
{
    json_object *panel = describe_panel(site->console, site->is_unplugged, has_pixels);
    if (!panel)
        return answer_text(MHD_HTTP_SERVICE_UNAVAILABLE, site->console->error.text);
    const char *text = json_object_to_json_string_ext(panel, JSON_C_TO_STRING_PLAIN);
    struct answer answer = answer_copy(MHD_HTTP_OK, "application/json", text, strlen(text));
    json_object_put(panel);
    return answer;
}

static struct answer answer_frame(struct site *site)
{
    struct answer answer = {MHD_HTTP_OK, "application/octet-stream", NULL, 0};
    answer.body = (char *)pack_panel(site->console, &answer.size);
    return answer.body ? answer
                       : answer_text(MHD_HTTP_SERVICE_UNAVAILABLE, site->console->error.text);
}

struct answer answer_get(struct site *site, const char *path)
{
    if (strcmp(path, "/state") == 0 || strcmp(path, "/layout") == 0)
        return answer_state(site, strcmp(path, "/state") == 0);
    if (strcmp(path, "/frame") == 0)
        return answer_frame(site);
    for (size_t i = 0; i < IK_COUNT(FILES); i++)
        if (strcmp(path, FILES[i].path) == 0)
            return answer_copy(MHD_HTTP_OK, FILES[i].type, FILES[i].start,
                               (uintptr_t)FILES[i].end - (uintptr_t)FILES[i].start);
    return answer_text(MHD_HTTP_NOT_FOUND, "no such page\n");
}

// Splits a path such as "5/down" into a number and an action. Returns the action, or "" if the
// number is missing or not below `count`.
static const char *split(const char *request, int count, int *number)
{
    char *action = NULL;
    long value = strtol(request, &action, 10);
    if (action == request || value < 0 || value >= count)
        return "";
    *number = (int)value;
    return action;
}

static struct answer answer_outcome(struct site *site, icekeys_status status)
{
    if (status != ICEKEYS_OK)
        return answer_text(MHD_HTTP_CONFLICT, site->console->error.text);
    return answer_text(MHD_HTTP_OK, "");
}

static icekeys_status stage_drop(void *context)
{
    struct drop *drop = context;
    return console_check_media(
        drop->console, icekeys_draw_picture(drop->console->media, &drop->key, 1, drop->path, NULL));
}

bool drop_is_ready(const struct drop *drop)
{
    return drop->painting ? drop->painting->has_ended
                          : icekeys_request_is_ready(drop->batch.request);
}

void drop_release(struct drop *drop)
{
    batch_abandon(&drop->batch);
    blocking_call_release(&drop->painting);
}

static icekeys_status paint(const struct site *site, struct drop *drop)
{
    if (!drop->painting) {
        drop->painting = site->painter.prepare(site->painter.context, drop->key, drop->path);
        if (!drop->painting)
            return ik_fail_memory(&site->console->error);
        IK_TRY(blocking_call_start(&drop->painting, site->console));
    }
    return blocking_call_result(drop->painting, site->console);
}

static struct answer show_dropped(struct site *site, int key, int file, struct drop *drop)
{
    if (file < 0)
        return answer_text(MHD_HTTP_BAD_REQUEST, "the dropped file is empty");
    if (!drop->console)
        *drop = (struct drop){{stage_drop, drop, 0, NULL}, .console = site->console, .key = key};
    snprintf(drop->path, sizeof drop->path, "/proc/self/fd/%d", file);
    icekeys_status status =
        site->console->is_shared ? paint(site, drop) : batch_try(&drop->batch, site->console);
    return status == ICEKEYS_ERROR_NOT_READY ? (struct answer){.status = 0}
                                             : answer_outcome(site, status);
}

static struct answer act_on_key(struct site *site, const char *request, int body, struct drop *drop)
{
    struct console *console = site->console;
    int key = 0;
    const char *action = split(request, console->info.keys, &key);
    bool is_down = strcmp(action, "/down") == 0;
    if (strcmp(action, "/picture") == 0)
        return show_dropped(site, key, body, drop);
    if (!is_down && strcmp(action, "/up") != 0)
        return answer_text(MHD_HTTP_NOT_FOUND, "no such key: write /keys/N/down or /keys/N/up\n");
    return answer_outcome(
        site, console_check(console, icekeys_sim_set_contact(console->panel, key, is_down)));
}

static struct answer act_on_board(struct site *site, const char *request)
{
    struct console *console = site->console;
    int board = 0;
    const char *action = split(request, console->info.boards, &board);
    bool is_in = strcmp(action, "/plug") == 0;
    if (!is_in && strcmp(action, "/unplug") != 0)
        return answer_text(MHD_HTTP_NOT_FOUND,
                           "no such board: write /boards/N/plug or /boards/N/unplug\n");
    if (!controls_cables(console))
        return answer_text(MHD_HTTP_CONFLICT,
                           "this board is a live panel's: pull its cable on that page\n");
    icekeys_status status =
        console_check(console, icekeys_sim_set_plugged(console->panel, board, is_in));
    if (status == ICEKEYS_OK)
        site->is_unplugged[board] = !is_in;
    return answer_outcome(site, status);
}

bool takes_body(const struct site *site, const char *path)
{
    int key = 0;
    return site->console->is_virtual && strncmp(path, "/keys/", strlen("/keys/")) == 0 &&
           strcmp(split(path + strlen("/keys/"), site->console->info.keys, &key), "/picture") == 0;
}

struct answer answer_post(struct site *site, const char *path, int body, struct drop *drop)
{
    // Any user of the machine can reach the page, and a real console may be on air.
    if (!site->console->is_virtual)
        return answer_text(MHD_HTTP_FORBIDDEN, "this page only watches a real panel\n");
    if (strncmp(path, "/keys/", strlen("/keys/")) == 0)
        return act_on_key(site, path + strlen("/keys/"), body, drop);
    if (strncmp(path, "/boards/", strlen("/boards/")) == 0)
        return act_on_board(site, path + strlen("/boards/"));
    return answer_text(MHD_HTTP_NOT_FOUND, "no such page\n");
}
