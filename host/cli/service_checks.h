// Recognises a service, so that a command which cannot use it can give the true cause.
#ifndef IK_CLI_SERVICE_CHECKS_H
#define IK_CLI_SERVICE_CHECKS_H

#include "cli/call/cli.h"

// Whether a service is running at --socket, or where commands look for one by default.
bool service_is_running(const struct cli *cli);

// Fails if a board that is named as unix:PATH is in fact a service. The two would wait for each
// other, because a service reads lines and a virtual board's messages are binary.
icekeys_status refuse_service_as_board(struct cli *cli);

#endif
