// Runs clips and scrolling labels in the foreground.
#ifndef IK_CLI_COMMANDS_PLAYBACK_H
#define IK_CLI_COMMANDS_PLAYBACK_H

#include "cli/call/cli.h"

// Plays what has been started, to its end or to a signal. In a pipe, it leaves that to the pipe.
icekeys_status play_to_end(struct cli *cli, bool with_summary);

#endif
