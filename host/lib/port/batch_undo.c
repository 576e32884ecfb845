#include "lib/port/batch_undo.h"

#include <stdlib.h>
#include <string.h>

struct ik_batch_undo {
    struct ik_shadow pictures;
    struct ik_lights lights;
    unsigned changed_from, changed_to;
    uint8_t bytes[]; // The staged bytes of the pictures, and then those of the lights.
};

static size_t size_of(const struct ik_shadow *shadow)
{
    return (size_t)shadow->data_lines * shadow->rows * shadow->length;
}

struct ik_batch_undo *ik_batch_undo_new(const struct ik_port *port)
{
    return malloc(sizeof(struct ik_batch_undo) + size_of(&port->pictures) +
                  size_of(&port->lights.shadow));
}

void ik_batch_undo_save(struct ik_batch_undo *undo, const struct ik_port *port)
{
    *undo =
        (struct ik_batch_undo){port->pictures, port->lights, port->changed_from, port->changed_to};
    memcpy(undo->bytes, port->pictures.bytes, size_of(&port->pictures));
    memcpy(undo->bytes + size_of(&port->pictures), port->lights.shadow.bytes,
           size_of(&port->lights.shadow));
}

void ik_batch_undo_restore(const struct ik_batch_undo *undo, struct ik_port *port)
{
    port->pictures = undo->pictures;
    port->lights = undo->lights;
    port->changed_from = undo->changed_from;
    port->changed_to = undo->changed_to;
    memcpy(port->pictures.bytes, undo->bytes, size_of(&port->pictures));
    memcpy(port->lights.shadow.bytes, undo->bytes + size_of(&port->pictures),
           size_of(&port->lights.shadow));
}
