// A port of a board: keys of one family on one clock.
#ifndef IK_PORT_H
#define IK_PORT_H

#include "family.h"
#include "plane.h"
#include "session.h"

// What a port's part of the board's notes begins with.
enum { IK_NOTE_HEADER = 8 };

struct ik_port {
    const struct ik_family *family; // NULL if no keys are wired to it.
    unsigned keys;
    struct ik_slot slot;
    struct ik_encoder encoder;
    struct ik_plane pictures, lights;

    unsigned note_address;
    bool needs_start;
};

icekeys_status ik_port_init(struct ik_port *port, struct ik_session *session, unsigned index,
                            const struct ik_family *family, unsigned keys, struct ik_error *error);
void ik_port_release(struct ik_port *port);

// Carries on from the notes that the last program left, or starts afresh for NULL.
void ik_port_adopt(struct ik_port *port, const uint8_t *note);

void ik_port_set_picture(struct ik_port *port, unsigned key, const struct ik_tile *tile);
void ik_port_set_light(struct ik_port *port, unsigned key, const struct ik_light *light);

bool ik_port_has_changes(const struct ik_port *port);
// The most that a commit can put in the stream.
size_t ik_port_commit_size(const struct ik_port *port);

// A commit is these two. The first fills the back buffers and writes `program`.
void ik_port_upload(struct ik_port *port, struct ik_program *program);
void ik_port_show(struct ik_port *port, const struct ik_program *program);

double ik_port_pictures_a_second(const struct ik_port *port);

#endif
