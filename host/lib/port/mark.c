#include "lib/port/mark.h"

#include <stdlib.h>
#include <string.h>

struct ik_mark {
    struct ik_shadow pictures;
    struct ik_lights lights;
    unsigned changed_from, changed_to;
    uint8_t bytes[]; // Of the pictures, and then of the lights.
};

static size_t size_of(const struct ik_shadow *shadow)
{
    return (size_t)shadow->data_lines * shadow->rows * shadow->length;
}

struct ik_mark *ik_mark_new(const struct ik_port *port)
{
    return malloc(sizeof(struct ik_mark) + size_of(&port->pictures) +
                  size_of(&port->lights.shadow));
}

void ik_mark_set(struct ik_mark *mark, const struct ik_port *port)
{
    *mark = (struct ik_mark){port->pictures, port->lights, port->changed_from, port->changed_to};
    memcpy(mark->bytes, port->pictures.bytes, size_of(&port->pictures));
    memcpy(mark->bytes + size_of(&port->pictures), port->lights.shadow.bytes,
           size_of(&port->lights.shadow));
}

void ik_mark_go_back(const struct ik_mark *mark, struct ik_port *port)
{
    port->pictures = mark->pictures;
    port->lights = mark->lights;
    port->changed_from = mark->changed_from;
    port->changed_to = mark->changed_to;
    memcpy(port->pictures.bytes, mark->bytes, size_of(&port->pictures));
    memcpy(port->lights.shadow.bytes, mark->bytes + size_of(&port->pictures),
           size_of(&port->lights.shadow));
}
