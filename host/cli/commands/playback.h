// Runs clips and scrolling labels in the foreground.
#ifndef IK_CLI_COMMANDS_PLAYBACK_H
#define IK_CLI_COMMANDS_PLAYBACK_H

#include "cli/call/cli.h"

// Plays what has been started, to its end or to a signal. In a pipe, it leaves that to the pipe.
// Prints a summary if `clips`, which is how many play at once, is not 0.
icekeys_status play_to_end(struct cli *cli, int clips);

#endif
