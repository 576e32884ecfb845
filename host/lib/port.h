// A port of a board: keys of one family on one clock.
#ifndef IK_PORT_H
#define IK_PORT_H

#include "lights.h"
#include "session.h"

// A port's part of the board's notes: a header, and then its lights.
enum { IK_NOTE_HEADER = 8 };
enum { IK_MAX_PORT_NOTES = IK_NOTE_HEADER + 1 + IK_MAX_PORT_KEYS * sizeof(struct ik_light) };

struct ik_port {
    unsigned keys; // 0 if none is wired to it.
    struct ik_settings settings;
    struct ik_slot slot;
    struct ik_encoder encoder;
    struct ik_plane pictures;
    struct ik_lights lights;
    unsigned changed_from, changed_to; // The columns that the staged pictures touch.

    unsigned note_address;
    bool buffers_valid; // They hold this family's bytes, and the notes say so.
    bool started;       // The clock is set, and the keys have had their start-up.
    bool keys_in_step;  // The keys show what the front buffers hold.
    bool needs_retune;  // ScreenKeys are running, at a clock that we do not know.
};

// What was put in the stream for a port.
struct ik_work {
    unsigned transfers;
    double seconds; // On the wire.
};

icekeys_status ik_port_init(struct ik_port *port, struct ik_session *session, unsigned index,
                            const struct ik_settings *settings, unsigned keys,
                            struct ik_error *error);
void ik_port_release(struct ik_port *port);

size_t ik_port_note_size(const struct ik_port *port);
// Carries on from the notes that the last program left, or starts afresh for NULL.
void ik_port_adopt(struct ik_port *port, const uint8_t *notes);
// For a board that is back: the next commit starts the keys up, and sends all that was set.
void ik_port_start_over(struct ik_port *port, bool kept_power);
// Makes the next commit, of this program or a later one, send the keys everything.
void ik_port_forget_keys(struct ik_port *port);

void ik_port_set_picture(struct ik_port *port, unsigned key, const struct ik_tile *tile);
// `tile` holds just the area. The key's picture must be known.
void ik_port_set_region(struct ik_port *port, unsigned key, const struct ik_tile *tile,
                        const struct ik_rectangle *area);

bool ik_port_has_changes(const struct ik_port *port);
// The most that a commit or a command can put in the stream.
size_t ik_port_commit_size(const struct ik_port *port);

// A commit is these two. The first fills the back buffers and writes `program`.
void ik_port_upload(struct ik_port *port, struct ik_program *program);
struct ik_work ik_port_show(struct ik_port *port, const struct ik_program *program);

// These swap no buffers, and send nothing that is staged.
struct ik_work ik_port_send_raw(struct ik_port *port, int key, const struct ik_raw *raw);
struct ik_work ik_port_send_read(struct ik_port *port, unsigned key, bool serial);

// Fills in the clock and the costs.
void ik_port_describe(const struct ik_port *port, icekeys_key_info *info);

#endif
