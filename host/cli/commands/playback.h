// Runs clips and scrolling labels in the foreground.
#ifndef IK_CLI_COMMANDS_PLAYBACK_H
#define IK_CLI_COMMANDS_PLAYBACK_H

#include "cli/call/cli.h"

// Plays the clips and labels that have been started, until they end or a signal arrives. In a pipe
// it returns at once, because the pipe's loop plays them. `clips` is how many clips play at once. A
// summary is printed unless it is 0.
icekeys_status play_to_end(struct cli *cli, int clips);

#endif
