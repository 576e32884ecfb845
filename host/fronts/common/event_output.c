#include "fronts/common/event_output.h"

#include "base/util.h"

#include <stdio.h>

json_object *json_describe_event(struct console *console, const icekeys_event *event)
{
    static const char *const names[] = {
        [ICEKEYS_EVENT_DOWN] = "down",         [ICEKEYS_EVENT_UP] = "up",
        [ICEKEYS_EVENT_OVERFLOW] = "overflow", [ICEKEYS_EVENT_BOARD_LOST] = "lost",
        [ICEKEYS_EVENT_BOARD_BACK] = "back",   [ICEKEYS_EVENT_HOLD] = "hold",
        [ICEKEYS_EVENT_SLEEP] = "sleep",       [ICEKEYS_EVENT_WAKE] = "wake"};
    const char *name = event->key >= 0 ? console_key_info(console, event->key).name : "";
    json_object *line = json_object_new_object();
    if (event->key >= 0)
        json_add_integer(line, "key", event->key);
    else if (event->type < ICEKEYS_EVENT_SLEEP)
        json_add_integer(line, "board", event->board);
    if (event->type == ICEKEYS_EVENT_BOARD_LOST || event->type == ICEKEYS_EVENT_BOARD_BACK)
        json_add_tile(line, console_board_info(console, event->board));
    json_add_text(line, "event", names[event->type]);
    json_add_integer(line, "time_us", (int64_t)event->time_us);
    if (name[0])
        json_add_text(line, "name", name);
    return line;
}

void print_event(json_object *event, bool as_json)
{
    static const char *const subjects[] = {"key", "board"};
    if (as_json) {
        json_print_line(event);
        return;
    }
    char name[128];
    snprintf(name, sizeof name, "%s", json_text_of(event, "name"));
    ik_make_harmless(name);
    printf("%12.3f ms  ", json_object_get_double(json_object_object_get(event, "time_us")) / 1000);
    for (size_t i = 0; i < IK_COUNT(subjects); i++)
        if (json_text_of(event, subjects[i])[0])
            printf("%s %s ", subjects[i], json_text_of(event, subjects[i]));
    if (json_text_of(event, "ribbon")[0])
        printf("(ribbon %s of head %s) ", json_text_of(event, "ribbon"),
               json_text_of(event, "head"));
    if (name[0])
        printf("(%s) ", name);
    puts(json_text_of(event, "event"));
    flush_output();
    json_object_put(event);
}
