#include "fronts/common/event_output.h"

#include "fronts/common/json_output.h"

#include <stdio.h>

static const char *name_of(icekeys_event_type type)
{
    switch (type) {
    case ICEKEYS_EVENT_DOWN:
        return "down";
    case ICEKEYS_EVENT_UP:
        return "up";
    case ICEKEYS_EVENT_BOARD_LOST:
        return "lost";
    case ICEKEYS_EVENT_BOARD_BACK:
        return "back";
    default:
        return "overflow";
    }
}

void print_event(struct console *console, const icekeys_event *event, bool as_json)
{
    const char *name = event->key >= 0 ? console_key_info(console, event->key).name : "";
    if (!as_json) {
        printf("%12.3f ms  ", (double)event->time_us / 1000);
        if (event->key >= 0)
            printf("key %d ", event->key);
        else
            printf("board %d ", event->board);
        if (name[0])
            printf("(%s) ", name);
        puts(name_of(event->type));
        fflush(stdout);
        return;
    }
    json_object *line = json_object_new_object();
    if (event->key >= 0)
        json_add_integer(line, "key", event->key);
    else
        json_add_integer(line, "board", event->board);
    json_add_text(line, "event", name_of(event->type));
    json_add_integer(line, "time_us", (int64_t)event->time_us);
    if (name[0])
        json_add_text(line, "name", name);
    json_print_line(line);
}
