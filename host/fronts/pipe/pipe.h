// The pipe's protocol on standard input and output.
#ifndef IK_FRONTS_PIPE_PIPE_H
#define IK_FRONTS_PIPE_PIPE_H

#include "fronts/pipe/client.h"

// Runs until standard input and all clips that do not loop have ended, or until a signal arrives.
icekeys_status pipe_run(struct console *console, struct commands commands);

#endif
