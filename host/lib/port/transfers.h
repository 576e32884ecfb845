// Puts a port's transfers in the stream: commits, commands and reads.
#ifndef IK_PORT_TRANSFERS_H
#define IK_PORT_TRANSFERS_H

#include "lib/port/port.h"

// What was put in the stream for a port.
struct ik_work {
    unsigned transfers;
    double seconds; // How long they take on the keys' wires.
};

// The most bytes that a commit or a command can put in the stream.
size_t ik_port_commit_size(const struct ik_port *port);

// A commit takes both of these calls. The first fills the back buffers and builds `program`. The
// second swaps the buffers and runs it.
void ik_port_upload(struct ik_port *port, struct ik_program *program);
struct ik_work ik_port_show(struct ik_port *port, const struct ik_program *program);

// These swap no buffers, and send nothing that is staged.
struct ik_work ik_port_send_raw(struct ik_port *port, int key, const struct ik_raw *raw);
struct ik_work ik_port_send_read(struct ik_port *port, unsigned key, bool serial);

// Makes the next commit, of this program or a later one, send the keys everything.
void ik_port_forget_keys(struct ik_port *port);

#endif
